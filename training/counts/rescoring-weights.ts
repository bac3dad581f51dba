// Fits the weight of each rescoring feature, so that the person's fix scores above the search's other candidates.
import { weighted, type Feature } from '../../core/repair/channel/rescoring.ts';

export interface Contest {
  /** For each candidate, its features and their amounts. */
  candidates: Feature[][];
  /** The index of the person's fix, or -1. */
  winner: number;
}

const PASSES = 8;
const LEARNING_RATE = 0.1;
const SHRINKAGE = 0.003;
/** Keeps the first steps of a rare feature small. */
const CAUTION = 0.5;
const LEAST_WEIGHT = 0.03;

export function scoresOf({ candidates }: Contest, weights: ReadonlyMap<string, number>): number[] {
  return candidates.map((features) => weighted(features, weights));
}

/** A softmax over each contest, by AdaGrad. The order is fixed, so the result is the same each time. */
export function fitRescoring(contests: readonly Contest[]): Map<string, number> {
  const weights = new Map([
    ['arcs', -0.7],
    ['ngram', -0.2],
  ]);
  const squares = new Map<string, number>();
  const totals = new Map<string, number>();
  for (let pass = 0; pass < PASSES; pass++) {
    for (const contest of contests) {
      if (contest.winner < 0) continue;
      for (const [feature, slope] of gradient(contest, weights)) {
        const weight = weights.get(feature) ?? 0;
        const step = slope - SHRINKAGE * weight;
        squares.set(feature, (squares.get(feature) ?? CAUTION) + step * step);
        weights.set(feature, weight + (LEARNING_RATE * step) / Math.sqrt(squares.get(feature) ?? 1));
      }
    }
    if (pass >= PASSES / 2)
      for (const [feature, weight] of weights) totals.set(feature, (totals.get(feature) ?? 0) + weight);
  }
  const averaged = [...totals].map(([feature, total]) => [feature, Number((total / (PASSES / 2)).toFixed(2))] as const);
  return new Map(averaged.filter(([, weight]) => Math.abs(weight) >= LEAST_WEIGHT));
}

function gradient(contest: Contest, weights: ReadonlyMap<string, number>): Map<string, number> {
  const scores = scoresOf(contest, weights);
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const total = odds.reduce((sum, each) => sum + each);
  const slopes = new Map<string, number>();
  contest.candidates.forEach((features, index) => {
    const error = Number(index === contest.winner) - odds[index] / total;
    for (const [feature, amount] of features) slopes.set(feature, (slopes.get(feature) ?? 0) + error * amount);
  });
  return slopes;
}
