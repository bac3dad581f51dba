import type { Span } from '../base/text.ts';
import type { SymbolId, Word } from '../grammar/grammar.ts';
import type { Modes } from './modes.ts';

export const HOLE_TEXT = '_';

export interface Token extends Span {
  /** A terminal, `UNKNOWN` or `HOLE`. */
  terminal: SymbolId;
  /** Set on a line break or a change of indentation, which has no text of its own. */
  isLayout: boolean;
  /** For a malformed token, what it was meant to be. */
  mend: { terminal: SymbolId; text: string } | undefined;
  /** For a name that the checker rejects: the token whose pattern it matches. */
  misnamed?: SymbolId;
}

/** One match of a lexer's rule. */
export interface Step extends Span {
  rule: number;
  /** The mode in which it was found. */
  mode: string;
  /** The modes that it leaves. */
  after: Modes;
  /** A predicate on which it hung, whether of its own rule or of one that it beat. */
  guard: string | undefined;
}

/** A text and its tokens. */
export interface Snippet {
  text: string;
  tokens: readonly Token[];
  word: Word;
  /** What the grammar's skip patterns matched: comments, mostly. */
  skipped: readonly Span[];
  /** The matches that changed the mode, began a token or are in doubt. `lex` keeps the others only if it is asked to. */
  steps: readonly Step[];
  /** Set if the contextual lexer failed on it, and another way to cut it parses. */
  isRecut?: boolean;
}

export function textOf({ text }: Snippet, { from, to }: Span): string {
  return text.slice(from, to);
}

/** The text of each token, or what a malformed one was meant to be. */
export function spellingsIn(snippet: Snippet): string[] {
  return snippet.tokens.map((token) => token.mend?.text ?? textOf(snippet, token));
}

/** The last step that begins before an offset, as an index. */
export function stepBefore(steps: readonly Step[], offset: number): number {
  let low = -1;
  let high = steps.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (steps[middle].from < offset) low = middle;
    else high = middle;
  }
  return low;
}

/** The modes in which the lexer comes to an offset between tokens. Undefined before its first step. */
export function modesAt({ steps }: Pick<Snippet, 'steps'>, offset: number): Modes | undefined {
  return steps[stepBefore(steps, offset)]?.after;
}
