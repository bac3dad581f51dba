// A grammar with no tokens. Characters that no rule tells apart become one terminal, which keeps the alphabet small.
import { getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Span } from '../../base/text.ts';
import type { Builder } from './builder.ts';
import { classOf, includes, normalized, single, type Ranges } from '../../regular/characters.ts';
import {
  choiceOf,
  leavesOf,
  mapLeaves,
  sequenceOf,
  type Definition,
  type Expression,
} from '../../grammar/expression.ts';

/** Surrogates are not characters by themselves, so no valid text has them. */
const SURROGATES: Ranges = [[0xd800, 0xdfff]];

export function addByCharacters(builder: Builder, rules: readonly Definition[]): void {
  const asSets = (expression: Expression): Expression =>
    mapLeaves(expression, (leaf) => {
      const { span } = leaf;
      const text =
        leaf.kind === 'literal' ? leaf.text : leaf.kind === 'name' ? builder.literals.get(leaf.text) : undefined;
      if (text !== undefined) {
        const ignoresCase = leaf.kind === 'literal' && leaf.ignoresCase;
        const items = Array.from(text, (character) => ({
          kind: 'set' as const,
          ranges: single(character, ignoresCase),
          span,
        }));
        return { kind: 'sequence', items, span };
      }
      if (leaf.kind !== 'except') return leaf;
      const ranges = builder.rangesOf(leaf);
      if (!ranges) builder.warnOfDifference(span);
      return ranges ? { kind: 'set', ranges, span } : asSets(leaf.item);
    });
  const lowered = rules.map(({ name, body }) => ({ name, body: asSets(body) }));
  const sets = lowered.flatMap(({ body }) =>
    leavesOf(body).flatMap((leaf) => (leaf.kind === 'set' ? [leaf.ranges] : [])),
  );
  const classes = classesOf([...new Map(sets.map((set) => [set.join(), set])).values()]);

  const named = new Set<string>();
  const termOf = (ranges: Ranges, span: Span): Expression => {
    const [[first, last]] = ranges;
    if (ranges.length === 1 && first === last) return { kind: 'literal', text: String.fromCodePoint(first), span };
    const text = classOf(ranges);
    if (!named.has(text)) builder.syntax.tokens.push({ name: { text, span }, pattern: { text, flags: 'u', span } });
    named.add(text);
    return { kind: 'name', text, span };
  };
  for (const rule of lowered) {
    builder.addRule(rule, (leaf) => {
      if (leaf.kind !== 'set') return builder.termsOf(leaf);
      const { span } = leaf;
      const terms = classes.filter(([[first]]) => includes(leaf.ranges, first)).map((ranges) => termOf(ranges, span));
      return terms.length === 1
        ? terms
        : [
            choiceOf(
              terms.map((term) => sequenceOf([term], span)),
              span,
            ),
          ];
    });
  }
}

/** The coarsest classes of which each set is a union. */
function classesOf(sets: readonly Ranges[]): Ranges[] {
  enforceLimit('terminals', sets.length);
  const starts = [...new Set([...sets, SURROGATES].flat().flatMap(([first, last]) => [first, last + 1]))].sort(
    (a, b) => a - b,
  );
  const classes = new Map<string, [number, number][]>();
  starts.slice(0, -1).forEach((first, index) => {
    const owners = sets.flatMap((set, owner) => (includes(set, first) ? owner : [])).join();
    if (owners !== '' && !includes(SURROGATES, first))
      getOrAdd(classes, owners, () => []).push([first, starts[index + 1] - 1]);
  });
  return Array.from(classes.values(), normalized);
}
