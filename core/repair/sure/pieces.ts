// What each stretch of a text is to a reader. It is told from the lexer's tokens and their spelling, for any grammar.
import { isWordLike, type Span } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import type { Snippet, Token } from '../../lexer/token.ts';
import { isQuoted } from '../quotes.ts';
import { changedTokens, withoutBlanks } from '../differences.ts';

/** A `value` is a number, or any other token with a spelling of its own that is no name and no string. */
export type Role = 'sign' | 'keyword' | 'name' | 'value' | 'string' | 'comment' | 'unknown';

export interface Piece extends Span {
  text: string;
  role: Role;
  /** The pattern that it matches. A fixed text has none. */
  pattern?: SymbolId;
}

const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

/** The tokens and comments that lie within a span, in order. Blanks are left out. */
export function piecesIn(grammar: Grammar, { text, tokens, skipped }: Snippet, span: Span): Piece[] {
  const isWithin = ({ from, to }: Span) => span.from <= from && to <= span.to;
  const comments = skipped.filter(isWithin).map(({ from, to }): Piece => {
    return { from, to, text: text.slice(from, to), role: 'comment' };
  });
  const written = tokens.filter((token) => isWithin(token) && !token.isLayout);
  return [...written.map((token) => pieceOf(grammar, text, token)), ...comments]
    .filter((piece) => withoutBlanks(piece.text) !== '')
    .sort((a, b) => a.from - b.from);
}

function pieceOf({ terminals }: Grammar, whole: string, token: Token): Piece {
  const { from, to } = token;
  const text = whole.slice(from, to);
  const terminal = terminals.at(token.terminal);
  if (terminal?.text !== undefined) return { from, to, text, role: isWordLike(text) ? 'keyword' : 'sign' };
  const pattern = terminal && (terminal.varietyOf ?? token.terminal);
  if (isQuoted(whole, token)) return { from, to, text, role: 'string', pattern };
  if (NAME.test(text)) return { from, to, text, role: 'name', pattern };
  return { from, to, text, role: terminal ? 'value' : 'unknown', pattern };
}

/** The stretch of each text outside which their tokens are the same. `edited` is the span that the edits are in. */
export function changedSpans(before: Snippet, after: Snippet, edited: Span): { before: Span; after: Span } {
  const { head, tail } = changedTokens(before, after, edited);
  const { tokens, text } = before;
  const from = tokens.findLast((token, at) => at < head && !token.isLayout)?.to ?? 0;
  const to = tokens.find((token, at) => at >= tokens.length - tail && !token.isLayout)?.from ?? text.length;
  return { before: { from, to }, after: { from, to: to + after.text.length - text.length } };
}
