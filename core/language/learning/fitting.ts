// Fits weights and chances to contests, by maximum likelihood. Each weight is drawn toward where it starts.
import { runToEnd, type Work } from '../../base/budget.ts';
import { UNWEIGHTED, type Feature, type Features } from '../../repair/score/features.ts';
import { scoringOf, type Fit, type Weights } from '../../repair/score/fit.ts';
import { listedTerms, totalOf, weighed } from '../../repair/score/score.ts';
import type { Contest } from './contests.ts';

const STEPS = 300;
const RATE = 0.1;

export const short = (value: number) => Number(value.toFixed(3));

/** Climbs from 0 by Adam. `slopesAt` adds the gradient at a point to an array. */
export function* maximized(
  size: number,
  slopesAt: (point: Float64Array, slopes: Float64Array) => void,
): Work<number[]> {
  const [point, mean, square] = [0, 0, 0].map(() => new Float64Array(size));
  for (let step = 1; step <= STEPS; step++) {
    const slopes = new Float64Array(size);
    slopesAt(point, slopes);
    slopes.forEach((slope, at) => {
      mean[at] = 0.9 * mean[at] + 0.1 * slope;
      square[at] = 0.99 * square[at] + 0.01 * slope ** 2;
      const move = mean[at] / (1 - 0.9 ** step) / (Math.sqrt(square[at] / (1 - 0.99 ** step)) + 1e-9);
      point[at] += RATE * Math.min((2 * (STEPS - step)) / STEPS, 1) * move;
    });
    yield;
  }
  return [...point];
}

/** `firmness` is how many cases it takes to move a weight by one usual amount of its feature. */
export function* fitted(start: Fit, contests: readonly Contest[], firmness: number): Work<Fit> {
  const { weights, blind } = scoringOf(start, { evidence: 1, discounts: {} });
  const fit = {
    weights: yield* weightsFor(start.weights, weights, contests, firmness),
    blind: yield* weightsFor(start.blind, blind, contests.map(withoutText), firmness),
    listed: start.listed,
  };
  return { ...fit, listed: listedFor(fit, contests, firmness) };
}

/** As the search sees it: only the edits of tokens and the grammar's habits, which need no reading of characters. */
function withoutText({ weight, candidates }: Contest): Contest {
  const isSeen = (features: Features) => 'edited' in features || 'rewritten' in features || 'gesture' in features;
  const seen = candidates.map((each) => ({ ...each, explanations: each.explanations.filter(isSeen) }));
  return { weight, candidates: seen.filter(({ explanations }) => explanations.length > 0) };
}

/** An explanation, with the features that are fitted as indices. */
interface Row {
  isRight: boolean;
  start: number;
  indices: number[];
  amounts: number[];
}

function* weightsFor(listed: Features, start: Weights, contests: readonly Contest[], firmness: number): Work<Features> {
  const names = (Object.keys(listed) as Feature[]).filter((name) => !UNWEIGHTED.includes(name));
  const winnable = contests.filter(({ candidates }) => candidates.some(({ isRight }) => isRight));
  const units = names.map((name) => usualAmountOf(name, winnable));
  const rowOf = (features: Features, isRight: boolean): Row => {
    const indices = [...names.keys()].filter((index) => features[names[index]]);
    const amounts = indices.map((index) => (features[names[index]] as number) / units[index]);
    return { isRight, start: weighed(features, start), indices, amounts };
  };
  const tables = winnable.map(({ candidates }) =>
    candidates.flatMap(({ explanations, isRight }) => explanations.map((features) => rowOf(features, isRight))),
  );
  // A point is how far each weight is from its start, in log odds for a usual amount.
  const shifts = yield* maximized(names.length, (point, slopes) => {
    point.forEach((shift, at) => (slopes[at] -= firmness * shift));
    tables.forEach((rows, index) => addSlopes(rows, winnable[index].weight, point, slopes));
  });
  return Object.fromEntries(names.map((name, at) => [name, short(start[name] + shifts[at] / units[at])]));
}

/** Of the log of the share that the right explanations have. */
function addSlopes(rows: readonly Row[], weight: number, point: Float64Array, slopes: Float64Array): void {
  const scores = rows.map(({ start, indices, amounts }) => {
    for (let at = 0; at < indices.length; at++) start += amounts[at] * point[indices[at]];
    return start;
  });
  const all = totalOf(scores);
  const right = totalOf(scores.filter((_, at) => rows[at].isRight));
  rows.forEach(({ isRight, indices, amounts }, row) => {
    const error = weight * ((isRight ? Math.exp(scores[row] - right) : 0) - Math.exp(scores[row] - all));
    if (Math.abs(error) > 1e-6) for (let at = 0; at < indices.length; at++) slopes[indices[at]] += error * amounts[at];
  });
}

/** The root mean square of a feature where it occurs, and at least 1. */
function usualAmountOf(name: Feature, contests: readonly Contest[]): number {
  let squares = 0;
  let count = 0;
  for (const { candidates } of contests)
    for (const { explanations } of candidates)
      for (const { [name]: amount } of explanations)
        if (amount) {
          squares += amount ** 2;
          count++;
        }
  return Math.max(Math.sqrt(squares / Math.max(count, 1)), 1);
}

/** What a fit makes of a contest: its first candidate, that one's posterior, and the total of all scores. */
export function outcomeOf({ candidates }: Contest, weights: Weights) {
  const scores = candidates.map(({ explanations }) => totalOf(explanations.map((each) => weighed(each, weights))));
  const first = scores.indexOf(Math.max(...scores));
  const total = totalOf(scores);
  return { ...candidates[first], share: Math.exp(scores[first] - total), total };
}

/** What matters most is the first repair's chance, so the likelihood is that of its being right. */
function listedFor(fit: Fit, contests: readonly Contest[], firmness: number): Fit['listed'] {
  const { weights } = scoringOf(fit, { evidence: 1, discounts: {} });
  const start = [fit.listed.bias, fit.listed.score, fit.listed.steps];
  const rows = contests.map((contest) => {
    const { isRight, share, total, steps } = outcomeOf(contest, weights);
    return { weight: contest.weight, isRight, share, terms: Object.values(listedTerms(total, steps)) };
  });
  const climb = maximized(start.length, (point, slopes) => {
    point.forEach((shift, at) => (slopes[at] -= firmness * shift));
    for (const { weight, terms, isRight, share } of rows) {
      const logOdds = terms.reduce((sum, term, at) => sum + term * (start[at] + point[at]), 0);
      const listed = 1 / (1 + Math.exp(-logOdds));
      const error = (1 - listed) * (isRight ? 1 : (-share * listed) / (1 - share * listed));
      terms.forEach((term, at) => (slopes[at] += weight * error * term));
    }
  });
  const [bias, score, steps] = runToEnd(climb).map((shift, at) => short(start[at] + shift));
  return { bias, score, steps };
}
