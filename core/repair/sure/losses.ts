// What a repair costs: the comments, values and prose that do not come through it as they were typed.
// It is told from the text before and after, so no proposer can hide a loss.
import { misspellingDistance, spellingDistance } from '../../base/spelling.ts';
import { isWordLike, LINE_BREAK, wordsIn, type Span, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import { isQuote, QUOTES } from '../quotes.ts';
import { differencesOf, isSwap, quoteIn, spanOf, tightened, type Difference } from '../differences.ts';
import { changedSpans, piecesIn, type Piece } from './pieces.ts';
import { successionsOf, type Succession } from './successions.ts';

export type Fate = 'dropped' | 'changed' | 'quoted' | 'commented';

export interface Loss extends Succession {
  fate: Fate;
}

export function lossesOf(grammar: Grammar, before: Snippet, after: Snippet, edits: readonly TextEdit[]): Loss[] {
  const differences = differencesOf(before.text, edits);
  if (differences.every((each) => isRule(before.text, each))) return [];
  const spans = changedSpans(before, after, spanOf(edits));
  const old = piecesIn(grammar, before, spans.before);
  const fresh = piecesIn(grammar, after, spans.after);
  const wasMisread = differences.length === 1 && mendsQuote(differences[0], old, fresh);
  // Where a grammar has only fixed texts, as a textbook's has, its words are mere symbols.
  const hasValues = grammar.terminals.some(({ kind }) => kind === 'token');
  return successionsOf(old, fresh, tightened(before.text, edits), differences).flatMap((succession) => {
    const counts = succession.piece.role === 'comment' || (hasValues && !wasMisread);
    const fate = counts ? fateOf(succession, before.text) : undefined;
    return fate ? { ...succession, fate } : [];
  });
}

/** Three or more of one sign, with at most a tag, only set a text off, as the fence round a block of code does. */
function isRule(text: string, { from, to, added }: Difference): boolean {
  return added === '' && /^([^\w\s.'"])\1{2,}[a-z]*$/i.test(text.slice(from, to).trim());
}

/** One slip of a quote makes the lexer misread the rest of its line. To undo that loses no value, unless the quote was content. */
function mendsQuote(difference: Difference, old: readonly Piece[], fresh: readonly Piece[]): boolean {
  const quote = quoteIn(difference);
  if (quote === undefined) return false;
  const at = difference.from + Math.max(difference.insert.indexOf(quote), 0);
  const isContent = fresh.some((piece) => piece.role !== 'sign' && isInside(bodyOf(piece), at));
  return !isContent && ![...old, ...fresh].some(({ text }) => LINE_BREAK.test(text));
}

function isInside({ from, to }: Span, at: number): boolean {
  return from < at && at < to;
}

const OPENING = new RegExp(`^[^${QUOTES}]*[${QUOTES}]+`);

/** Of a string, what is between its quotes. */
function bodyOf(piece: Piece): Span & { text: string } {
  if (piece.role !== 'string') return piece;
  const start = OPENING.exec(piece.text)?.[0].length ?? 0;
  let end = piece.text.length;
  while (end > start && QUOTES.includes(piece.text[end - 1])) end--;
  return { from: piece.from + start, to: piece.from + end, text: piece.text.slice(start, end) };
}

/** Undefined if nothing of what it said is lost. */
function fateOf(succession: Succession, text: string): Fate | undefined {
  const { piece, heirs, differences } = succession;
  const { role } = piece;
  const isOverwritten = differences.some(({ from, to }) => from <= piece.from && piece.to <= to);
  const isSwapped =
    role === 'unknown' && heirs.length > 0 && heirs.every((heir) => heir.role === 'sign') && differences.some(isSwap);
  if (isSwapped || isRespelt(piece, heirs)) return undefined;
  if (heirs.length === 0 || (isOverwritten && !keepsContent(piece, heirs))) {
    if (role === 'sign' || isStray(succession, text)) return undefined;
    return heirs.length > 0 && role === 'unknown' && contentOf([piece]) === '' ? 'changed' : 'dropped';
  }
  if (role === 'comment') return 'changed';
  if (heirs.some((heir) => heir.role === 'comment')) return 'commented';
  if (role === 'string') return heirs.some((heir) => isRequoted(piece, heir)) ? undefined : 'changed';
  if (heirs.some((heir) => heir.role === 'string')) return 'quoted';
  return isRecut(succession) ? undefined : 'changed';
}

function contentOf(pieces: readonly Piece[]): string {
  return pieces.flatMap(({ text }) => wordsIn(text)).join('');
}

function keepsContent(piece: Piece, heirs: readonly Piece[]): boolean {
  const content = contentOf([piece]).toLowerCase();
  if (content === '') return heirs.some(({ role, text }) => role !== 'sign' && text.includes(piece.text));
  const written = contentOf(heirs).toLowerCase();
  return written.includes(content) || misspellingDistance(content, written) !== undefined;
}

/** A keyword with a letter lost, doubled or swapped, or in the wrong case. With a wrong letter it may be another word. */
function isRespelt({ role, text }: Piece, heirs: readonly Piece[]): boolean {
  if (role !== 'name' || heirs.length !== 1 || heirs[0].role !== 'keyword') return false;
  const typed = text.toLowerCase();
  const meant = heirs[0].text.toLowerCase();
  const hasWrongLetter = typed.length === meant.length && [...typed].sort().join() !== [...meant].sort().join();
  return Math.abs(typed.length - meant.length) <= 1 && !hasWrongLetter && spellingDistance(typed, meant) <= 1;
}

/** A sign of the keyboard that the language has no use for. Beside a name, a number or a string it may be a part of that, as in `5%`. */
function isStray({ piece, differences }: Succession, text: string): boolean {
  const isAlone = differences.every(({ removed }) => removed.length <= 1);
  if (piece.role !== 'unknown' || !/^[!-~]$/.test(piece.text) || !isAlone) return false;
  const before = text.slice(Math.max(piece.from - 2, 0), piece.from).trimEnd();
  const after = text.slice(piece.to, piece.to + 2).trimStart();
  return ![before.slice(-1), after.slice(0, 1)].some((beside) => isWordLike(beside) || isQuote(beside));
}

function isRequoted(piece: Piece, heir: Piece): boolean {
  const prefixOf = ({ text }: Piece) => wordsIn(OPENING.exec(text)?.[0] ?? '').join('');
  return heir.role === 'string' && prefixOf(piece) === prefixOf(heir) && bodyOf(piece).text === bodyOf(heir).text;
}

/** Signs that make other signs, or words that are split or joined and keep their letters. */
function isRecut({ piece, heirs, differences }: Succession): boolean {
  const isCode = ({ role, pattern }: Piece) =>
    role === 'sign' ||
    role === 'keyword' ||
    (role === 'name' && (piece.pattern ?? pattern) === (pattern ?? piece.pattern));
  const keepsLetters = ({ removed, added }: Difference) => wordsIn(removed).join('') === wordsIn(added).join('');
  if (piece.role === 'sign' || piece.role === 'unknown') return heirs.every(({ role }) => role === 'sign');
  return [piece, ...heirs].every(isCode) && differences.every(keepsLetters);
}
