import type { TextEdit } from '../base/text.ts';
import { rounded, type Suggestion } from '../language/suggestions.ts';
import type { Parts } from '../ranking/ranker.ts';

/** A suggestion without its whole text. Its placeholders are spans of the text that its edits alone give. */
export type RegionRepair = Omit<Suggestion, 'text' | 'tokens'>;

export function withParts(repair: RegionRepair, amounts: Parts): RegionRepair {
  const added = Object.entries(amounts).flatMap(([part, amount]) => (amount ? [[part, rounded(amount)] as const] : []));
  const score = rounded(added.reduce((sum, [, amount]) => sum + amount, repair.score));
  return { ...repair, score, parts: { ...repair.parts, ...Object.fromEntries(added) } };
}

/** The same repair, with its edits at other offsets. Its placeholders go with them. */
export function movedTo(repair: RegionRepair, edits: TextEdit[]): RegionRepair {
  let growth = 0;
  const starts = repair.edits.map(({ from, to, insert }) => {
    const start = from + growth;
    growth += insert.length - (to - from);
    return start;
  });
  const placeholders = repair.placeholders.map(({ from, to }) => {
    const index = Math.max(
      starts.findLastIndex((start) => start <= from),
      0,
    );
    const shift = edits[index].from - repair.edits[index].from;
    return { from: from + shift, to: to + shift };
  });
  return { ...repair, edits, placeholders };
}
