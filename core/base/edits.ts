// The one place that composes edits and maps offsets through them. Edits are always ascending and disjoint.
import { ChangeSet } from '@codemirror/state';
import type { Span, TextEdit } from './text.ts';

/** Edits of a text, and where the text that they give has a sample for a person to replace. */
export interface Change {
  edits: TextEdit[];
  placeholders: Span[];
}

export function applied(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let copied = 0;
  for (const { from, to, insert } of edits) {
    result = result + text.slice(copied, from) + insert;
    copied = to;
  }
  return result + text.slice(copied);
}

/** Maps ascending offsets through edits, in one pass. An offset inside an edit goes to that end of what it writes. */
export function offsetMapper(edits: readonly TextEdit[], end: 'from' | 'to'): (offset: number) => number {
  let next = 0;
  let shift = 0;
  const isPassed = ({ from, to }: Span, offset: number) => to <= offset && (from < offset || end === 'from');
  return (offset) => {
    for (; next < edits.length && isPassed(edits[next], offset); next++)
      shift += edits[next].insert.length - (edits[next].to - edits[next].from);
    const around = edits.at(next);
    if (!around || offset <= around.from) return offset + shift;
    return around.from + shift + (end === 'to' ? around.insert.length : 0);
  };
}

/** A text after some edits, and the way between its offsets and the original's. */
export class Revision {
  private constructor(
    readonly original: string,
    private readonly changes: ChangeSet,
    private revised?: string,
  ) {}

  get text(): string {
    return (this.revised ??= applied(this.original, this.edits));
  }

  static of(original: string, edits: readonly TextEdit[] = []): Revision {
    return new Revision(original, changeSetOf(edits, original.length));
  }

  /** Of the original. Edits that touch are joined. */
  get edits(): TextEdit[] {
    return editsOf(this.changes);
  }

  /** With more edits, which are of the revised text. */
  with(edits: readonly TextEdit[]): Revision {
    const { original, changes, revised } = this;
    const composed = changes.compose(changeSetOf(edits, changes.newLength));
    return new Revision(original, composed, revised === undefined ? undefined : applied(revised, edits));
  }

  /** Text that is inserted at the offset comes before it. */
  offsetInText(offset: number): number {
    return this.changes.mapPos(offset, 1);
  }

  /** An offset at the end of what an edit wrote gives the end of what it replaced. */
  offsetInOriginal(offset: number): number {
    return this.changes.invertedDesc.mapPos(offset, 1);
  }

  /** Whether an edit of the revised text would change what the revision wrote, or span what it removed. */
  clashes({ from, to }: Span): boolean {
    let clashes = false;
    this.changes.iterChangedRanges((_from, _to, start, end) => (clashes ||= start <= from ? from < end : start < to));
    return clashes;
  }

  /** A change of the revised text, made to the original in its place. None of its edits may clash. */
  rebased({ edits, placeholders }: Change): Change {
    const own = changeSetOf(edits, this.changes.newLength);
    const back = this.changes.invertedDesc;
    const after = back.mapDesc(own, true);
    return {
      edits: editsOf(own.map(back)),
      placeholders: placeholders.map(({ from, to }) => ({ from: after.mapPos(from, 1), to: after.mapPos(to, -1) })),
    };
  }
}

/** CodeMirror would make every line end one character long, unless it is told to split at `\n` alone. */
function changeSetOf(edits: readonly TextEdit[], length: number): ChangeSet {
  return ChangeSet.of(edits, length, '\n');
}

function editsOf(changes: ChangeSet): TextEdit[] {
  const edits: TextEdit[] = [];
  changes.iterChanges((from, to, _from, _to, inserted) => edits.push({ from, to, insert: inserted.toString() }));
  return edits;
}
