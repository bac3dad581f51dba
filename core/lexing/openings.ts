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
