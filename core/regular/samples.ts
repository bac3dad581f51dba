// Short texts that a regular expression matches.
import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';

/** What a character class is tried with: placeholders that read well, then the rest of ASCII. */
export const READABLE = [
  ...'x1X',
  ...Array.from({ length: 95 }, (_, code) => String.fromCharCode(33 + (code % 94))),
  ...' \t\n',
];
const ATTEMPTS = 12;
const LONGEST_SAMPLE = 1_000;

/** Texts that a token's pattern matches in whole, whether or not they are read as it. */
export function matchesOf(pattern: RegExp): string[] {
  const guesses = Array.from({ length: ATTEMPTS }, (_, attempt) =>
    sampleOf(parseRegExpLiteral(pattern).pattern, pattern.flags, attempt),
  );
  return guesses.filter(
    (guess) => ((pattern.lastIndex = 0), pattern.test(guess) && pattern.lastIndex === guess.length),
  );
}

/** Whether a pattern plainly matches no text: it needs an empty class, a `(?!)`, or more after its end. */
export function isBarren(node: AST.Pattern | AST.Element): boolean {
  if (node.type === 'CharacterClass') return !node.negate && node.elements.length === 0;
  if (node.type === 'Quantifier') return node.min > 0 && isBarren(node.element);
  if (node.type === 'Assertion') return node.raw === '(?!)';
  if (!('alternatives' in node)) return false;
  const readsPastEnd = (elements: readonly AST.Element[]) =>
    elements.some(({ raw }, at) => raw === '$' && elements[at + 1]?.type.startsWith('Character'));
  return node.alternatives.every(({ elements }) => elements.some(isBarren) || readsPastEnd(elements));
}

/** A short text that the node is likely to match. Each attempt makes other choices. */
function sampleOf(node: AST.Pattern | AST.Element, flags: string, attempt: number): string {
  switch (node.type) {
    case 'Pattern':
    case 'Group':
    case 'CapturingGroup': {
      const { elements } = node.alternatives[attempt % node.alternatives.length];
      return elements
        .map((element) => sampleOf(element, flags, attempt))
        .join('')
        .slice(0, LONGEST_SAMPLE);
    }
    case 'Quantifier': {
      const times = Math.min(node.min + Math.floor((attempt * 3) / ATTEMPTS), node.max, LONGEST_SAMPLE);
      return times === 0 ? '' : sampleOf(node.element, flags, attempt).repeat(times);
    }
    case 'Character':
      return String.fromCodePoint(node.value);
    case 'Backreference':
    case 'Assertion':
      return '';
    default: {
      const set = new RegExp(node.raw, flags.replace('y', ''));
      const listed =
        node.type === 'CharacterClass'
          ? node.elements.map((part) => (part.type === 'CharacterClassRange' ? part.min : part))
          : [];
      const own = listed.flatMap((part) => (part.type === 'Character' ? [String.fromCodePoint(part.value)] : []));
      const members = [...READABLE, ...own].filter((character) => set.test(character));
      return members[attempt % members.length] ?? '';
    }
  }
}
