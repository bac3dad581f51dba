import type { TextEdit } from '../../core/base/text.ts';
import type { Region } from '../../core/repair/regions/fixer.ts';
import type { Findings } from '../../core/protocol/protocol.ts';

type Row = Findings['suggestions'][number];

/** The new order, with one row left where it stands. If the new list lacks it, it takes the place of the last. */
export function aroundKept(list: readonly Row[], kept: Row, index: number, top: number): Row[] {
  const isKept = ({ tokens }: Row) => tokens.join('\0') === kept.tokens.join('\0');
  const { chance, score, parts } = list.find(isKept) ?? kept;
  return list
    .filter((each) => !isKept(each))
    .toSpliced(index, 0, { ...kept, chance, score, parts })
    .slice(0, Math.max(top, index + 1));
}

/** The region that the user is in stays as it was. `index` is of a row among those of all regions. */
export function regionsAroundKept(
  before: readonly Region[],
  after: { regions: Region[]; edits: TextEdit[] },
  index: number,
): typeof after & { index: number } {
  const rowsOf = (regions: readonly Region[]) => regions.flatMap(({ repairs }) => repairs);
  const row = rowsOf(before).at(index);
  const kept = before.find(({ repairs }) => row && repairs.includes(row));
  const regions = after.regions.map((region) => (region.diagnostic.from === kept?.diagnostic.from ? kept : region));
  const edits = regions.flatMap(({ repairs }) => repairs.at(0)?.edits ?? []).sort((a, b) => a.from - b.from);
  return { regions, edits, index: Math.max(row ? rowsOf(regions).indexOf(row) : 0, 0) };
}
