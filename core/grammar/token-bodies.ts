// What the body of a token matches, where that can be told without an automaton.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { complement, intersection, normalized, single, type Ranges } from '../regular/characters.ts';
import { bare, leavesOf, namesIn, type Expression } from './expression.ts';
import { fail } from './failure.ts';

type Parts = ReadonlyMap<string, Expression>;

/** Gives the characters that an expression matches, if it always matches one. */
export function characterSets(parts: Parts): (expression: Expression) => Ranges | undefined {
  const known = new Map<Expression, { ranges?: Ranges }>();
  const setOf = (expression: Expression, depth = 0): Ranges | undefined => {
    const only = bare(expression);
    if (only.kind === 'set') return only.ranges;
    if (only.kind === 'literal') return [...only.text].length === 1 ? single(only.text, only.ignoresCase) : undefined;
    const inner =
      only.kind === 'name'
        ? [parts.get(only.text)]
        : only.kind === 'except'
          ? [only.item, only.excluded]
          : only.kind === 'choice'
            ? only.items
            : undefined;
    if (!inner) return undefined;
    if (known.has(only)) return known.get(only)?.ranges;
    enforceLimit('tokenNesting', depth);
    // It is entered first, so that a cycle finds no set.
    const entry = getOrAdd(known, only, () => ({ ranges: undefined }));
    const sets = inner.map((item) => item && setOf(item, depth + 1));
    if (!sets.every((set) => set !== undefined)) return undefined;
    return (entry.ranges =
      only.kind === 'except' ? intersection(sets[0], complement(sets[1])) : normalized(sets.flat()));
  };
  return (expression) => setOf(expression);
}

const LONGEST_ONLY_TEXT = 100;

/** The one text that an expression matches, case aside. */
export function onlyTextOf(expression: Expression, parts: Parts): string | undefined {
  const setOf = characterSets(parts);
  const pending = [expression];
  let text = '';
  for (let next = pending.pop(), steps = 0; next; next = pending.pop()) {
    const only = bare(next);
    if (steps++ > 4 * LONGEST_ONLY_TEXT) return undefined;
    const ranges = only.kind === 'literal' ? undefined : setOf(only);
    const letter = ranges?.length ? String.fromCodePoint(ranges[0][0]) : '';
    if (only.kind === 'literal') text += only.text;
    else if (letter && [false, true].some((folds) => single(letter, folds).join() === ranges?.join())) text += letter;
    else if (only.kind === 'sequence') pending.push(...only.items.toReversed());
    else if (only.kind === 'name' && !ranges && parts.has(only.text)) pending.push(parts.get(only.text) as Expression);
    else if (only.kind !== 'predicate') return undefined;
  }
  return text || undefined;
}

/** Whether it matches the empty text. A part is taken not to where it leads back to itself. */
export function mayBeEmpty(expression: Expression, parts?: Parts, known = new Map<string, boolean>()): boolean {
  const isEmpty = (inner: Expression | undefined) => inner !== undefined && mayBeEmpty(inner, parts, known);
  switch (expression.kind) {
    case 'sequence':
      return expression.items.every(isEmpty);
    case 'choice':
      return expression.items.some(isEmpty);
    case 'repeat':
      return expression.min === 0 || isEmpty(expression.item);
    case 'literal':
      return expression.text === '';
    case 'name':
      if (!known.has(expression.text)) {
        known.set(expression.text, false);
        known.set(expression.text, isEmpty(parts?.get(expression.text)));
      }
      return known.get(expression.text) === true;
    default:
      return expression.kind === 'predicate';
  }
}

/** Fails on what an automaton cannot be made of. */
export function checkParts(parts: Parts): void {
  const setOf = characterSets(parts);
  for (const body of parts.values()) {
    for (const { text, span } of namesIn(body))
      if (!parts.has(text)) fail(span, `${text} is not a token`, 'A token may be made only of other tokens.');
    for (const leaf of leavesOf(body))
      if (leaf.kind === 'except' && !setOf(leaf))
        fail(leaf.span, 'Only single characters can be left out of a set', 'List them one by one.');
  }
}
