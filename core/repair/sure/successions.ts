// Follows each piece of a text through a repair, in time that is linear in the pieces and the edits.
import { getOrAdd } from '../../base/collections.ts';
import { offsetMapper } from '../../base/edits.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import type { Difference } from '../differences.ts';
import type { Piece } from './pieces.ts';

/** A piece that is not there afterwards, and the new pieces that stand where it stood. */
export interface Succession {
  piece: Piece;
  heirs: Piece[];
  /** Those that touch it. */
  differences: Difference[];
}

export function successionsOf(
  old: readonly Piece[],
  fresh: readonly Piece[],
  edits: readonly TextEdit[],
  differences: readonly Difference[],
): Succession[] {
  const startOf = offsetMapper(edits, 'from');
  const endOf = offsetMapper(edits, 'to');
  const placed = old.map((piece) => ({ piece, from: startOf(piece.from), to: endOf(piece.to) }));

  const unclaimed = new Map(fresh.map((piece) => [piece.from, piece]));
  const unmatched = (some: typeof placed, twinOf: (each: (typeof placed)[number]) => Piece | undefined) => {
    const left: typeof placed = [];
    for (const each of some) {
      const twin = twinOf(each);
      if (twin && isSame(each.piece, twin)) unclaimed.delete(twin.from);
      else left.push(each);
    }
    return left;
  };
  const displaced = unmatched(placed, ({ from }) => unclaimed.get(from));
  const byText = new Map<string, Piece[]>();
  for (const piece of unclaimed.values()) getOrAdd(byText, piece.text, () => []).push(piece);
  // A piece that has only moved is not lost.
  const lost = unmatched(displaced, ({ piece }) => byText.get(piece.text)?.pop());

  const heirsAt = spansMeeting([...unclaimed.values()]);
  const differencesAt = spansMeeting(differences);
  return lost.map(({ piece, from, to }) => ({
    piece,
    heirs: heirsAt({ from, to }).filter((heir) => Math.max(from, heir.from) < Math.min(to, heir.to)),
    differences: differencesAt(piece),
  }));
}

/** Gives those that overlap or touch a span. It is asked in ascending order, and takes one pass. */
function spansMeeting<Item extends Span>(items: readonly Item[]): (span: Span) => Item[] {
  let first = 0;
  return ({ from, to }) => {
    while (first < items.length && items[first].to < from) first++;
    let end = first;
    while (end < items.length && items[end].from <= to) end++;
    return items.slice(first, end);
  };
}

function isSame(piece: Piece, other: Piece): boolean {
  if (other.text !== piece.text || (other.role === 'comment') !== (piece.role === 'comment')) return false;
  return piece.pattern === undefined || other.pattern === undefined || piece.pattern === other.pattern;
}
