import type { Located, Span } from '../base/text.ts';
import type { SymbolId, Word } from '../grammar/grammar.ts';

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

/** One match of another tool's lexer. */
export interface Step extends Span {
  rule: number;
  mode: string;
  /** The modes that wait under it. An equal stack is the same object. */
  below?: object;
  /** A predicate on which it hung, whether of its own rule or of one that it beat. */
  guard?: Located;
}

export interface Peeked extends Token {
  before: Span[];
}

/** A text while it is being cut into tokens. */
export interface Scanning {
  readonly text: string;
  readonly tokens: Token[];
  readonly skipped: Span[];
  readonly steps?: Step[];
  /** The end of what has been taken. */
  readonly offset: number;
  /** The first token after an offset, among the terminals that are allowed. It is not taken. */
  peek(from: number, allows?: (terminal: SymbolId) => boolean): Peeked | undefined;
  take(peeked: Peeked): void;
  /** Takes all the rest, or stops once it is at or past `until`. */
  finish(until?: number): void;
}

/** A text and its tokens. */
export interface Snippet {
  text: string;
  tokens: readonly Token[];
  word: Word;
  /** What the grammar's skip patterns matched: comments, mostly. */
  skipped: readonly Span[];
  /** How another tool's lexer came to them. */
  steps?: readonly Step[];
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
