// A grammar with no tokens. Characters that no rule tells apart become one terminal, which keeps the alphabet small.
import type { Span } from '../../base/text.ts';
import type { Builder } from './builder.ts';
import { classesOf, classOf, includes, single, type Ranges } from '../../regular/characters.ts';
import {
  choiceOf,
  leavesOf,
  mapLeaves,
  sequenceOf,
  type Definition,
  type Expression,
} from '../../grammar/expression.ts';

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
  const classes = classesOf(sets);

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
