// One account of how a valid text came to be typed as it was.
import type { Change } from '../../base/edits.ts';
import type { Word } from '../../grammar/symbols.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { Featured } from './score.ts';

export interface Explanation extends Featured {
  word: Word;
  /** Its text is made only if it is needed. */
  spliced(): Spliced;
}

export interface Spliced extends Change {
  snippet: Snippet;
  /** False if no text was found that the lexer cuts into the word that was wanted. */
  readsBack: boolean;
  summary(): string;
}
