// Edits, as the keys that a person would have had to miss. Only the two texts count, and not who proposed the edits.
import { sharedEnds, type Span, type TextEdit } from '../base/text.ts';
import type { Snippet, Token } from '../lexer/token.ts';
import { isQuote } from './quotes.ts';

/** One place where two texts differ. */
export interface Difference extends TextEdit {
  /** The characters that go and those that come, blanks aside. */
  removed: string;
  added: string;
}

/** The two halves of a swap are at most this many characters apart, with a blank. */
const SAME_PLACE = 2;

export function spanOf(edits: readonly TextEdit[]): Span {
  return { from: edits[0].from, to: edits[edits.length - 1].to };
}

/** How many tokens two texts share before the span that was edited, and after it. */
export function changedTokens(before: Snippet, after: Snippet, edited: Span): { head: number; tail: number } {
  const growth = after.text.length - before.text.length;
  const isSame = (old: Token, token: Token, shift: number) =>
    old.terminal === token.terminal && old.from + shift === token.from && old.to + shift === token.to;
  const shortest = Math.min(before.tokens.length, after.tokens.length);
  let head = 0;
  while (head < shortest && before.tokens[head].to <= edited.from && isSame(before.tokens[head], after.tokens[head], 0))
    head++;
  let tail = 0;
  for (; head + tail < shortest; tail++) {
    const old = before.tokens[before.tokens.length - 1 - tail];
    if (old.from < edited.to || !isSame(old, after.tokens[after.tokens.length - 1 - tail], growth)) break;
  }
  return { head, tail };
}

/** Each edit, without what it writes back as it was. */
export function tightened(text: string, edits: readonly TextEdit[]): TextEdit[] {
  return edits.map((edit) => differenceOf(text, edit));
}

/** Edits that nearly touch are joined, and each is cut down to what really differs. */
export function differencesOf(text: string, edits: readonly TextEdit[]): Difference[] {
  const differences = joined(text, edits, SAME_PLACE).map((edit) => differenceOf(text, edit));
  return differences.filter(({ from, to, insert }) => from < to || insert !== '');
}

/** Edits that are at most so many characters apart become one, which writes what is between them again. */
export function joined(text: string, edits: readonly TextEdit[], gap: number): TextEdit[] {
  const all: TextEdit[] = [];
  for (const { from, to, insert } of edits) {
    const last = all.at(-1);
    if (!last || from - last.to > gap) all.push({ from, to, insert });
    else {
      last.insert += text.slice(last.to, from) + insert;
      last.to = to;
    }
  }
  return all;
}

function differenceOf(text: string, { from: start, to, insert }: TextEdit): Difference {
  const exact = trimmed(text.slice(start, to), insert);
  const visible = trimmed(withoutBlanks(exact.removed), withoutBlanks(exact.added));
  const from = start + exact.head;
  return { from, to: from + exact.removed.length, insert: exact.added, removed: visible.removed, added: visible.added };
}

function trimmed(before: string, after: string): { head: number; removed: string; added: string } {
  const [head, tail] = sharedEnds(before, after);
  return { head, removed: before.slice(head, before.length - tail), added: after.slice(head, after.length - tail) };
}

export function withoutBlanks(text: string): string {
  return text.replace(/[\s\p{Cf}]/gu, '');
}

/** A character that was lost, stray, wrong or swapped with the next. Any change of the blanks at one place is one too. */
export function isKeystroke(difference: Difference): boolean {
  return isSwap(difference) || (difference.removed.length <= 1 && difference.added.length <= 1);
}

export function isSwap({ removed, added }: Difference): boolean {
  return removed.length === 2 && added === removed[1] + removed[0];
}

/** The quote that a keystroke adds, moves or removes. */
export function quoteIn(difference: Difference): string | undefined {
  const { removed, added } = difference;
  // A quote that takes the place of something else is two slips.
  const isPure = removed.length !== 1 || added.length !== 1 || (isQuote(removed) && isQuote(added));
  return isKeystroke(difference) && isPure ? [...added, ...removed].find(isQuote) : undefined;
}
