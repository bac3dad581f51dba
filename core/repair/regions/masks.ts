// To get past a region with no repair, whole lines are hidden from the parser.
import type { Work } from '../../base/budget.ts';
import { linesOf, type TextEdit } from '../../base/text.ts';
import { applied, type Revision } from '../../base/edits.ts';
import type { Reader } from './reader.ts';

/** How many lines before and after the error's own are hidden, in the order of trying. */
const EXTENTS = [0, 1, 2, 3, 5, 8].flatMap((after) => [0, 1].map((before) => [before, after]));
/** The parser has to take this many characters after a mask, or the trouble has only moved. */
const CLEARANCE = 30;
/** In characters, on each side of the error. */
const REACH = 50_000;

/** Undefined if no few lines will do. */
export function* maskFor(draft: Revision, reader: Reader, errorOffset: number): Work<TextEdit[] | undefined> {
  const { text } = draft;
  const start = Math.max(errorOffset - REACH, 0);
  const lines = linesOf(text.slice(start, errorOffset + REACH)).map(({ from, to }) => ({
    from: start + from,
    to: start + to,
  }));
  const errorLine = lines.findLastIndex(({ from }) => from <= errorOffset);
  const depthOf = (line: number) => text.slice(lines[line].from, lines[line].to).search(/\S/);
  // A block goes with its heading.
  const blockEnd = lines.findIndex(
    (_, line) => line > errorLine && depthOf(line) >= 0 && depthOf(line) <= depthOf(errorLine),
  );
  const block = (blockEnd < 0 ? lines.length : blockEnd) - errorLine - 1;
  for (const [before, after] of [...EXTENTS, [0, block], [0, block + 1]]) {
    const to = lines.at(errorLine + after + 1)?.from ?? lines[lines.length - 1].to;
    const mask = { from: lines[Math.max(errorLine - before, 0)].from, to, insert: '' };
    if (mask.from === mask.to || draft.clashes(mask)) continue;
    const window = yield* reader.read(applied(text, [mask]));
    if (window.shortfall < 0 || (yield* reader.errorOffsetIn(window)) > mask.from + CLEARANCE) return [mask];
  }
  return undefined;
}
