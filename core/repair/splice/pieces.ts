// A repaired text is a list of pieces, each copied from the input or new. The edits follow from that.
import type { Change } from '../../base/edits.ts';

export interface Piece {
  kind: 'token' | 'placeholder' | 'blank' | 'break' | 'comment' | 'removed';
  text: string;
  /** Its offset in the input, or `NEW`. Those that have one ascend. */
  from: number;
}

export const NEW = -1;

export function newPiece(kind: Piece['kind'], text: string): Piece {
  return { kind, text, from: NEW };
}

/** A piece with other text, of which the start is kept if it only grows or shrinks at the end. */
export function rewritten(piece: Piece, text: string): Piece[] {
  if (piece.text.startsWith(text)) return [{ ...piece, text }];
  return text.startsWith(piece.text)
    ? [piece, newPiece(piece.kind, text.slice(piece.text.length))]
    : [newPiece(piece.kind, text)];
}

export function assemble(pieces: readonly Piece[], inputLength: number): Change & { text: string } {
  const spliced: ReturnType<typeof assemble> = { text: '', edits: [], placeholders: [] };
  let copied = 0;
  let insert = '';
  const editUpTo = (to: number) => {
    if (to > copied || insert !== '') spliced.edits.push({ from: copied, to, insert });
    insert = '';
  };
  for (const { kind, text, from } of pieces) {
    if (text === '') continue;
    if (kind === 'placeholder')
      spliced.placeholders.push({ from: spliced.text.length, to: spliced.text.length + text.length });
    spliced.text += text;
    if (from === NEW) insert += text;
    else {
      editUpTo(from);
      copied = from + text.length;
    }
  }
  editUpTo(inputLength);
  return spliced;
}
