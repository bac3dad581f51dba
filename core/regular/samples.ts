// Short texts that a pattern matches.
import type { CharacterSet, Pattern } from './pattern.ts';

/** What a character class is tried with: placeholders that read well, then the rest of ASCII. */
export const READABLE = [
  ...'x1X',
  ...Array.from({ length: 95 }, (_, code) => String.fromCharCode(33 + (code % 94))),
  ...' \t\n',
];
const ATTEMPTS = 12;
const LONGEST_SAMPLE = 1_000;
const MOST_CALLS = 20;

/** Texts that it is likely to match. Looks are not heeded, so each has to be tried. */
export function guessesAt(pattern: Pattern): string[] {
  return Array.from({ length: ATTEMPTS }, (_, attempt) => sampleOf(pattern, attempt, { left: MOST_CALLS }));
}

/** Whether a pattern plainly matches no text: it needs an empty class, a `(?!)`, or more after its end. */
export function isBarren(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case 'read':
      return pattern.set.isOnlyNamed && pattern.set.named.length === 0;
    case 'repeat':
      return pattern.min > 0 && isBarren(pattern.item);
    case 'ahead':
      return pattern.isNegated && pattern.item.kind === 'sequence' && pattern.item.items.length === 0;
    case 'choice':
      return pattern.items.every(isBarren);
    case 'sequence':
      return pattern.items.some(
        (item, at) => isBarren(item) || (isEnd(item) && pattern.items.at(at + 1)?.kind === 'read'),
      );
    default:
      return false;
  }
}

function isEnd(pattern: Pattern): boolean {
  if (pattern.kind !== 'ahead' || !pattern.isNegated || pattern.item.kind !== 'read') return false;
  const { set } = pattern.item;
  return READABLE.every((character) => set.has(character.charCodeAt(0)));
}

/** Each attempt makes other choices. */
function sampleOf(pattern: Pattern, attempt: number, calls: { left: number }): string {
  switch (pattern.kind) {
    case 'read':
      return memberOf(pattern.set, attempt);
    case 'choice':
      return sampleOf(pattern.items[attempt % pattern.items.length], attempt, calls);
    case 'sequence':
      return pattern.items
        .map((item) => sampleOf(item, attempt, calls))
        .join('')
        .slice(0, LONGEST_SAMPLE);
    case 'repeat': {
      const times = Math.min(pattern.min + Math.floor((attempt * 3) / ATTEMPTS), pattern.max, LONGEST_SAMPLE);
      return times === 0 ? '' : sampleOf(pattern.item, attempt, calls).repeat(times).slice(0, LONGEST_SAMPLE);
    }
    case 'opaque':
      return sampleOf(pattern.item, attempt, calls);
    case 'call':
      return calls.left-- > 0 ? sampleOf(pattern.part(), attempt, calls) : '';
    default:
      return '';
  }
}

function memberOf({ has, named, isOnlyNamed }: CharacterSet, attempt: number): string {
  const own = named.map(([first]) => String.fromCodePoint(first));
  if (isOnlyNamed && named.length === 1 && named[0][0] === named[0][1]) return own[0];
  const members = [...READABLE, ...own].filter((character) => has(character.codePointAt(0) as number));
  return members[attempt % members.length] ?? '';
}
