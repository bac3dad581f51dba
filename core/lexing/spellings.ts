// How each terminal is written when a repair inserts it.
import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';
import { cachedPer } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { problems } from '../grammar/problems.ts';
import { lex } from './lexer.ts';

/** What a character class is tried with: placeholders that read well, then the rest of ASCII. */
const PREFERRED = [
  ...'x1X',
  ...Array.from({ length: 95 }, (_, code) => String.fromCharCode(33 + (code % 94))),
  ...' \t\n',
];
const ATTEMPTS = 12;
const LONGEST_SAMPLE = 1_000;

/** By terminal. Layout has no spelling, and neither has a token for which none was found. */
export const spellingsOf = cachedPer((grammar: Grammar): (string | undefined)[] => {
  const spellings = grammar.terminals.map(({ text, sample }) => text ?? sample?.text);
  for (const { terminal, pattern } of grammar.lexicon.tokens) {
    for (let attempt = 0; attempt < ATTEMPTS && spellings[terminal] === undefined; attempt++) {
      const guess = sampleOf(parseRegExpLiteral(pattern).pattern, pattern.flags, attempt);
      if (readsAs(grammar, guess, terminal)) spellings[terminal] = guess;
    }
  }
  return spellings;
});

export function spellingProblems(grammar: Grammar): Problem[] {
  return grammar.lexicon.tokens.flatMap(({ terminal }) => {
    const { name, span, sample } = grammar.terminals[terminal];
    if (sample) return readsAs(grammar, sample.text, terminal) ? [] : [problems.badSample(sample, name)];
    return spellingsOf(grammar)[terminal] === undefined ? [problems.noSample({ text: name, span })] : [];
  });
}

function readsAs(grammar: Grammar, text: string, terminal: SymbolId): boolean {
  const [token] = lex(grammar, text).tokens;
  return token?.terminal === terminal && token.to - token.from === text.length;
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
      const members = [...PREFERRED, ...own].filter((character) => set.test(character));
      return members[attempt % members.length] ?? '';
    }
  }
}
