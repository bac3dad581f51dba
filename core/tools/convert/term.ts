// What an export is made of: the right side of a rule or a token, with no place in any source.
// Its constructors simplify, so that what is printed has nothing needless in it.
import { cachedPer, distinctBy } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { normalized, single, type Ranges } from '../../regular/characters.ts';

export type Leaf =
  /** A rule, or inside a token a fragment. */
  | { kind: 'name'; name: string }
  | { kind: 'token'; terminal: SymbolId }
  | { kind: 'text'; text: string; ignoresCase?: boolean }
  | { kind: 'set'; ranges: Ranges }
  | { kind: 'end' }
  /** A word boundary has no item. */
  | { kind: 'look'; item?: Term; isNegated: boolean; isBehind: boolean };

export interface Repeat {
  kind: 'repeat';
  item: Term;
  min: number;
  max: number;
  isLazy?: boolean;
}

/** Only an alternative of a rule has a label. */
export type Term = (Leaf | Repeat | { kind: 'sequence' | 'choice'; items: readonly Term[] }) & { label?: string };

/** By name, the alternatives of each. The first is the start. */
export type Rules = Map<string, Term[]>;

export const EMPTY: Term = { kind: 'sequence', items: [] };
export const NEVER: Term = { kind: 'choice', items: [] };

export const isEmpty = (term: Term): boolean => term.kind === 'sequence' && term.items.length === 0;
export const isNever = (term: Term): boolean => term.kind === 'choice' && term.items.length === 0;
export const nameOf = (name: string): Term => ({ kind: 'name', name });

export const keyOf = cachedPer((term: Term): string =>
  JSON.stringify(term, (key, value: unknown) => (key === 'label' || value === false ? undefined : value)),
);

export function setOf(ranges: Ranges): Term {
  if (ranges.length === 0) return NEVER;
  const [[first, last]] = ranges;
  return ranges.length === 1 && first === last
    ? { kind: 'text', text: String.fromCodePoint(first) }
    : { kind: 'set', ranges };
}

/** Its characters, if it always matches one. */
export function rangesOf(term: Term): Ranges | undefined {
  if (term.kind === 'set') return term.ranges;
  return term.kind === 'text' && [...term.text].length === 1 ? single(term.text, term.ignoresCase) : undefined;
}

export function itemsOf(term: Term): readonly Term[] {
  return term.kind === 'sequence' ? term.items : [term];
}

export function alternativesOf(term: Term): Term[] {
  return term.kind === 'choice' ? [...term.items] : [term];
}

export function sequence(...parts: Term[]): Term {
  const items: Term[] = [];
  for (const item of parts.flatMap(itemsOf)) {
    if (isNever(item)) return NEVER;
    const joined = items.length > 0 ? joinedOf(items[items.length - 1], item) : undefined;
    if (joined) items[items.length - 1] = joined;
    else items.push(item);
  }
  return items.length === 1 ? items[0] : { kind: 'sequence', items };
}

/** Two texts are one, and `x x*` is `x+`. */
function joinedOf(one: Term, other: Term): Term | undefined {
  if (one.kind === 'text' && other.kind === 'text' && !one.ignoresCase === !other.ignoresCase)
    return { ...one, text: one.text + other.text };
  const isStar = other.kind === 'repeat' && other.min === 0 && other.max === Infinity;
  return isStar && keyOf(other.item) === keyOf(one) ? { ...other, min: 1 } : undefined;
}

/** Sets that stand side by side are one. */
export function choice(...parts: Term[]): Term {
  const all = distinctBy(parts.flatMap(alternativesOf), keyOf);
  const items: Term[] = [];
  for (const item of all.filter((each) => !isEmpty(each))) {
    const own = rangesOf(item);
    const before = own && items.length > 0 ? rangesOf(items[items.length - 1]) : undefined;
    if (own && before) items[items.length - 1] = setOf(normalized([...before, ...own]));
    else items.push(item);
  }
  const solid: Term = items.length === 1 ? items[0] : { kind: 'choice', items };
  return all.some(isEmpty) ? optional(solid) : solid;
}

export function repeat(item: Term, min: number, max: number, isLazy = false): Term {
  if (isEmpty(item) || max === 0) return EMPTY;
  if (isNever(item)) return min === 0 ? EMPTY : NEVER;
  if (min === 1 && max === 1) return item;
  const isSuffix = (own: Pick<Repeat, 'min' | 'max' | 'isLazy'>) =>
    own.min <= 1 && (own.max === 1 || own.max === Infinity) && !own.isLazy;
  if (item.kind === 'repeat' && isSuffix(item) && isSuffix({ min, max, isLazy }))
    return repeat(item.item, min * item.min, max * item.max);
  return { kind: 'repeat', item, min, max, isLazy };
}

export const optional = (item: Term): Term => repeat(item, 0, 1);
export const star = (item: Term): Term => repeat(item, 0, Infinity);

export function childrenOf(term: Term): readonly Term[] {
  if ('items' in term) return term.items;
  return term.kind === 'repeat' ? [term.item] : [];
}

/** It and all that is in it. */
export function partsOf(term: Term): Term[] {
  return [term, ...childrenOf(term).flatMap(partsOf)];
}

export function namesIn(term: Term): string[] {
  return partsOf(term).flatMap((part) => (part.kind === 'name' ? part.name : []));
}

export function mapChildren(term: Term, map: (child: Term) => Term): Term {
  if (term.kind === 'repeat') return repeat(map(term.item), term.min, term.max, term.isLazy);
  if (!('items' in term)) return term;
  return (term.kind === 'sequence' ? sequence : choice)(...term.items.map((item) => map(item)));
}

export function mapLeaves(term: Term, map: (leaf: Leaf) => Term): Term {
  return 'items' in term || term.kind === 'repeat' ? mapChildren(term, (child) => mapLeaves(child, map)) : map(term);
}

/** An alternative keeps its label. */
export function mapRules(rules: Rules, map: (alternative: Term) => Term): Rules {
  const mapped = (alternative: Term) => ({ ...map(alternative), label: alternative.label });
  return new Map(Array.from(rules, ([name, alternatives]) => [name, distinctBy(alternatives.map(mapped), keyOf)]));
}

export function terminalsIn(rules: Rules): Set<SymbolId> {
  const parts = [...rules.values()].flat().flatMap(partsOf);
  return new Set(parts.flatMap((part) => (part.kind === 'token' ? part.terminal : [])));
}
