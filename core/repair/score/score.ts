// The one score of a repair, and the chance that follows from it.
import { getOrAdd } from '../../base/collections.ts';
import type { Fit } from './fitted.ts';
import type { Parts } from '../channel/ranker.ts';

export interface Featured {
  features: Parts;
  /** A key for each of its edits. */
  steps: string[];
}

/** A score says nothing of whether the right repair is listed beyond these. */
const SCORE_RANGE = 20;
const MOST_EDITS = 4;
const MOST_CHANCE = 0.99;

export function rounded(score: number): number {
  return Math.round(score * 1e6) / 1e6 + 0;
}

export function partsOf({ features }: Featured, { weights }: Fit): Parts {
  const parts = Object.entries(features).map(
    ([name, amount]) => [name, rounded(amount * (weights[name] ?? 1))] as const,
  );
  return Object.fromEntries(parts.filter(([, amount]) => amount !== 0));
}

export function scoreOf({ features }: Featured, { weights }: Fit): number {
  let score = 0;
  for (const name in features) score += features[name] * (weights[name] ?? 1);
  return rounded(score);
}

/** Best first. Those that tie keep their order. */
export function inOrder<Item extends Featured>(items: readonly Item[], fit: Fit): Item[] {
  const scored = items.map((item) => ({ item, score: scoreOf(item, fit) }));
  return scored.sort((a, b) => b.score - a.score).map(({ item }) => item);
}

/** Gives the first few their slow features. Each of the others gets the worst of each, so it stays behind them. */
export function addFeatures(ranked: readonly Featured[], ofFirst: readonly Parts[], { weights }: Fit): void {
  const worst: Parts = {};
  for (const features of ofFirst)
    for (const [name, amount] of Object.entries(features))
      if (!(name in worst) || (amount - worst[name]) * (weights[name] ?? 1) < 0) worst[name] = amount;
  ranked.forEach(({ features }, index) => Object.assign(features, ofFirst[index] ?? worst));
}

export function isWithin(fewer: readonly string[], steps: readonly string[]): boolean {
  return fewer.length < steps.length && fewer.every((step) => steps.includes(step));
}

/** Tells, of each repair in order, whether it is an earlier one with more edits. */
export function needlessTest(): (repair: Featured) => boolean {
  const byFirstStep = new Map<string, string[][]>();
  return ({ steps }) => {
    if (steps.some((step) => byFirstStep.get(step)?.some((fewer) => isWithin(fewer, steps)))) return true;
    getOrAdd(byFirstStep, steps[0], () => []).push(steps);
    return false;
  };
}

/** What `Fit.listed` multiplies. */
export function listedTerms(bestScore: number, edits: number): Fit['listed'] {
  return {
    bias: 1,
    score: Math.min(Math.max(bestScore, -SCORE_RANGE), SCORE_RANGE),
    edits: Math.min(edits, MOST_EDITS),
  };
}

/** Gives a repair's chance by its score: its share of a softmax, times the chance that the right one is listed at all. */
export function chancesAmong(ranked: readonly Featured[], fit: Fit): (score: number) => number {
  const best = scoreOf(ranked[0], fit);
  const oddsOf = (score: number) => Math.exp(fit.sharpness * (score - best));
  const total = ranked.reduce((sum, each) => sum + oddsOf(scoreOf(each, fit)), 0);
  const { bias, score, edits } = listedTerms(best, ranked[0].steps.length);
  const listed = 1 / (1 + Math.exp(-(fit.listed.bias * bias + fit.listed.score * score + fit.listed.edits * edits)));
  return (own) => Math.round((1_000 * fit.caution * Math.min(listed, MOST_CHANCE) * oddsOf(own)) / total) / 1_000;
}
