// Writes precedence into the rules. Precedence bans some alternatives from the left or the right edge of an operand's
// tree. A rule gets a level, which is a nonterminal of its own, for each set of bans. Levels that are alike are merged.
import { cachedPer, getOrAdd, reachable } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { sequenceOf, type Expression, type Sequence } from './expression.ts';
import type { Bans, GrammarSyntax, RuleSyntax } from './syntax.ts';

type Edge = keyof Bans;

/** For each edge, a set of alternatives, with one bit for each. */
type Masks = Record<Edge, bigint>;

const NO_BANS: Masks = { left: 0n, right: 0n };

/** In place of a level, for a term that is no rule. */
const NO_LEVEL = -1;

interface Level {
  rule: RuleSyntax;
  banned: Masks;
  /** Each alternative that it allows, with the level of each of its terms. */
  allowed: { alternative: Sequence; operands: number[] }[];
}

/** The rules of another tool's grammar, with its precedence. In ANTLR, a ban does not reach into another rule. */
export const layeredRules = cachedPer(({ rules, bans, notation }: GrammarSyntax): RuleSyntax[] =>
  bans?.size ? layered(rules, bans, notation !== 'antlr') : rules,
);

/** The rules keep their places, and their further levels follow. The bans are by operand. */
export function layered(
  rules: readonly RuleSyntax[],
  bans: ReadonlyMap<Expression, Bans>,
  reachesIntoRules: boolean,
): RuleSyntax[] {
  const levels = levelsOf(rules, bans, reachesIntoRules);
  const classes = classesOf(levels);
  const firsts = new Map<number, number>();
  classes.forEach((each, level) => getOrAdd(firsts, each, () => level));

  const names = new Map<number, string>();
  const siblings = new Map<RuleSyntax, number[]>();
  for (const level of firsts.values()) {
    const { rule } = levels[level];
    const place = getOrAdd(siblings, rule, () => []).push(level) - 1;
    names.set(classes[level], place === 0 ? rule.name.text : `${rule.name.text} ${place}`);
  }
  const nameOf = (level: number) => names.get(classes[level]) as string;
  const keysOf = cachedPer((level: Level) => waysOf(level, classes));

  /** The largest other level whose alternatives this one has too. */
  const nextAfter = (level: Level): number | undefined => {
    const keys = keysOf(level);
    const isPart = (own: string[]) =>
      own.length > 1 && own.length < keys.length && own.every((key) => keys.includes(key));
    const parts = (siblings.get(level.rule) ?? []).filter((other) => isPart(keysOf(levels[other])));
    return parts.sort((a, b) => levels[b].allowed.length - levels[a].allowed.length).at(0);
  };

  return Array.from(firsts.values(), (number): RuleSyntax => {
    const level = levels[number];
    const { rule, allowed } = level;
    const { span } = rule.name;
    // As in a grammar that is layered by hand, a level lists only what the next one lacks, and then links to that.
    const next = nextAfter(level);
    const inherited = next === undefined ? [] : keysOf(levels[next]);
    const alternatives = allowed
      .filter((_, at) => !inherited.includes(keysOf(level)[at]))
      .map(({ alternative, operands }): Sequence => ({
        ...alternative,
        items: alternative.items.map((term, at) =>
          operands[at] === NO_LEVEL ? term : { ...term, text: nameOf(operands[at]) },
        ),
      }));
    if (next !== undefined) {
      const link = sequenceOf([{ kind: 'name', text: nameOf(next), span }], span);
      alternatives.push({ ...link, isLink: true, weight: weightOf(levels[next]) });
    }
    return { ...rule, name: { text: nameOf(number), span }, shownAs: rule.shownAs ?? rule.name.text, alternatives };
  });
}

/** Undefined if its rule has no weights. */
function weightOf({ rule, allowed }: Level): number | undefined {
  if (rule.alternatives.every(({ weight }) => weight === undefined)) return undefined;
  return allowed.reduce((sum, { alternative }) => sum + (alternative.weight ?? 1), 0);
}

function termAt({ items }: Sequence, edge: Edge): Expression | undefined {
  const solid = items.filter(({ kind }) => kind !== 'predicate');
  return solid.at(edge === 'left' ? 0 : -1);
}

function byEdge(maskAt: (edge: Edge) => bigint): Masks {
  return { left: maskAt('left'), right: maskAt('right') };
}

/** The first are the rules themselves, with no bans. */
function levelsOf(
  rules: readonly RuleSyntax[],
  bans: ReadonlyMap<Expression, Bans>,
  reachesIntoRules: boolean,
): Level[] {
  const byName = new Map(rules.map((rule) => [rule.name.text, rule]));
  const ruleOf = (term: Expression | undefined) => (term?.kind === 'name' ? byName.get(term.text) : undefined);
  const bits = new Map<Sequence, bigint>();
  const maskOf = (alternatives: readonly Sequence[] = []) =>
    alternatives.reduce((mask, each) => mask | getOrAdd(bits, each, () => 1n << BigInt(bits.size)), 0n);
  const ownBans = new Map(Array.from(bans, ([term, banned]) => [term, byEdge((edge) => maskOf(banned[edge]))]));

  /** The banned alternatives that can stand on each edge of a rule. No other ban makes a new level of it. */
  const reachOf = cachedPer((rule: RuleSyntax) =>
    byEdge((edge) => {
      const below = ({ alternatives }: RuleSyntax) => alternatives.flatMap((each) => ruleOf(termAt(each, edge)) ?? []);
      const reached = reachesIntoRules ? [...reachable([rule], below)] : [rule];
      return maskOf(reached.flatMap(({ alternatives }) => alternatives.filter((each) => bits.has(each))));
    }),
  );

  const levels: Level[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (rule: RuleSyntax, masks: Masks) => {
    const banned = byEdge((edge) => masks[edge] && masks[edge] & reachOf(rule)[edge]);
    const key = `${rule.name.text} ${banned.left} ${banned.right}`;
    return getOrAdd(numbers, key, () => levels.push({ rule, banned, allowed: [] }) - 1);
  };
  for (const rule of rules) numberOf(rule, NO_BANS);
  for (const { rule, banned, allowed } of levels) {
    enforceLimit('rules', levels.length);
    for (const alternative of rule.alternatives) {
      if ((bits.get(alternative) ?? 0n) & (banned.left | banned.right)) continue;
      const operands = alternative.items.map((term) => {
        const inner = ruleOf(term);
        if (!inner) return NO_LEVEL;
        const own = ownBans.get(term) ?? NO_BANS;
        // A term on an edge inherits the bans of that edge.
        return numberOf(
          inner,
          byEdge((edge) => own[edge] | (termAt(alternative, edge) === term ? banned[edge] : 0n)),
        );
      });
      allowed.push({ alternative, operands });
    }
  }
  return levels;
}

/** A key for each alternative of a level, with the classes of its operands. */
function waysOf({ rule, allowed }: Level, classes: readonly number[]): string[] {
  return allowed.map(({ alternative, operands }) =>
    [rule.alternatives.indexOf(alternative), ...operands.map((each) => classes[each])].join(),
  );
}

/** Moore's refinement: the levels of one rule stay in one class until their alternatives tell them apart. */
function classesOf(levels: readonly Level[]): number[] {
  let classes = levels.map(() => 0);
  let count = 0;
  for (;;) {
    const found = new Map<string, number>();
    const before = classes;
    classes = levels.map((level) =>
      getOrAdd(found, `${level.rule.name.text} ${waysOf(level, before).join(';')}`, () => found.size),
    );
    if (found.size === count) return classes;
    count = found.size;
  }
}
