import type { Findings } from '../../core/service/protocol.ts';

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
