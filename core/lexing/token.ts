import type { Span } from '../base/text.ts';
import type { SymbolId, Word } from '../grammar/grammar.ts';

export interface Token extends Span {
  /** A terminal, `UNKNOWN` or `HOLE`. */
  terminal: SymbolId;
  /** Set on a line break or a change of indentation, which has no text of its own. */
  isLayout: boolean;
  /** For a malformed token, what it was meant to be. */
  mend: { terminal: SymbolId; text: string } | undefined;
  /** For a name that the signatures reject: the token whose pattern it matches. */
  misnamed?: SymbolId;
}

/** A text and its tokens. */
export interface Snippet {
  text: string;
  tokens: readonly Token[];
  word: Word;
  /** What the grammar's skip patterns matched: comments, mostly. */
  skipped: readonly Span[];
}

export function textOf({ text }: Snippet, { from, to }: Span): string {
  return text.slice(from, to);
}
