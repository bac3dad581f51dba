// A repair on its way from the search to the list.
import type { Change } from '../../base/edits.ts';
import type { Span } from '../../base/text.ts';
import type { Word } from '../../grammar/symbols.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { Parts } from '../channel/ranker.ts';
import type { Featured } from '../score/score.ts';

/** A repair that is yet to be scored. Its text is made only if it is needed. */
export interface Proposal extends Featured {
  word: Word;
  /** Where it changes the text at a price of its own, such as a `@rewrite`'s. */
  rewritten?: Span[];
  /** Once proposals of one text are merged: each of them. */
  explanations?: readonly Featured[];
  spliced(): Spliced;
}

export interface Spliced extends Change {
  snippet: Snippet;
  /** False if no text was found that the lexer cuts into the proposal's word. */
  readsBack: boolean;
  summary(): string;
}

/** A trained model's edits earn something by ending the error. This stands for that, where slips end it by themselves. */
export function wholeOf(features: Parts): Parts {
  return 'characters' in features || 'moves' in features ? { whole: 1 } : {};
}
