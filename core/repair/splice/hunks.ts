import { positionAt, type TextEdit } from '../../base/text.ts';

/** An edit is named by what it does to visible text, so `print x` to `print(x)` is two insertions. */
export type EditKind = 'insert' | 'substitute' | 'delete';

export type Segment = { kind: 'same'; text: string } | { kind: EditKind; removed: string; inserted: string };

/** Whole lines with the edits that touch them. */
export interface Hunk {
  line: number;
  segments: Segment[];
}

export function kindOfEdit(removed: string, inserted: string): EditKind {
  const takes = removed.trim() !== '';
  const gives = inserted.trim() !== '';
  if (takes && gives) return 'substitute';
  return gives || (!takes && inserted.length >= removed.length) ? 'insert' : 'delete';
}

export function hunksOf(text: string, edits: readonly TextEdit[]): Hunk[] {
  const hunks: Hunk[] = [];
  const same = (from: number, to: number) =>
    to > from && hunks[hunks.length - 1].segments.push({ kind: 'same', text: text.slice(from, to) });
  const lineEnd = (offset: number) => offset + text.slice(offset).search(/[\r\n]|$/);
  let shown = 0;
  for (const { from, to, insert } of edits) {
    if (hunks.length === 0 || from > lineEnd(shown)) {
      if (hunks.length > 0) same(shown, lineEnd(shown));
      hunks.push({ line: positionAt(text, from).line, segments: [] });
      for (shown = from; shown > 0 && !'\r\n'.includes(text[shown - 1]);) shown--;
    }
    same(shown, from);
    const removed = text.slice(from, to);
    hunks[hunks.length - 1].segments.push({ kind: kindOfEdit(removed, insert), removed, inserted: insert });
    shown = to;
  }
  if (hunks.length > 0) same(shown, lineEnd(shown));
  return hunks;
}
