// Prints a term, in the style of one notation.
import {
  complement,
  intersection,
  LAST_CODE_POINT,
  single,
  SURROGATES,
  type Ranges,
} from '../../regular/characters.ts';
import { EMPTY, isEmpty, optional, repeat, sequence, setOf, type Leaf, type Repeat, type Term } from './term.ts';

export interface Style {
  /** One that is written as several atoms gives them all. */
  leaf(leaf: Leaf): string | string[];
  /** Whether it is a regular expression, and so has no blanks. */
  isTight?: boolean;
  /** What opens a group. The default is a round bracket. */
  opener?: string;
  /** Whether it has `{2,3}`. */
  hasCounts?: boolean;
  empty: string;
}

export const LINE_WIDTH = 100;
/** A blank at which a line may be broken. No style leaves a control character unescaped. */
const BREAK = '\0';
const SUFFIXES: Record<string, string | undefined> = { '0 1': '?', '0 Infinity': '*', '1 Infinity': '+' };

type Binding = 'choice' | 'sequence' | 'atom';

export function printed(term: Term, style: Style, binding: Binding = 'choice'): string {
  return breakable(term, style, binding).replaceAll(BREAK, ' ');
}

/** In lines that fit after an indent. */
export function wrapped(term: Term, style: Style, indent: number, binding: Binding = 'choice'): string {
  const lines: string[] = [];
  for (const word of breakable(term, style, binding).split(BREAK)) {
    const fits = lines.length > 0 && indent + lines[lines.length - 1].length + word.length < LINE_WIDTH;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines.join(`\n${' '.repeat(indent)}`);
}

function breakable(term: Term, style: Style, binding: Binding): string {
  const { isTight, opener = '(' } = style;
  const joined = (parts: string[], between: string, needsGroup: boolean) =>
    needsGroup && parts.length > 1 ? `${opener}${parts.join(between)})` : parts.join(between);
  const inRow = (parts: string[]) => joined(parts, isTight ? '' : BREAK, binding === 'atom');
  if (isEmpty(term)) return style.empty;
  if (term.kind === 'repeat') {
    const suffix = suffixOf(term, style);
    if (suffix === undefined) return breakable(writtenOut(term), style, binding);
    const text = breakable(term.item, style, 'atom') + suffix + (term.isLazy ? '?' : '');
    return binding === 'atom' ? `${opener}${text})` : text;
  }
  if (!('items' in term)) return inRow([style.leaf(term)].flat());
  if (term.items.length === 0) return inRow([style.leaf({ kind: 'set', ranges: [] })].flat());
  const parts = term.items.map((item) => breakable(item, style, 'sequence'));
  return term.kind === 'sequence' ? inRow(parts) : joined(parts, isTight ? '|' : `${BREAK}| `, binding !== 'choice');
}

function suffixOf({ min, max }: Repeat, { hasCounts }: Style): string | undefined {
  const counted = min === max ? `{${min}}` : `{${min},${max < Infinity ? max : ''}}`;
  return SUFFIXES[`${min} ${max}`] ?? (hasCounts ? counted : undefined);
}

function writtenOut({ item, min, max, isLazy }: Repeat): Term {
  const times = (count: number) => Array.from({ length: count }, () => item);
  if (max === Infinity) return sequence(...times(min - 1), repeat(item, 1, max, isLazy));
  return sequence(
    ...times(min),
    times(max - min).reduce((rest) => optional(sequence(item, rest)), EMPTY),
  );
}

/** A set as a class lists it: by what it lacks if it reaches the last character, and without surrogates. */
export function listed(ranges: Ranges, write: (code: number) => string): { members: string; isNegated: boolean } {
  const isNegated = ranges.at(-1)?.[1] === LAST_CODE_POINT && complement(ranges).length <= ranges.length;
  const own = intersection(isNegated ? complement(ranges) : ranges, complement(SURROGATES));
  const members = membersOf(own, write);
  return { members, isNegated };
}

export function membersOf(ranges: Ranges, write: (code: number) => string): string {
  const isPair = (first: number, last: number) => last === first + 1 && !/\d/.test(String.fromCodePoint(first));
  const written = ranges.map(([first, last]) =>
    first === last ? write(first) : write(first) + (isPair(first, last) ? '' : '-') + write(last),
  );
  return written.join('');
}

/** A class in square brackets, with `^` if it is negated. */
export function bracketed(ranges: Ranges, write: (code: number) => string): string {
  const { members, isNegated } = listed(ranges, write);
  if (members !== '') return `[${isNegated ? '^' : ''}${members}]`;
  return `[${isNegated ? '' : '^'}${write(0)}-${write(LAST_CODE_POINT)}]`;
}

/** A text in any case, for a notation that cannot say so. */
export function inEachCase(text: string): Term {
  return sequence(...Array.from(text, (character) => setOf(single(character, true))));
}

const LETTER_ESCAPES: Record<number, string | undefined> = { 9: '\\t', 10: '\\n', 13: '\\r' };

export const hex = (code: number, width: number): string => code.toString(16).toUpperCase().padStart(width, '0');

/** `special` characters get a backslash. `byCode` writes what cannot be printed in ASCII. */
export function escaped(code: number, special: string, byCode = byShortestCode): string {
  if (code < 0x20 || code > 0x7e) return LETTER_ESCAPES[code] ?? byCode(code);
  const character = String.fromCharCode(code);
  return special.includes(character) ? `\\${character}` : character;
}

export function byShortestCode(code: number): string {
  if (code <= 0xff) return `\\x${hex(code, 2)}`;
  return code <= 0xffff ? `\\u${hex(code, 4)}` : `\\U${hex(code, 8)}`;
}

export const codesOf = (text: string): number[] => Array.from(text, (each) => each.codePointAt(0) as number);

/** Sections with a blank line between them. */
export function fileOf(...sections: (readonly string[] | string)[]): string {
  const texts = sections.map((section) => [section].flat().join('\n'));
  return `${texts.filter((text) => text !== '').join('\n\n')}\n`;
}

/** A blank line sets apart each definition that takes several lines. */
export function spaced(definitions: readonly string[]): string[] {
  const isLong = (at: number) => definitions[at].includes('\n');
  return definitions.map((text, at) => (at > 0 && (isLong(at) || isLong(at - 1)) ? `\n${text}` : text));
}
