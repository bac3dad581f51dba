// The right side of a rule in any other tool's format, before it is known whether it is a token or a rule.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Located, Span } from '../base/text.ts';
import { fail } from './failure.ts';
import { complement, intersection, normalized, single, type Ranges } from '../regular/characters.ts';

export interface Reference extends Located {
  kind: 'name' | 'literal';
}

/** What an empty group stands for: the end of the text, or a predicate that is taken to hold. */
export type Mark = 'end' | { predicate: string };

export type Term =
  | Reference
  | { kind: 'group'; alternatives: Alternative[]; span: Span; mark?: Mark }
  | { kind: '?' | '*' | '+'; term: Term; span: Span };

export interface Alternative {
  terms: Term[];
  /** How often it is chosen, against the others of its rule or group. */
  weight?: number;
  span: Span;
  isLink?: boolean;
}

export type Leaf = { span: Span } & (
  | { kind: 'name'; text: string; arguments?: Expression[] }
  | { kind: 'literal'; text: string; ignoresCase?: boolean }
  | { kind: 'set'; ranges: Ranges; caseless?: Ranges }
  | { kind: 'end' }
  | { kind: 'predicate'; text: string }
  | { kind: 'regex'; text: string; flags: string }
  | { kind: 'except'; item: Expression; excluded: Expression }
);

export type Expression =
  | Leaf
  | { kind: 'sequence' | 'choice'; items: Expression[]; span: Span }
  | { kind: 'repeat'; item: Expression; min: number; max: number; isLazy?: boolean; span: Span };

export interface Definition {
  name: Located;
  body: Expression;
}

export function nothing(span: Span): Expression {
  return { kind: 'sequence', items: [], span };
}

export function repeated(item: Expression, min: number, max: number, span: Span): Expression {
  return { kind: 'repeat', item, min, max, span };
}

/** Without the brackets around it. */
export function bare(expression: Expression): Expression {
  return 'items' in expression && expression.items.length === 1 ? bare(expression.items[0]) : expression;
}

export function leavesOf(expression: Expression): Leaf[] {
  if ('items' in expression) return expression.items.flatMap(leavesOf);
  return expression.kind === 'repeat' ? leavesOf(expression.item) : [expression];
}

export function namesIn(expression: Expression): Located[] {
  return leavesOf(expression).flatMap((leaf) => {
    if (leaf.kind === 'except') return [leaf.item, leaf.excluded].flatMap(namesIn);
    return leaf.kind === 'name' ? [{ text: leaf.text, span: leaf.span }] : [];
  });
}

export function mapLeaves(expression: Expression, map: (leaf: Leaf) => Expression): Expression {
  if ('items' in expression) return { ...expression, items: expression.items.map((item) => mapLeaves(item, map)) };
  return expression.kind === 'repeat' ? { ...expression, item: mapLeaves(expression.item, map) } : map(expression);
}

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

/** As the alternatives of a rule. `termsOfLeaf` says what each name, text and set becomes. */
export function alternativesOf(body: Expression, termsOfLeaf: (leaf: Leaf) => Term[]): Alternative[] {
  const termsOf = (expression: Expression): Term[] => {
    const { span } = expression;
    if ('items' in expression) {
      const isChoice = expression.kind === 'choice' && expression.items.length !== 1;
      return isChoice
        ? [{ kind: 'group', alternatives: alternativesOf(expression, termsOfLeaf), span }]
        : expression.items.flatMap(termsOf);
    }
    if (expression.kind !== 'repeat') return termsOfLeaf(expression);
    const { min, max } = expression;
    const once = termsOf(expression.item);
    if (once.length === 0 || max < min) return max < min ? [{ kind: 'group', alternatives: [], span }] : [];
    enforceLimit('repetitions', (max < Infinity ? max : min) * sizeOf(once));
    const grouped = (terms: Term[]): Term =>
      terms.length === 1 ? terms[0] : { kind: 'group', alternatives: [{ terms, span }], span };
    const times = (count: number) => Array.from({ length: count }, () => once).flat();
    if (max === Infinity)
      return [...times(Math.max(min - 1, 0)), { kind: min > 0 ? '+' : '*', term: grouped(once), span }];
    // One alternative for each count, since a row of options would be ambiguous.
    if (max - min <= 1)
      return [...times(min), ...(max > min ? [{ kind: '?' as const, term: grouped(once), span }] : [])];
    const alternatives = Array.from({ length: max - min + 1 }, (_, count) => ({ terms: times(count), span }));
    return [...times(min), { kind: 'group', alternatives, span }];
  };
  return (body.kind === 'choice' ? body.items : [body]).map((item) => ({ terms: termsOf(item), span: item.span }));
}

function sizeOf(terms: readonly Term[]): number {
  const own = (term: Term): number =>
    term.kind === 'group'
      ? Math.max(1, ...term.alternatives.map((each) => sizeOf(each.terms)))
      : 'term' in term
        ? own(term.term)
        : 1;
  return terms.reduce((sum, term) => sum + own(term), 0);
}

/** Gives a built-in expression a span, so that its messages point to where it was brought in. */
export function placedAt(expression: Expression, span: Span): Expression {
  if ('items' in expression)
    return { ...expression, span, items: expression.items.map((item) => placedAt(item, span)) };
  if (expression.kind === 'except') expression = { ...expression, excluded: placedAt(expression.excluded, span) };
  return 'item' in expression
    ? { ...expression, span, item: placedAt(expression.item, span) }
    : { ...expression, span };
}
