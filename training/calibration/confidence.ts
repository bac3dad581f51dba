/** What became of one broken text. */
export interface Answer {
  isRight: boolean;
  sure: boolean;
  chance: number;
  weight?: number;
}

export const CONFIDENCE_COLUMNS = ['right', 'sure', 'right if sure', 'chance error'];

/** The chance error is how far the stated chances are from the shares that were right, in ten bins. */
export function confidenceOf(answers: readonly Answer[]): string[] {
  const total = (some: readonly Answer[]) => some.reduce((sum, { weight = 1 }) => sum + weight, 0);
  const right = (some: readonly Answer[]) => total(some.filter(({ isRight }) => isRight)) / total(some);
  const sure = answers.filter((each) => each.sure);
  const bins = new Array<number>(10).fill(0);
  for (const { chance, isRight, weight = 1 } of answers)
    bins[Math.min(Math.floor(10 * chance), 9)] += weight * (chance - Number(isRight));
  const error = bins.reduce((sum, each) => sum + Math.abs(each), 0) / total(answers);
  return [right(answers), total(sure) / total(answers), right(sure), error].map((share) =>
    Number.isNaN(share) ? '' : share.toFixed(3),
  );
}
