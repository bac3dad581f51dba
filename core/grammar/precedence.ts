// Writes precedence into the rules. It rules some alternatives out along the left or the right edge of an operand.
// Each set of such bans gets a nonterminal of its own, and those that turn out alike are merged.
import { cachedPer, getOrAdd, reachable } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { GrammarSyntax, RuleSyntax } from './syntax.ts';
import { sequenceOf, type Expression, type Sequence } from './expression.ts';

/** A rule, under bans that have one bit for each alternative. */
interface Level {
  rule: RuleSyntax;
  left: bigint;
  right: bigint;
  /** Each alternative that it allows, with the level of each term, or -1 for no rule. */
  allowed: { alternative: Sequence; operands: number[] }[];
}

/** The grammar's rules, with further ones where it has precedence. */
export const layeredRules = cachedPer((syntax: GrammarSyntax): RuleSyntax[] => {
  if (!syntax.bans?.size) return syntax.rules;
  const levels = levelsOf(syntax);
  const classes = classesOf(levels);
  const distinct = [...new Set(classes)].map((each) => classes.indexOf(each));
  const names = new Map<number, string>();
  const siblings = new Map<RuleSyntax, number[]>();
  for (const level of distinct) {
    const { rule } = levels[level];
    const place = getOrAdd(siblings, rule, () => []).push(level) - 1;
    names.set(classes[level], place === 0 ? rule.name.text : `${rule.name.text} ${place}`);
  }
  const nameOf = (level: number) => names.get(classes[level]) as string;
  const keysOf = cachedPer(({ rule, allowed }: Level) =>
    allowed.map(({ alternative, operands }) =>
      [rule.alternatives.indexOf(alternative), ...operands.map((each) => classes[each])].join(),
    ),
  );
  return distinct.map((level): RuleSyntax => {
    const { rule, allowed } = levels[level];
    const keys = keysOf(levels[level]);
    // As in a grammar that is layered by hand, a level lists only what the next one lacks.
    const next = (siblings.get(rule) ?? [])
      .map((other) => ({ other, own: keysOf(levels[other]) }))
      .filter(({ own }) => own.length > 1 && own.length < keys.length && own.every((key) => keys.includes(key)))
      .sort((a, b) => b.own.length - a.own.length)
      .at(0);
    const alternatives: Sequence[] = allowed.flatMap(({ alternative, operands }, at) => {
      const items = alternative.items.map((term, place) =>
        operands[place] < 0 ? term : { ...term, text: nameOf(operands[place]) },
      );
      return next?.own.includes(keys[at]) ? [] : { ...alternative, items };
    });
    const { span } = rule.name;
    if (next)
      alternatives.push({ ...sequenceOf([{ kind: 'name', text: nameOf(next.other), span }], span), isLink: true });
    return { name: { text: nameOf(level), span }, shownAs: rule.name.text, alternatives };
  });
});

/** The first are the rules themselves. In ANTLR, a ban does not reach into another rule. */
function levelsOf({ rules, bans, notation }: GrammarSyntax): Level[] {
  const byName = new Map(rules.map((rule) => [rule.name.text, rule]));
  const ruleOf = (term: Expression | undefined) => (term?.kind === 'name' ? byName.get(term.text) : undefined);
  const bits = new Map<Sequence, bigint>();
  const maskOf = (banned: readonly Sequence[] = []) =>
    banned.reduce((mask, each) => mask | getOrAdd(bits, each, () => 1n << BigInt(bits.size)), 0n);
  const own = new Map(Array.from(bans ?? [], ([term, { left, right }]) => [term, [maskOf(left), maskOf(right)]]));
  const isSolid = (term: Expression) => term.kind !== 'predicate';
  const edgesOf = cachedPer(({ items }: Sequence) => [items.find(isSolid), items.findLast(isSolid)]);
  /** By edge, the bans that can matter under a rule. */
  const reachOf = cachedPer((rule: RuleSyntax) =>
    [0, 1].map((edge) => {
      const below = (outer: RuleSyntax) =>
        notation === 'antlr' ? [] : outer.alternatives.flatMap((each) => ruleOf(edgesOf(each)[edge]) ?? []);
      return maskOf(
        [...reachable([rule], below)].flatMap(({ alternatives }) => alternatives.filter((each) => bits.has(each))),
      );
    }),
  );

  const levels = [] as Level[];
  const numbers = new Map<string, number>();
  const numberOf = (rule: RuleSyntax, ...banned: bigint[]) => {
    const [left, right] = banned.map((mask, edge) => mask && mask & reachOf(rule)[edge]);
    return getOrAdd(
      numbers,
      `${rule.name.text} ${left} ${right}`,
      () => levels.push({ rule, left, right, allowed: [] }) - 1,
    );
  };
  for (const rule of rules) numberOf(rule, 0n, 0n);
  for (const { rule, left, right, allowed } of levels) {
    enforceLimit('rules', levels.length);
    for (const alternative of rule.alternatives) {
      if ((bits.get(alternative) ?? 0n) & (left | right)) continue;
      const operands = alternative.items.map((term) => {
        const inner = ruleOf(term);
        const masks = [left, right].map(
          (outer, edge) => (own.get(term)?.[edge] ?? 0n) | (edgesOf(alternative)[edge] === term ? outer : 0n),
        );
        return inner ? numberOf(inner, ...masks) : -1;
      });
      allowed.push({ alternative, operands });
    }
  }
  return levels;
}

/** Moore's refinement: levels of one rule stay together until their alternatives tell them apart. */
function classesOf(levels: readonly Level[]): number[] {
  let classes = levels.map(() => 0);
  for (let count = 0; count < (count = new Set(classes).size);) {
    const found = new Map<string, number>();
    const before = classes;
    classes = levels.map(({ rule, allowed }) => {
      const ways = allowed.map(({ alternative, operands }) => [
        rule.alternatives.indexOf(alternative),
        ...operands.map((each) => before[each]),
      ]);
      return getOrAdd(found, `${rule.name.text} ${ways.join(';')}`, () => found.size);
    });
  }
  return classes;
}
