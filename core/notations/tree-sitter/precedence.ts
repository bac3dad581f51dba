// What tree-sitter's precedence rules out. It settles a shift against a reduction, and that is written into the rules
// where an operand stands between two operators, or an alternative is the beginning of another.
import { getOrAdd, reachable } from '../../base/collections.ts';
import type { Expression, Sequence } from '../../grammar/expression.ts';
import type { Bans } from '../../grammar/syntax.ts';
import { mayBeEmpty } from '../../grammar/token-bodies.ts';
import type { Node, Rank } from './reader.ts';
import type { Step } from './ways.ts';

/** An alternative, with one step for each of its items. */
export interface Production {
  rule: string;
  steps: Step[];
  alternative: Sequence;
}

type Ranked = Partial<Rank> & { rule: string };

const symbolOf = (step: Step | undefined) => (step?.node.type === 'symbol' ? step.node.text : undefined);

/** That of the innermost `prec` which holds both an item and the next. */
function rankAfter({ rule, steps }: Production, at: number): Ranked {
  const next = steps.at(at + 1);
  const ranks = steps[at].ranks.filter((rank) => !next || next.ranks.includes(rank));
  const associativity = ranks.findLast((rank) => rank.associativity)?.associativity;
  return { rule, level: ranks.at(-1)?.level, associativity };
}

/** Positive if the first binds tighter. */
function compare(one: Ranked, other: Ranked, orders: readonly Node[][]): number {
  const { level: first = 0 } = one;
  const { level: second = 0 } = other;
  if (typeof first === 'number' && typeof second === 'number' && (first !== 0 || second !== 0)) return first - second;
  for (const order of orders) {
    const [here, there] = [one, other].map(({ level, rule }) =>
      order.findIndex((entry) => 'text' in entry && entry.text === (entry.type === 'symbol' ? rule : level)),
    );
    if (here >= 0 && there >= 0) return there - here;
  }
  return 0;
}

const mayBeAbsent = (term: Expression) => mayBeEmpty(term, new Map());

/** By operand. */
export function bansOf(productions: readonly Production[], orders: readonly Node[][]): Map<Expression, Bans> {
  const byRule = new Map<string, Production[]>();
  const byFirst = new Map<string | undefined, Production[]>();
  for (const production of productions) {
    getOrAdd(byRule, production.rule, () => []).push(production);
    getOrAdd(byFirst, symbolOf(production.steps.at(0)), () => []).push(production);
  }
  const edges = new Map<string, Set<string>>();
  const onEdge = (symbol: string, end: 0 | -1) =>
    getOrAdd(edges, `${end} ${symbol}`, () =>
      reachable([symbol], (rule) => byRule.get(rule)?.flatMap(({ steps }) => symbolOf(steps.at(end)) ?? []) ?? []),
    );
  const bans = new Map<Expression, Record<keyof Bans, Sequence[]>>();
  const ban = (edge: keyof Bans, { alternative }: Production, at: number, banned: Production) =>
    getOrAdd(bans, alternative.items[at], () => ({ left: [], right: [] }))[edge].push(banned.alternative);

  for (const ending of productions) {
    const last = ending.steps.length - 1;
    const operand = symbolOf(ending.steps.at(-1));
    // Only where the reduction can come before the same operator do the two readings compete.
    if (operand === undefined || !onEdge(operand, -1).has(ending.rule)) continue;
    const reduction = rankAfter(ending, last);
    const winnerAgainst = (rival: Production, at: number) => {
      if (rival.alternative.items.slice(at + 1).every(mayBeAbsent)) return undefined;
      const order = compare(rankAfter(rival, at), reduction, orders);
      if (order !== 0) return order > 0 ? 'shift' : 'reduce';
      return reduction.associativity && { left: 'reduce', right: 'shift' }[reduction.associativity];
    };
    for (const rival of byFirst.get(operand) ?? []) {
      const winner = onEdge(operand, 0).has(rival.rule) ? winnerAgainst(rival, 0) : undefined;
      if (winner === 'shift') ban('right', rival, 0, ending);
      if (winner === 'reduce') ban('left', ending, last, rival);
    }
    for (const rival of last > 0 ? (byRule.get(ending.rule) ?? []) : []) {
      const goesOn = ending.steps.every(({ node }, at) => node === rival.steps[at]?.node);
      if (goesOn && winnerAgainst(rival, last) === 'shift') ban('right', rival, last, ending);
    }
  }
  return bans;
}
