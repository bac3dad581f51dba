// The one tree of regular patterns. Tokens of every notation, and users' expressions over terminals, are read into it.
import { includes, LAST_CODE_POINT, normalized, type Ranges } from './characters.ts';

/** Code points, or for a user's expression the numbers of its terminals. */
export interface CharacterSet {
  /** A test and not a list, since listing a Unicode property takes longer than lexing most texts. */
  has(code: number): boolean;
  /** Lists it, for a tool that has to be told them all. */
  members(): Ranges;
  /** The members that it names, in the order in which they are written. */
  named: Ranges;
  /** Whether it holds nothing else, case aside. */
  isOnlyNamed: boolean;
  /** Whether it reads one UTF-16 unit, as JavaScript does without the flag u. */
  readsUnits?: boolean;
}

/** A fragment has its name. */
export type Pattern = Shape & { name?: string };

type Shape =
  | { kind: 'read'; set: CharacterSet }
  /** The items of a choice are in the order of preference. */
  | { kind: 'sequence' | 'choice'; items: readonly Pattern[] }
  | Repeat
  /** Another pattern, which may lead back to this one. */
  | { kind: 'call'; part: () => Pattern }
  /** Reads the end of the text as if it were a character. */
  | { kind: 'end' }
  /** Code that has to hold. The caller judges it. */
  | { kind: 'guard'; text: string }
  | Look
  /** A back reference, or a repetition too long to write out. It matches some text of `item`, or nothing. Only RegExp can tell which. */
  | { kind: 'opaque'; item: Pattern };

export interface Repeat {
  kind: 'repeat';
  item: Pattern;
  min: number;
  max: number;
  /** Whether it prefers to stop. */
  isLazy?: boolean;
  /** Whether a match that has met it is the first by preference, and no longer the longest, as in ANTLR. */
  takesFirst?: boolean;
}

/** Tests the text around a place, and reads none of it. An automaton cannot look back, so that has a sticky RegExp. */
export type Look =
  | { kind: 'ahead'; item: Pattern; isNegated: boolean }
  | { kind: 'behind'; item: Pattern; isNegated: boolean; test: () => RegExp };

export const EMPTY: Pattern = { kind: 'sequence', items: [] };
export const ANY_CHARACTER = oneOf([[0, LAST_CODE_POINT]]);

export function oneOf(ranges: Ranges): Pattern {
  const members = normalized(ranges);
  const has = (code: number) => includes(members, code);
  return { kind: 'read', set: { has, members: () => members, named: ranges, isOnlyNamed: true } };
}

export function sequenceOf(items: readonly Pattern[]): Pattern {
  return items.length === 1 ? items[0] : { kind: 'sequence', items };
}

export function choiceOf(items: readonly Pattern[]): Pattern {
  return items.length === 1 ? items[0] : { kind: 'choice', items };
}

/** A call has none, so that every walk ends. */
export function childrenOf(pattern: Pattern): readonly Pattern[] {
  if ('items' in pattern) return pattern.items;
  return 'item' in pattern ? [pattern.item] : [];
}

export function contains(pattern: Pattern, test: (part: Pattern) => boolean): boolean {
  return test(pattern) || childrenOf(pattern).some((child) => contains(child, test));
}

export function isLook(pattern: Pattern): pattern is Look {
  return pattern.kind === 'ahead' || pattern.kind === 'behind';
}

/** Whether it may match without reading, somewhere in some text. A call is taken to read. */
export function isNullable(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case 'read':
    case 'end':
    case 'call':
      return false;
    case 'sequence':
      return pattern.items.every(isNullable);
    case 'choice':
      return pattern.items.some(isNullable);
    case 'repeat':
      return pattern.min === 0 || isNullable(pattern.item);
    default:
      return true;
  }
}

/** Whether it may call a part before it has read anything. */
export function mayBeginWith(pattern: Pattern, part: Pattern): boolean {
  if (pattern.kind === 'call') return pattern.part() === part;
  const children = childrenOf(pattern);
  const firstRead = pattern.kind === 'sequence' ? children.findIndex((child) => !isNullable(child)) : -1;
  return children.some((child, at) => (firstRead < 0 || at <= firstRead) && mayBeginWith(child, part));
}

/** Whether it matches in a text that has no characters. A call is taken to read. */
export function matchesEmptyText(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case 'sequence':
      return pattern.items.every(matchesEmptyText);
    case 'choice':
      return pattern.items.some(matchesEmptyText);
    case 'repeat':
      return pattern.min === 0 || matchesEmptyText(pattern.item);
    case 'ahead':
    case 'behind':
      return matchesEmptyText(pattern.item) !== pattern.isNegated;
    default:
      return isNullable(pattern);
  }
}

/** About how many states its automaton has, with counted repetitions written out. */
export function sizeOf(pattern: Pattern): number {
  const inner = childrenOf(pattern).reduce((sum, child) => sum + sizeOf(child), 0);
  if (pattern.kind !== 'repeat') return inner + 1;
  const { item, min, max } = pattern;
  const copies = max < Infinity ? max : Math.max(min + Number(isNullable(item)), 1);
  return copies * (inner + 1);
}
