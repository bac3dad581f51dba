// Which patterns are worth trying at a character. It spares the scanner most of its calls.
import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';
import { cachedPer } from '../base/collections.ts';
import type { Lexicon } from '../grammar/grammar.ts';

export type Patterns = Pick<Lexicon, 'tokens' | 'skips' | 'mends'>;

const ASCII = 128;

/** Matches each ASCII character that a match of the pattern may begin with. */
export function openingTest(pattern: RegExp): RegExp {
  const atoms = new Set<string>();
  collectOpenings(parseRegExpLiteral(pattern).pattern, atoms);
  return new RegExp([...atoms].join('|'), pattern.flags.replace('y', ''));
}

/** By ASCII code. For any other character, every pattern has to be tried. */
export const patternsByOpening = cachedPer((lexicon: Lexicon): Patterns[] => {
  const openingOf = cachedPer(openingTest);
  return Array.from({ length: ASCII }, (_, code) => {
    const mayOpen = (pattern: RegExp) => openingOf(pattern).test(String.fromCharCode(code));
    return {
      tokens: lexicon.tokens.filter(({ pattern }) => mayOpen(pattern)),
      skips: lexicon.skips.filter(mayOpen),
      mends: lexicon.mends.filter(({ pattern }) => mayOpen(pattern)),
    };
  });
});

/** Collects the atoms that may match a node's first character. Gives whether the node may match no character. */
function collectOpenings(node: AST.Pattern | AST.Element, atoms: Set<string>): boolean {
  switch (node.type) {
    case 'Pattern':
    case 'Group':
    case 'CapturingGroup':
      if (node.type === 'Group' && node.modifiers) atoms.add('[^]');
      return node.alternatives
        .map(({ elements }) => elements.every((element) => collectOpenings(element, atoms)))
        .includes(true);
    case 'Quantifier':
      return collectOpenings(node.element, atoms) || node.min === 0;
    case 'Assertion':
      return true;
    case 'Backreference':
      atoms.add('[^]');
      return true;
    case 'Character':
      atoms.add(node.value > 0xffff ? '(?!)' : `\\u${node.value.toString(16).padStart(4, '0')}`);
      return false;
    default:
      atoms.add(node.raw);
      return false;
  }
}

/** Tells quickly of most texts that a pattern matches nowhere in them: it needs one of some fixed pieces. */
export const mayMatchOf = cachedPer((pattern: RegExp): RegExp => {
  const pieces = piecesOf(parseRegExpLiteral(pattern).pattern) ?? [''];
  return new RegExp(
    pieces.map((piece) => piece.replace(/[^\w\s]/g, (sign) => (sign < '\x7f' ? `\\${sign}` : sign))).join('|'),
    pattern.ignoreCase ? 'i' : '',
  );
});

/** So many characters of a class are still worth looking for. */
const MOST_CHOICES = 6;

/** A text with a match of the node has one of these. Undefined if there are no such. */
function piecesOf(node: AST.Pattern | AST.Element): string[] | undefined {
  if (node.type === 'Character') return node.value < ASCII ? [String.fromCharCode(node.value)] : undefined;
  if (node.type === 'Quantifier') return node.min > 0 ? piecesOf(node.element) : undefined;
  if (node.type === 'CharacterClass') {
    const isListed =
      !node.negate &&
      node.elements.length <= MOST_CHOICES &&
      node.elements.every((each) => each.type === 'Character' && each.value < ASCII);
    return isListed ? node.elements.flatMap((each) => piecesOf(each as AST.Character) ?? []) : undefined;
  }
  if (!('alternatives' in node) || ('negate' in node && node.negate) || (node.type === 'Group' && node.modifiers))
    return undefined;
  const choices = node.alternatives.map(({ elements }) => {
    const options: string[][] = [];
    elements.forEach((element, at) => {
      const pieces = piecesOf(element);
      const before = elements[at - 1];
      const last = options.at(-1);
      if (pieces && last && element.type === 'Character' && before?.type === 'Character' && before.value < ASCII)
        last[0] += pieces[0];
      else if (pieces) options.push(pieces);
    });
    return options.sort((a, b) => rarityOf(b) - rarityOf(a)).at(0);
  });
  return choices.includes(undefined) ? undefined : (choices as string[][]).flat();
}

/** Letters, blanks and the commonest signs are in nearly any text. */
function rarityOf(pieces: readonly string[]): number {
  return (
    Math.min(...pieces.map((piece) => piece.length + 2 * piece.replace(/[\w\s(),.=:"]/g, '').length)) -
    pieces.length / 100
  );
}
