// Brings the right side of a rule to the form that a `GrammarSyntax` holds.
import { enforceLimit } from '../base/limits.ts';
import {
  alternativesOf,
  childrenOf,
  choiceOf,
  sequenceOf,
  suffixed,
  type Expression,
  type Leaf,
  type Repeat,
  type Sequence,
} from './expression.ts';

/** What a name, a literal or a set becomes in a rule. */
export type LeafReader = (leaf: Leaf) => Expression[];

/** The alternatives of a rule, with no needless brackets, and with counted repetitions written out. */
export function simplified(body: Expression, readLeaf: LeafReader): Sequence[] {
  return alternativesOf(body).map((each) => ({ ...flattened(each, readLeaf), label: each.label }));
}

function flattened(alternative: Sequence, readLeaf: LeafReader): Sequence {
  return sequenceOf(itemsOf(alternative, readLeaf), alternative.span);
}

function itemsOf(expression: Expression, readLeaf: LeafReader): Expression[] {
  const { field } = expression;
  const items = unlabelledItemsOf(expression, readLeaf);
  return field === undefined ? items : items.map((item) => ({ ...item, field: item.field ?? field }));
}

function unlabelledItemsOf(expression: Expression, readLeaf: LeafReader): Expression[] {
  if (expression.kind === 'repeat') return writtenOut(expression, itemsOf(expression.item, readLeaf));
  if (!('items' in expression)) return readLeaf(expression);
  if (expression.kind === 'choice' && expression.items.length !== 1)
    return [
      choiceOf(
        alternativesOf(expression).map((each) => flattened(each, readLeaf)),
        expression.span,
      ),
    ];
  return expression.items.flatMap((item) => itemsOf(item, readLeaf));
}

function writtenOut({ min, max, span }: Repeat, once: Expression[]): Expression[] {
  if (max < min) return [choiceOf([], span)];
  if (once.length === 0) return [];
  enforceLimit('repetitions', (max < Infinity ? max : min) * sizeOf(sequenceOf(once, span)));
  const item = once.length === 1 ? once[0] : choiceOf([sequenceOf(once, span)], span);
  const times = (count: number) => Array.from({ length: count }, () => once).flat();
  if (max === Infinity) return [...times(Math.max(min - 1, 0)), suffixed(item, min > 0 ? '+' : '*', span)];
  if (max === min) return times(min);
  if (max === min + 1) return [...times(min), suffixed(item, '?', span)];
  // One alternative for each count, since a row of options would be ambiguous.
  const counts = Array.from({ length: max - min + 1 }, (_, count) => sequenceOf(times(count), span));
  return [...times(min), choiceOf(counts, span)];
}

/** The number of symbols on its longest way through. */
function sizeOf(expression: Expression): number {
  const sizes = childrenOf(expression).map(sizeOf);
  return expression.kind === 'sequence' ? sizes.reduce((sum, size) => sum + size, 0) : Math.max(1, ...sizes);
}
