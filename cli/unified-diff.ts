import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import type { TextEdit } from '../core/base/text.ts';
import { applied } from '../core/base/edits.ts';
import { paintFor, printable } from './terminal.ts';

const COLOURS = { '+': 'green', '-': 'red', '@': 'cyan' } as const;
const CONTEXT = 3;
/** In lines on each side of an edit. A diff may move a change along lines that are alike. */
const REACH = 20;

/** For a terminal it is coloured and made safe. For a pipe it keeps every character, so that `patch` can apply it. */
export function unifiedDiff(
  name: string,
  text: string,
  edits: readonly TextEdit[],
  stream: NodeJS.WriteStream,
): string[] {
  let passed = 0;
  let line = 0;
  let growth = 0;
  const hunks = stretchesOf(text, edits).flatMap(({ from, to, own }) => {
    const before = text.slice(from, to);
    const after = applied(
      before,
      own.map((edit) => ({ ...edit, from: edit.from - from, to: edit.to - from })),
    );
    line = line + lineEndsIn(text.slice(passed, from));
    passed = from;
    const found = structuredPatch(name, name, before, after, undefined, undefined, { context: CONTEXT }).hunks;
    const moved = found.map((hunk) => ({
      ...hunk,
      oldStart: hunk.oldStart + line,
      newStart: hunk.newStart + line + growth,
    }));
    growth += lineEndsIn(after) - lineEndsIn(before);
    return moved;
  });
  if (hunks.length === 0) return [];
  const names = { oldFileName: name, newFileName: name, oldHeader: undefined, newHeader: undefined };
  const patch = formatPatch({ ...names, hunks }, FILE_HEADERS_ONLY);
  if (!stream.isTTY) return [patch];
  const paint = paintFor(stream);
  return printable(patch)
    .split(/(?<=\n)/)
    .map((each) => (each[0] in COLOURS ? paint(COLOURS[each[0] as keyof typeof COLOURS], each) : each));
}

/** Only the lines round the edits are compared, since a file may have millions. */
function stretchesOf(text: string, edits: readonly TextEdit[]): { from: number; to: number; own: TextEdit[] }[] {
  const stretches: ReturnType<typeof stretchesOf> = [];
  for (const edit of edits) {
    let { from, to } = edit;
    for (let count = 0; count < REACH; count++) {
      from = from > 1 ? text.lastIndexOf('\n', from - 2) + 1 : 0;
      to = text.indexOf('\n', to) + 1 || text.length;
    }
    const last = stretches.at(-1);
    if (last && from <= last.to) last.to = (last.own.push(edit), to);
    else stretches.push({ from, to, own: [edit] });
  }
  return stretches;
}

function lineEndsIn(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0;) count++;
  return count;
}
