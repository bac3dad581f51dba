// Fits a ranker's weights and chances to contests, by maximum likelihood.
import type { Fit } from '../../core/repair/score/fitted.ts';
import { chancesAmong, inOrder, listedTerms, scoreOf } from '../../core/repair/score/score.ts';
import type { Contest } from './contests.ts';

const STEPS = 400;
const RATE = 0.05;
/** Keeps the weight of a rare feature from running away. */
const SHRINKAGE = 0.05;

/** These are set by judgement. A person's fix counts by its tokens, so it cannot show that a value was lost. */
const HELD = ['dropped', 'likeness'];

const dot = (one: readonly number[], other: readonly number[]) =>
  one.reduce((sum, each, at) => sum + each * other[at], 0);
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

/**
 * It fits the weights that `start` lists. With `scalesRest`, the sharpness is fitted as the weight of all
 * other features together. Otherwise it stays 1.
 */
export function fitted(start: Fit, contests: readonly Contest[], scalesRest: boolean): Fit {
  const names = Object.keys(start.weights).filter((name) => !HELD.includes(name));
  const winnable = contests.filter(({ repairs }) => repairs.some(({ isRight }) => isRight));
  const rest = { ...start, weights: { ...start.weights, ...Object.fromEntries(names.map((name) => [name, 0])) } };
  const tables = winnable.map(({ repairs }) =>
    repairs.map((each) => [scoreOf(each, rest), ...names.map((name) => each.features[name] ?? 0)]),
  );
  const [sharpness, ...weights] = maximize(
    [1, ...names.map((name) => start.weights[name] ?? 0)].map((weight) => weight * start.sharpness),
    (point, slopes) => {
      winnable.forEach(({ repairs, weight }, index) => {
        const scores = tables[index].map((row) => dot(row, point));
        const best = Math.max(...scores);
        const odds = scores.map((score) => Math.exp(score - best) + 1e-30);
        const [all, right] = [odds, odds.filter((_, at) => repairs[at].isRight)].map((some) =>
          some.reduce((sum, each) => sum + each),
        );
        tables[index].forEach((row, at) => {
          const error = weight * odds[at] * (Number(repairs[at].isRight) / right - 1 / all);
          if (Math.abs(error) > 1e-6) row.forEach((amount, feature) => (slopes[feature] += error * amount));
        });
      });
      if (!scalesRest) slopes[0] = 0;
    },
  );
  const fit = {
    ...start,
    sharpness: short(sharpness),
    weights: {
      ...start.weights,
      ...Object.fromEntries(names.map((name, at) => [name, short(weights[at] / sharpness)])),
    },
  };
  return { ...fit, listed: listedOf(fit, contests) };
}

/** What matters most is the first repair's chance, so the likelihood is that of its being right. */
function listedOf(fit: Fit, contests: readonly Contest[]): Fit['listed'] {
  const certain = { ...fit, caution: 1, listed: { bias: Infinity, score: 0, edits: 0 } };
  const rows = contests.map(({ repairs, weight }) => {
    const ranked = inOrder(repairs, fit);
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
