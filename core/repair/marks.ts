// Punctuation is mistyped and forgotten more often than words are, so the channel tells the two apart.
import { cachedPer } from '../base/collections.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { textOf, type Snippet, type Token } from '../lexer/token.ts';

/** By terminal. Layout counts as punctuation. */
export const marksOf = cachedPer(({ terminals }: Grammar): boolean[] =>
  terminals.map(({ kind, text }) => kind !== 'token' && kind !== 'stub' && !isWordLike(text ?? '')),
);

/** A malformed token counts as what it was meant to be. A sign that no keyboard has was put there on purpose, as a word is. */
export function isMark(grammar: Grammar, snippet: Snippet, token: Token): boolean {
  return marksOf(grammar)[token.mend?.terminal ?? token.terminal] ?? !/^[\w\P{ASCII}]/u.test(textOf(snippet, token));
}
