// A text with the changes made to it so far, and the way back to the original's offsets.
import type { TextEdit } from '../base/text.ts';
import { applied } from '../splicing/edits.ts';

interface Change extends TextEdit {
  /** It only hides a region with no repair, so that the parser gets to the next. */
  isMask: boolean;
  /** Where its insert starts in the draft. */
  at: number;
}

export class Draft {
  text: string;
  private changes: Change[] = [];

  constructor(readonly original: string) {
    this.text = original;
  }

  /** Ascending and disjoint, with no masks. */
  get edits(): TextEdit[] {
    const edits: TextEdit[] = [];
    for (const { from, to, insert, isMask } of this.changes) {
      const last = edits.at(-1);
      if (isMask) continue;
      if (last?.to === from) Object.assign(last, { to, insert: last.insert + insert });
      else edits.push({ from, to, insert });
    }
    return edits;
  }

  /** An offset inside what a change wrote gives the start of that change. */
  offsetInOriginal(offset: number): number {
    const change = this.changes[this.countBefore(offset) - 1];
    if (!change) return offset;
    const beyond = offset - change.at - change.insert.length;
    return beyond < 0 ? change.from : change.to + beyond;
  }

  /** Undefined if one of the edits would undo a part of an earlier change. */
  inOriginal(edits: readonly TextEdit[]): TextEdit[] | undefined {
    const moved = edits.map(({ from, to, insert }) => {
      const start = this.offsetInOriginal(from);
      return { from: start, to: start + to - from, insert };
    });
    return edits.some((edit) => this.clashes(edit)) ? undefined : moved;
  }

  clashes({ from, to }: TextEdit): boolean {
    const count = this.countBefore(from);
    const [before, after] = [this.changes[count - 1], this.changes.at(count)];
    return (before && from < before.at + before.insert.length) || (after !== undefined && after.at < to);
  }

  /** The edits are of the present text, and must not clash. */
  apply(edits: readonly TextEdit[], { isMask = false } = {}): void {
    const moved = this.inOriginal(edits) ?? [];
    const added = moved.map((edit, index) => ({ ...edit, isMask, at: edits[index].from }));
    this.changes = [...this.changes, ...added].sort((a, b) => a.at - b.at);
    let growth = 0;
    for (const change of this.changes) {
      change.at = change.from + growth;
      growth += change.insert.length - (change.to - change.from);
    }
    this.text = applied(this.text, edits);
  }

  /** How many changes start at or before an offset of the draft. */
  private countBefore(offset: number): number {
    let [low, high] = [0, this.changes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.changes[middle].at <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
