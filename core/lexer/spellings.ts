// How each terminal is written when a repair inserts it.
import { parseRegExpLiteral } from '@eslint-community/regexpp';
import { cachedPer } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import type { Lexer } from '../grammar/lexer-rules.ts';
import { problems } from '../grammar/problems.ts';
import { scannerOf } from './lexer.ts';
import { matcherOf } from './rules/rule-scanner.ts';
import { isBarren, matchesOf } from '../regular/samples.ts';

/** By terminal. Layout has no spelling, and neither has a token for which none was found. */
export const spellingsOf = cachedPer((grammar: Grammar): (string | undefined)[] => {
  const spellings = grammar.terminals.map(({ text, sample }) => text ?? sample?.text);
  for (const { terminal, pattern } of grammar.lexicon.tokens) {
    spellings[terminal] ??= matchesOf(pattern).find((guess) => readsAs(grammar, guess, terminal));
  }
  const { lexer } = grammar.lexicon;
  lexer?.terminals.forEach((terminals, rule) => {
    for (const terminal of terminals)
      if (grammar.terminals[terminal].kind === 'token') spellings[terminal] ??= spellingBy(lexer, rule);
  });
  return spellings;
});

/** A rule that ends a token in pieces, such as a string's closing quote, is spelt with the piece that begins it. */
function spellingBy(lexer: Lexer, rule: number): string | undefined {
  const { modes, changes } = lexer.rules[rule];
  const opener = lexer.rules.findIndex(
    ({ fate, changes: own }) =>
      (fate === 'more' || (fate === 'skip' && lexer.tool === 'flex')) &&
      own.some((change) => 'mode' in change && modes.includes(change.mode)),
  );
  const isPiece = opener >= 0 && changes.length > 0 && !modes.includes(lexer.firstMode);
  const texts = (isPiece ? [opener, rule] : [rule]).map((each) => matcherOf(lexer).trial(each).won);
  return texts.includes(undefined) ? undefined : texts.join('') || undefined;
}

export function spellingProblems(grammar: Grammar): Problem[] {
  return grammar.lexicon.tokens.flatMap(({ terminal, pattern }) => {
    const { name, span, sample } = grammar.terminals[terminal];
    if (sample) return readsAs(grammar, sample.text, terminal) ? [] : [problems.badSample(sample, name)];
    if (spellingsOf(grammar)[terminal] !== undefined) return [];
    const token = { text: name, span };
    const matches = matchesOf(pattern);
    if (isBarren(parseRegExpLiteral(pattern).pattern)) return [problems.matchesNothing(token)];
    const rivals = new Set(
      matches.map((match) => grammar.terminals[readAlone(grammar, match, terminal) ?? -1]?.name ?? 'a skip'),
    );
    return [matches.length > 0 ? problems.shadowed(token, matches[0], [...rivals]) : problems.noSample(token)];
  });
}

function readsAs(grammar: Grammar, text: string, terminal: SymbolId): boolean {
  return readAlone(grammar, text, terminal) === terminal;
}

/** The terminal that a whole text lexes as. With a contextual lexer, only a literal can compete with `meant`. */
export function readAlone(grammar: Grammar, text: string, meant: SymbolId): SymbolId | undefined {
  const isRival = (terminal: SymbolId) => terminal === meant || grammar.terminals[terminal].text === text;
  const token = scannerOf(grammar, text).peek(0, grammar.lexicon.isContextual ? isRival : undefined);
  return token?.from === 0 && token.to === text.length ? token.terminal : undefined;
}
