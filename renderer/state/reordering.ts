import type { Findings, Region } from '../../core/protocol/index.ts';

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

/** The regions with the selected row or a chosen one stay as they were. `index` is of a row among those of all regions. */
export function regionsAroundKept(
  before: readonly Region[],
  after: readonly Region[],
  index: number,
  chosen: readonly object[],
): { regions: Region[]; index: number } {
  const rowsOf = (regions: readonly Region[]) => regions.flatMap(({ repairs }) => repairs);
  const row = rowsOf(before).at(index);
  const kept = before.filter(({ repairs }) => repairs.some((repair) => repair === row || chosen.includes(repair)));
  const regions = after.map(
    (region) => kept.find(({ diagnostic }) => diagnostic.from === region.diagnostic.from) ?? region,
  );
  return { regions, index: Math.max(row ? rowsOf(regions).indexOf(row) : 0, 0) };
}
