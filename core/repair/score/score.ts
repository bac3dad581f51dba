// The one score of a repair, and the chance that follows from it.
import { getOrAdd } from '../../base/collections.ts';
import { MOST_CHANCE } from '../tuning.ts';
import { PART_OF, type Feature, type Features, type Parts } from './features.ts';
import type { Fit, Scoring, Weights } from './fit.ts';

export interface Featured {
  features: Features;
  /** A key for each slip that it takes back. */
  steps: string[];
}

export function rounded(score: number): number {
  return Math.round(score * 1e6) / 1e6 + 0;
}

export function weighed(features: Features, weights: Weights): number {
  let score = 0;
  for (const name in features) score += (features[name as Feature] as number) * weights[name as Feature];
  return score;
}

/** In log odds, against the text as it was typed. */
export function scoreOf({ features }: Pick<Featured, 'features'>, weights: Weights): number {
  return rounded(weighed(features, weights));
}

export function partsOf({ features }: Featured, weights: Weights): Parts {
  const parts: Parts = {};
  for (const name of Object.keys(features) as Feature[])
    parts[PART_OF[name]] = (parts[PART_OF[name]] ?? 0) + (features[name] as number) * weights[name];
  const amounts = Object.entries(parts).map(([part, amount]) => [part, rounded(amount)] as const);
  return Object.fromEntries(amounts.filter(([, amount]) => amount !== 0));
}

/** Best first. Those that tie keep their order. */
export function inOrder<Item extends Featured>(items: readonly Item[], weights: Weights): Item[] {
  const scored = items.map((item) => ({ item, score: scoreOf(item, weights) }));
  return scored.sort((a, b) => b.score - a.score).map(({ item }) => item);
}

/** Gives the first few their slow features. Each of the others gets the worst of each, so it stays behind them. */
export function addFeatures(ranked: readonly Featured[], ofFirst: readonly Features[], weights: Weights): void {
  const worst: Features = {};
  for (const features of ranked.length > ofFirst.length ? ofFirst : [])
    for (const [name, amount] of Object.entries(features) as [Feature, number][])
      if ((amount - (worst[name] ?? amount)) * weights[name] <= 0) worst[name] = amount;
  ranked.forEach(({ features }, index) => Object.assign(features, ofFirst[index] ?? worst));
}

export function isWithin(fewer: readonly string[], steps: readonly string[]): boolean {
  return fewer.length < steps.length && fewer.every((step) => steps.includes(step));
}

/** Marks each repair that is an earlier one with more steps, unless those make it suit its signatures better. */
export function markNeedless(ranked: readonly Featured[]): void {
  const byFirstStep = new Map<string, Featured[]>();
  for (const repair of ranked) {
    const { steps, features } = repair;
    const isEnough = (fewer: Featured) =>
      isWithin(fewer.steps, steps) && (fewer.features.fit ?? 0) > (features.fit ?? 0) - 1;
    if (steps.some((step) => byFirstStep.get(step)?.some(isEnough))) features.needless = 1;
    else getOrAdd(byFirstStep, steps[0], () => []).push(repair);
  }
}

/** The logarithm of the sum of the odds. */
export function totalOf(scores: readonly number[]): number {
  const best = scores.reduce((most, score) => Math.max(most, score), -Infinity);
  return best + Math.log(scores.reduce((sum, score) => sum + Math.exp(score - best), 0));
}

/** The share of "none of these" grows where all candidates together are unlikely, and where the best takes many steps. */
export function listedTerms(total: number, steps: number): Fit['listed'] {
  return { bias: 1, score: Math.asinh(total), steps: Math.log(Math.max(steps, 1)) };
}

/** That the right repair is among the candidates. */
export function listedChanceOf(listed: Fit['listed'], total: number, stepsOfFirst: number): number {
  const { bias, score, steps } = listedTerms(total, stepsOfFirst);
  const logOdds = listed.bias * bias + listed.score * score + listed.steps * steps;
  return Math.min(1 / (1 + Math.exp(-logOdds)), MOST_CHANCE);
}

/** Gives a candidate's chance by its score: its posterior, after a share is kept for "none of these". */
export function chancesAmong(ranked: readonly Featured[], { weights, listed }: Scoring): (score: number) => number {
  const total = totalOf(ranked.map((each) => scoreOf(each, weights)));
  const share = listedChanceOf(listed, total, ranked[0].steps.length);
  return (own) => Math.floor(1_000 * share * Math.exp(own - total)) / 1_000;
}
