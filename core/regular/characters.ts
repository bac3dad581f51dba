// Sets of code points, as ascending ranges that do not touch.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';

export type Ranges = readonly (readonly [first: number, last: number])[];

export const ASCII = 128;
export const LAST_CODE_POINT = 0x10ffff;

export function normalized(ranges: Ranges): Ranges {
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (first > Math.min(last, LAST_CODE_POINT)) continue;
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], Math.min(last, LAST_CODE_POINT));
    else merged.push([first, Math.min(last, LAST_CODE_POINT)]);
  }
  return merged;
}

export function complement(ranges: Ranges): Ranges {
  const edges = [-1, ...normalized(ranges).flat(), LAST_CODE_POINT + 1];
  return normalized(Array.from({ length: edges.length / 2 }, (_, at) => [edges[2 * at] + 1, edges[2 * at + 1] - 1]));
}

export function includes(ranges: Ranges, code: number): boolean {
  for (let low = 0, high = ranges.length; low < high;) {
    const middle = (low + high) >> 1;
    if (code < ranges[middle][0]) high = middle;
    else if (code > ranges[middle][1]) low = middle + 1;
    else return true;
  }
  return false;
}

export function intersection(one: Ranges, other: Ranges): Ranges {
  return complement([...complement(one), ...complement(other)]);
}

/** Surrogates are not characters by themselves, so no valid text has them. */
export const SURROGATES: Ranges = [[0xd800, 0xdfff]];

/** The coarsest classes of which each set is a union. */
export function classesOf(all: readonly Ranges[]): Ranges[] {
  const sets = [...new Map(all.map((set) => [set.join(), set])).values()];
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

/** Adds the other case of each range whose two ends are letters of one case. The ranges are as they were written. */
export function caseless(ranges: Ranges): Ranges {
  const cased = ranges.flatMap((range) =>
    (['toLowerCase', 'toUpperCase'] as const).flatMap((change) => {
      const [first, last] = range.map((code) => String.fromCodePoint(Math.min(code, LAST_CODE_POINT))[change]());
      const isParallel = [...first, ...last].length === 2 && codeOf(last) - codeOf(first) === range[1] - range[0];
      return isParallel ? [[codeOf(first), codeOf(last)] as const] : [];
    }),
  );
  return normalized([...ranges, ...cased]);
}

export function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

export function single(character: string, ignoresCase = false): Ranges {
  const forms = ignoresCase ? [character, character.toLowerCase(), character.toUpperCase()] : [character];
  return normalized(forms.filter((form) => [...form].length === 1).map((form) => [codeOf(form), codeOf(form)]));
}

/** The members of a class such as `a-z_`, given as code points with `undefined` for each bare hyphen. They are not normalized. */
export function rangesOf(members: readonly (number | undefined)[]): Ranges {
  const ranges: [number, number][] = [];
  for (let at = 0; at < members.length; at++) {
    const first = members[at] ?? codeOf('-');
    const isRange = members[at + 1] === undefined && at + 2 < members.length;
    ranges.push([first, isRange ? (members[(at += 2)] ?? codeOf('-')) : first]);
  }
  return ranges;
}

const POSIX: Record<string, string> = {
  alpha: 'a-zA-Z',
  digit: '0-9',
  alnum: 'a-zA-Z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  xdigit: '0-9a-fA-F',
  space: ' \t-\r',
  blank: ' \t',
  punct: '!-/:-@[-`{-~',
  print: ' -~',
  graph: '!-~',
  word: 'a-zA-Z0-9_',
  ascii: '\0-\x7f',
  cntrl: '\0-\x1f\x7f',
};

/** As in `[:alpha:]`. */
export function posixRanges(name: string): Ranges | undefined {
  if (!Object.hasOwn(POSIX, name)) return undefined;
  return normalized(rangesOf(Array.from(POSIX[name], (each) => (each === '-' ? undefined : codeOf(each)))));
}

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** As it is written in a regular expression, with or without the u flag. */
export function escaped(code: number, isInClass = false): string {
  const character = String.fromCodePoint(code);
  if (code > 0xffff) return `\\u{${code.toString(16)}}`;
  if (code < 0x20 || code > 0x7e) return NAMED[character] ?? `\\u${code.toString(16).padStart(4, '0')}`;
  return (isInClass ? '\\[]^-/{' : '\\^$.*+?()[]{}|/').includes(character) ? `\\${character}` : character;
}

export function classOf(ranges: Ranges): string {
  const isNegated = includes(ranges, LAST_CODE_POINT) && includes(ranges, 0);
  const members = (isNegated ? complement(ranges) : ranges).map(([first, last]) =>
    first === last ? escaped(first, true) : `${escaped(first, true)}-${escaped(last, true)}`,
  );
  return `[${isNegated ? '^' : ''}${members.join('')}]`;
}

const LETTER_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f', b: '\b', v: '\v', a: '\x07' };
export const C_ESCAPE = /\\(?:u\{[\da-fA-F]{1,6}\}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]{2}|[0-7]{1,3}|[^])/gu;

export function unescaped(text: string): string {
  return text.replace(C_ESCAPE, (escape) => {
    const body = escape.slice(1);
    if (/^[0-7]/.test(body)) return String.fromCharCode(parseInt(body, 8));
    if (!/^[ux]../i.test(body)) return LETTER_ESCAPES[body] ?? body;
    return String.fromCodePoint(Math.min(parseInt(body.replace(/[ux{}]/gi, ''), 16), LAST_CODE_POINT));
  });
}
