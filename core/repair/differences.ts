// Edits, as the keys that a person would have had to miss. Only the two texts count, and not who proposed the edits.
import { applied } from '../base/edits.ts';
import { sharedEnds, type TextEdit } from '../base/text.ts';
import { isQuote } from './quotes.ts';

/** One place where two texts differ. */
export interface Difference extends TextEdit {
  /** The characters that go and those that come, blanks aside. */
  removed: string;
  added: string;
}

/** The two halves of a swap are at most this many characters apart, with a blank. */
const SAME_PLACE = 2;

/** Each edit, without what it writes back as it was. */
export function tightened(text: string, edits: readonly TextEdit[]): TextEdit[] {
  return edits.map((edit) => differenceOf(text, [edit]));
}

/** Edits that nearly touch are joined, and each is cut down to what really differs. */
export function differencesOf(text: string, edits: readonly TextEdit[]): Difference[] {
  const places: TextEdit[][] = [];
  edits.forEach((edit, at) => {
    if (at > 0 && edit.from - edits[at - 1].to <= SAME_PLACE) places[places.length - 1].push(edit);
    else places.push([edit]);
  });
  return places.map((own) => differenceOf(text, own)).filter(({ from, to, insert }) => from < to || insert !== '');
}

function differenceOf(text: string, edits: readonly TextEdit[]): Difference {
  const start = edits[0].from;
  const typed = text.slice(start, edits[edits.length - 1].to);
  const written = applied(
    typed,
    edits.map(({ from, to, insert }) => ({ from: from - start, to: to - start, insert })),
  );
  const exact = trimmed(typed, written);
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
