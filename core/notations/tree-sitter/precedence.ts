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

/** By operand. */
export function bansOf(productions: readonly Production[], orders: readonly Node[][]): Map<Expression, Bans> {
  const rulings = new Rulings(productions, orders);
  for (const production of productions) rulings.settle(production);
  return rulings.bans;
}

class Rulings {
  readonly bans = new Map<Expression, Record<keyof Bans, Sequence[]>>();
  private readonly byRule = new Map<string, Production[]>();
  private readonly byFirst = new Map<string | undefined, Production[]>();
  private readonly edges = new Map<string, Set<string>>();

  constructor(
    productions: readonly Production[],
    private readonly orders: readonly Node[][],
  ) {
    for (const production of productions) {
      getOrAdd(this.byRule, production.rule, () => []).push(production);
      getOrAdd(this.byFirst, symbolOf(production.steps.at(0)), () => []).push(production);
    }
  }

  /** Weighs the reduction of an alternative that ends in an operand against each shift after that operand. */
  settle(ending: Production): void {
    const last = ending.steps.length - 1;
    const operand = symbolOf(ending.steps.at(-1));
    // Only where the reduction can come before the same operator do the two readings compete.
    if (operand === undefined || !this.onEdge(operand, -1).has(ending.rule)) return;
    for (const rival of this.begunWith(operand, operand)) {
      const winner = this.winnerOf(ending, rival, 0);
      if (winner === 'shift') this.ban('right', rival, 0, ending);
      if (winner === 'reduce') this.ban('left', ending, last, rival);
    }
    if (last === 0) return;
    for (const rival of this.productionsOf(ending.rule)) {
      const goesOn = ending.steps.every(({ node }, at) => node === rival.steps[at]?.node);
      if (goesOn && this.winnerOf(ending, rival, last) === 'shift') this.ban('right', rival, last, ending);
    }
    // In C's `*p = 0`, the name is reduced to an operand of `*`, since `*p` may stand before the same `=`.
    const takers = new Set(this.begunWith(ending.rule, operand).map(({ steps }) => steps[1].node));
    for (const unit of takers.size > 0 ? this.unitsBelow(operand) : [])
      for (const rival of this.begunWith(symbolOf(unit.steps[0]), operand))
        if (takers.has(rival.steps[1].node) && this.winnerOf(unit, rival, 0) === 'reduce')
          this.ban('left', ending, last, rival);
  }

  /** `at` is the rival's item after which it would shift. */
  private winnerOf(ending: Production, rival: Production, at: number): 'shift' | 'reduce' | undefined {
    if (rival.alternative.items.slice(at + 1).every((term) => mayBeEmpty(term))) return undefined;
    const reduction = rankAfter(ending, ending.steps.length - 1);
    const order = compare(rankAfter(rival, at), reduction, this.orders);
    if (order !== 0) return order > 0 ? 'shift' : 'reduce';
    return reduction.associativity && (reduction.associativity === 'left' ? 'reduce' : 'shift');
  }

  private ban(edge: keyof Bans, { alternative }: Production, at: number, banned: Production): void {
    getOrAdd(this.bans, alternative.items[at], () => ({ left: [], right: [] }))[edge].push(banned.alternative);
  }

  private productionsOf(rule: string): Production[] {
    return this.byRule.get(rule) ?? [];
  }

  /** The alternatives that go on from a first symbol, and that an operand may begin with. */
  private begunWith(symbol: string | undefined, operand: string): Production[] {
    const all = symbol === undefined ? [] : (this.byFirst.get(symbol) ?? []);
    return all.filter(({ rule, steps }) => steps.length > 1 && this.onEdge(operand, 0).has(rule));
  }

  private unitsBelow(rule: string): Production[] {
    const unitsOf = (own: string) => this.productionsOf(own).filter(({ steps }) => steps.length === 1);
    return [...reachable(unitsOf(rule), ({ steps }) => unitsOf(symbolOf(steps[0]) ?? ''))];
  }

  /** The symbols that can stand first or last in a rule's tree. */
  private onEdge(rule: string, end: 0 | -1): Set<string> {
    const below = (own: string) => this.productionsOf(own).flatMap(({ steps }) => symbolOf(steps.at(end)) ?? []);
    return getOrAdd(this.edges, `${end} ${rule}`, () => reachable([rule], below));
  }
}
