// To get past a region with no repair, whole lines are hidden from the parser.
import type { Work } from '../base/budget.ts';
import { linesOf, type TextEdit } from '../base/text.ts';
import { applied } from '../splicing/edits.ts';
import type { Draft } from './draft.ts';
import type { Pass, Reader } from './reader.ts';

/** How many lines before and after the stop's own are hidden, in the order of trying. */
const EXTENTS = [0, 1, 2, 3, 5, 8].flatMap((after) => [0, 1].map((before) => [before, after]));
/** The parser has to take this many characters after a mask, or the trouble has only moved. */
const CLEARANCE = 30;

/** Undefined if no few lines will do. */
export function* maskFor(draft: Draft, reader: Reader, { unread }: Pass): Work<TextEdit | undefined> {
  const { text } = draft;
  const lines = linesOf(text);
  const stop = lines.findLastIndex(({ from }) => from <= text.length - unread);
  const depthOf = (line: number) => text.slice(lines[line].from, lines[line].to).search(/\S/);
  // A block goes with its heading.
  const blockEnd = lines.findIndex((_, line) => line > stop && depthOf(line) >= 0 && depthOf(line) <= depthOf(stop));
  const block = (blockEnd < 0 ? lines.length : blockEnd) - stop - 1;
  for (const [before, after] of [...EXTENTS, [0, block], [0, block + 1]]) {
    const to = lines.at(stop + after + 1)?.from ?? text.length;
    const mask = { from: lines[Math.max(stop - before, 0)].from, to, insert: '' };
    if (mask.from === mask.to || draft.clashes(mask)) continue;
    const pass = yield* reader.read(applied(text, [mask]));
    if (pass.valid || pass.unread < text.length - to - CLEARANCE) return mask;
  }
  return undefined;
}
