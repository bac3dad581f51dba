// Decides where in the input each token of a repair stands.
import { isWordLike, type Span } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import type { Snippet, Token } from '../../lexer/token.ts';
import type { TokenEdit } from '../alignment.ts';

/** A token of the repair that has text. An inserted one has an empty span. */
export interface Slot extends Span {
  terminal: SymbolId;
  /** The input's token that it keeps or replaces. */
  original: Token | undefined;
  before: Interval;
  /** For an inserted bracket that closes a block: the indentation of the line of its own that it takes. */
  ownLine: string | undefined;
}

/** What happens between two slots. */
export interface Interval {
  /** The repair's layout terminals. */
  layout: SymbolId[];
  removed: Token[];
  /** Whether a layout token was written or removed. */
  isRelaid: boolean;
}

export function slotsOf(
  grammar: Grammar,
  snippet: Snippet,
  edits: readonly TokenEdit[],
): { slots: Slot[]; last: Interval } {
  const { tokens } = snippet;
  const slots: Slot[] = [];
  const open: Slot[] = [];
  let interval: Interval = { layout: [], removed: [], isRelaid: false };
  /** The end of all that has been placed or removed. */
  let reached = snippet.text.startsWith('\uFEFF') ? 1 : 0;

  const remove = (token: Token) => {
    interval.isRelaid ||= token.isLayout;
    if (token.isLayout) return;
    interval.removed.push(token);
    reached = token.to;
  };
  /** Writes a terminal in the place of `original`, or else before token `at`. */
  const put = (terminal: SymbolId, at: number, original?: Token) => {
    const isLayout = grammar.terminals[terminal].kind === 'layout';
    if (original && original.terminal !== terminal && (isLayout || original.isLayout)) {
      remove(original);
      original = undefined;
    }
    if (isLayout) {
      interval.layout.push(terminal);
      interval.isRelaid ||= !original;
      return;
    }
    const side = bracketSide(grammar.lexicon, terminal);
    const opener = side < 0 ? open.pop() : undefined;
    const ownLine = opener && !original ? blockIndentation(snippet, opener, reached, at) : undefined;
    const from =
      original?.from ??
      (ownLine === undefined ? insertionPoint(grammar, snippet, edits, at, reached) : lineEnd(snippet, reached, at));
    const slot = { terminal, from, to: original?.to ?? from, original, before: interval, ownLine };
    slots.push(slot);
    if (side > 0) open.push(slot);
    interval = { layout: [], removed: [], isRelaid: false };
    reached = slot.to;
  };

  for (let at = 0, next = 0; at <= tokens.length; at++) {
    for (; edits[next]?.at === at && edits[next].kind === 'insert'; next++) put(edits[next].terminal, at);
    if (at === tokens.length) break;
    const edit = edits[next]?.at === at ? edits[next++] : undefined;
    if (edit?.kind === 'delete') remove(tokens[at]);
    else put(edit?.terminal ?? tokens[at].terminal, at, tokens[at]);
  }
  return { slots, last: interval };
}

/** The first token with text from `at` on. */
function nextWritten({ tokens }: Snippet, at: number): Token | undefined {
  while (tokens[at]?.isLayout) at++;
  return tokens[at];
}

/** Punctuation stays with the token before them. Words, and whatever follows a NEWLINE, go to the token after. */
function insertionPoint(
  grammar: Grammar,
  snippet: Snippet,
  edits: readonly TokenEdit[],
  at: number,
  reached: number,
): number {
  const next = nextWritten(snippet, at);
  const startsLine = at === 0 || snippet.tokens[at - 1].isLayout;
  if (startsLine) return next?.from ?? Math.max(reached, snippet.text.trimEnd().length);
  const last = edits.findLast((edit) => edit.at === at && edit.kind === 'insert');
  const { kind, text = '' } = grammar.terminals[last?.terminal ?? 0];
  const leadsOn = next === snippet.tokens[at] && (kind === 'token' || isWordLike(text));
  return next && leadsOn && /[\r\n]/.test(snippet.text.slice(reached, next.from)) ? next.from : reached;
}

/** The end of the line's last comment, or else `reached`. */
function lineEnd(snippet: Snippet, reached: number, at: number): number {
  const until = nextWritten(snippet, at)?.from ?? snippet.text.length;
  const comment = snippet.skipped.findLast(
    ({ from, to }) => from >= reached && to <= until && !/[\r\n]/.test(snippet.text.slice(reached, to)),
  );
  return comment?.to ?? reached;
}

/** The indentation of the opener's line, if the opener ends that line and the closer is to end another. */
function blockIndentation(snippet: Snippet, opener: Slot, reached: number, at: number): string | undefined {
  const { text, tokens } = snippet;
  const first = opener.original && nextWritten(snippet, tokens.indexOf(opener.original) + 1);
  const next = nextWritten(snippet, at);
  if (!first || first.to > reached || !/[\r\n]/.test(text.slice(opener.to, first.from))) return undefined;
  if (next && !/[\r\n]/.test(text.slice(reached, next.from))) return undefined;
  const lineStart = Math.max(text.lastIndexOf('\n', opener.from), text.lastIndexOf('\r', opener.from)) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, opener.from))?.[0];
}
