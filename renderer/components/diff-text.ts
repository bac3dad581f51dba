// How the text of a diff is shown: blanks made visible where they are the edit, and long lines cut.
import type { Segment } from '../../core/protocol/index.ts';

/** An edit as it is drawn. The blanks that only set a token off stand outside the marks. */
export interface ShownEdit {
  before: string;
  removed: string;
  inserted: string;
  after: string;
}

export function shownEdit(removed: string, inserted: string): ShownEdit {
  if ((removed + inserted).trim() === '')
    return { before: '', removed: spelledOut(removed), inserted: spelledOut(inserted), after: '' };
  const [, before, , after] = /^(\s*)([^]*?)(\s*)$/.exec(inserted.trim() === '' ? removed : inserted) ?? [];
  return { before, removed: removed.trim(), inserted: inserted.trim(), after };
}

function spelledOut(blanks: string): string {
  return blanks
    .replaceAll('\t', '⇥')
    .replace(/[^\S\n]/g, '·')
    .replaceAll('\n', '↵\n');
}

/** Keeps `context` characters of unchanged text on each side of an edit. */
export function shortened(segments: readonly Segment[], context: number): Segment[] {
  return segments.map((segment, index) => {
    if (segment.kind !== 'same') return segment;
    const characters = [...(index === 0 ? segment.text.trimStart() : segment.text)];
    const head = index === 0 ? [] : characters.slice(0, context);
    const tail = index === segments.length - 1 ? [] : characters.slice(-context);
    const isLong = head.length + tail.length < characters.length - 1;
    return { kind: 'same', text: (isLong ? [...head, '…', ...tail] : characters).join('') };
  });
}
