// Fits a ranker's weights and chances to contests, by maximum likelihood.
import type { Fit } from '../../core/repair/score/fitted.ts';
import { chancesAmong, listedTerms, scoreOf } from '../../core/repair/score/score.ts';
import { candidatesOf, type Contest } from './contests.ts';
import { KEYSTROKE_KIND } from './keystroke-cases.ts';

const STEPS = 400;
const RATE = 0.05;
/** Keeps the weight of a rare feature from running away. */
const SHRINKAGE = 0.05;

const dot = (one: readonly number[], other: readonly number[]) =>
  one.reduce((sum, each, at) => sum + each * other[at], 0);
const sum = (amounts: readonly number[]) => amounts.reduce((total, each) => total + each, 0);
export const short = (value: number) => Number(value.toFixed(3));

/** Climbs by Adam. `slopesAt` adds the gradient at a point to an array. */
export function maximize(start: number[], slopesAt: (point: number[], slopes: number[]) => void): number[] {
  const point = [...start];
  const mean = start.map(() => 0);
  const square = start.map(() => 0);
  for (let step = 1; step <= STEPS; step++) {
    const slopes = point.map((value) => -SHRINKAGE * value);
    slopesAt(point, slopes);
    slopes.forEach((slope, at) => {
      mean[at] = 0.9 * mean[at] + 0.1 * slope;
      square[at] = 0.99 * square[at] + 0.01 * slope ** 2;
      const move = mean[at] / (1 - 0.9 ** step) / (Math.sqrt(square[at] / (1 - 0.99 ** step)) + 1e-9);
      point[at] += RATE * Math.min((2 * (STEPS - step)) / STEPS, 1) * move;
    });
  }
  return point;
}

/** Where a weight is expected, and how firmly: as many cases as it would take to move it by one usual amount of its feature. */
export type Priors = Record<string, { weight: number; firmness: number }>;

/** Fits the weights that have a prior, but for those that are infinitely firm. The rest of `start` stays. */
export function fitted(start: Fit, priors: Priors, contests: readonly Contest[]): Fit {
  const names = Object.keys(priors).filter((name) => priors[name].firmness < Infinity);
  const expected = Object.fromEntries(Object.entries(priors).map(([name, { weight }]) => [name, weight]));
  const winnable = contests.filter(({ repairs }) => repairs.some(({ isRight }) => isRight));
  const units = names.map((name) => usualAmountOf(name, winnable));
  const tables = winnable.map(({ repairs }) =>
    repairs.map((each) => ({
      prior: start.sharpness * scoreOf(each, { ...start, weights: expected }),
      amounts: names.map((name, at) => (each.features[name] ?? 0) / units[at]),
    })),
  );
  // A point is how far each weight is from its prior, in log odds for a usual amount.
  const shifts = maximize(
    names.map(() => 0),
    (point, slopes) => {
      names.forEach((name, at) => (slopes[at] -= priors[name].firmness * point[at]));
      winnable.forEach(({ repairs, weight }, index) => {
        const scores = tables[index].map(({ prior, amounts }) => prior + dot(amounts, point));
        const best = Math.max(...scores);
        const odds = scores.map((score) => Math.exp(score - best) + 1e-30);
        const all = sum(odds);
        const right = sum(odds.filter((_, at) => repairs[at].isRight));
        tables[index].forEach(({ amounts }, at) => {
          const error = weight * odds[at] * (Number(repairs[at].isRight) / right - 1 / all);
          if (Math.abs(error) > 1e-6) amounts.forEach((amount, feature) => (slopes[feature] += error * amount));
        });
      });
    },
  );
  const weights = names.map(
    (name, at) => [name, short(expected[name] + shifts[at] / units[at] / start.sharpness)] as const,
  );
  const fit = { ...start, weights: { ...expected, ...Object.fromEntries(weights) } };
  // A keystroke that is seeded anywhere may destroy a letter or a digit, which says nothing of how people's errors fare.
  const telling = contests.filter(({ kind }) => kind !== KEYSTROKE_KIND);
  return { ...fit, listed: listedOf(fit, telling) };
}

/** The root mean square of a feature where it occurs, and at least 1. */
function usualAmountOf(name: string, contests: readonly Contest[]): number {
  const amounts = contests.flatMap(({ repairs }) => repairs.flatMap(({ features }) => features[name] || []));
  return Math.max(Math.sqrt(dot(amounts, amounts) / Math.max(amounts.length, 1)), 1);
}

/** What matters most is the first repair's chance, so the likelihood is that of its being right. */
function listedOf(fit: Fit, contests: readonly Contest[]): Fit['listed'] {
  const certain = { ...fit, caution: 1, listed: { bias: Infinity, score: 0, edits: 0 } };
  const rows = contests.map(({ repairs, weight }) => {
    const ranked = candidatesOf(repairs, fit);
    const best = scoreOf(ranked[0], fit);
    const terms = Object.values(listedTerms(best, ranked[0].steps.length));
    return { weight, terms, isRight: ranked[0].isRight, share: chancesAmong(ranked, certain)(best) };
  });
  const [bias, score, edits] = maximize([2, 0, 0], (point, slopes) => {
    for (const { weight, terms, isRight, share } of rows) {
      const listed = 1 / (1 + Math.exp(-dot(terms, point)));
      const error = (1 - listed) * (isRight ? 1 : (-share * listed) / (1 - share * listed));
      terms.forEach((term, at) => (slopes[at] += weight * error * term));
    }
  }).map(short);
  return { bias, score, edits };
}
