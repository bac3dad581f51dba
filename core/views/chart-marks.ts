/** What a cell holds for one nonterminal in one round. A cell is sent as a string of these. */
export const MARK = {
  absent: '.',
  ruledOut: 'x',
  old: 'o',
  fresh: 'n',
  /** Only where the use of entries was asked for. */
  unusedOld: 'O',
  unusedFresh: 'N',
} as const;

export const isPresent = (mark: string) => mark !== MARK.absent && mark !== MARK.ruledOut;
export const isFresh = (mark: string) => mark === MARK.fresh || mark === MARK.unusedFresh;
export const isUnused = (mark: string) => mark === MARK.unusedOld || mark === MARK.unusedFresh;
