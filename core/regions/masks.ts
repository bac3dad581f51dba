// To get past a region with no repair, whole lines are hidden from the parser.
import type { Work } from '../base/budget.ts';
import { linesOf, type TextEdit } from '../base/text.ts';
import type { IncrementalRecognizer } from '../language/incremental-recognizer.ts';
import { errorOffsetOf, type Pass } from '../language/verdict.ts';
import { applied, type Revision } from '../splicing/edits.ts';

/** How many lines before and after the error's own are hidden, in the order of trying. */
const EXTENTS = [0, 1, 2, 3, 5, 8].flatMap((after) => [0, 1].map((before) => [before, after]));
/** The parser has to take this many characters after a mask, or the trouble has only moved. */
const CLEARANCE = 30;

/** Undefined if no few lines will do. */
export function* maskFor(
  draft: Revision,
  recognizer: IncrementalRecognizer,
  failed: Pass,
): Work<TextEdit[] | undefined> {
  const { text } = draft;
  const lines = linesOf(text);
  const errorLine = lines.findLastIndex(({ from }) => from <= errorOffsetOf(failed));
  const depthOf = (line: number) => text.slice(lines[line].from, lines[line].to).search(/\S/);
  // A block goes with its heading.
  const blockEnd = lines.findIndex(
    (_, line) => line > errorLine && depthOf(line) >= 0 && depthOf(line) <= depthOf(errorLine),
  );
  const block = (blockEnd < 0 ? lines.length : blockEnd) - errorLine - 1;
  for (const [before, after] of [...EXTENTS, [0, block], [0, block + 1]]) {
    const to = lines.at(errorLine + after + 1)?.from ?? text.length;
    const mask = { from: lines[Math.max(errorLine - before, 0)].from, to, insert: '' };
    if (mask.from === mask.to || draft.clashes(mask)) continue;
    const pass = yield* recognizer.read(applied(text, [mask]));
    if (pass.valid || errorOffsetOf(pass) > mask.from + CLEARANCE) return [mask];
  }
  return undefined;
}
