// Fits what each part of a score is multiplied by, on pairs that no part has seen.
import { Budget } from '../../core/base/budget.ts';
import type { Compiled } from '../../core/language/compile.ts';
import { repair } from '../../core/language/repair.ts';
import { terminalNames } from '../../core/grammar/grammar.ts';
import type { Blend } from '../../core/ranking/neural/model.ts';
import { NEURAL_RADIUS } from '../../core/ranking/neural/neural.ts';
import type { Pair } from '../pairs.ts';
import { weightOf } from '../sources.ts';

/** Under this blend, a repair's parts are the numbers to be blended. */
export const EVEN_BLEND: Blend = { localizer: 1, reranker: 1, counts: 1, ngram: 1 };
const PARTS = Object.keys(EVEN_BLEND) as (keyof Blend)[];
const STEPS = 1_500;
const RATE = 0.02;

/** Gradient descent on the listwise loss. `language` must rank with the even blend. */
export async function fitBlend(language: Compiled, pairs: readonly Pair[]): Promise<Blend> {
  const contests: { candidates: number[][]; fixed: number[]; winner: number; weight: number }[] = [];
  for (const pair of pairs) {
    const { repairs } = await repair(
      language,
      pair.snippet.text,
      { ranker: 'neural', radius: NEURAL_RADIUS, top: 80 },
      new Budget(),
    );
    const wanted = terminalNames(language.grammar, pair.fix.word).join(' ');
    const winner = repairs.findIndex(({ tokens }) => tokens.join(' ') === wanted);
    const candidates = repairs.map(({ parts }) => PARTS.map((part) => parts[part]));
    // What the grammar itself declares is not blended.
    const fixed = repairs.map(({ parts }) => (parts.fit ?? 0) + (parts.rewrites ?? 0));
    if (winner >= 0) contests.push({ candidates, fixed, winner, weight: weightOf(pair) });
  }
  const blend = [0.5, 0.5, 0, 0];
  for (let step = 0; step < STEPS; step++) {
    const slopes = blend.map(() => 0);
    for (const { candidates, fixed, winner, weight } of contests) {
      const scores = candidates.map((parts, index) =>
        parts.reduce((sum, amount, part) => sum + amount * blend[part], fixed[index]),
      );
      const odds = scores.map((score) => Math.exp(score - scores[winner]));
      const total = odds.reduce((sum, each) => sum + each);
      candidates.forEach((parts, index) => {
        const error = weight * (Number(index === winner) - odds[index] / total);
        parts.forEach((amount, part) => (slopes[part] += error * amount));
      });
    }
    slopes.forEach((slope, part) => (blend[part] += (RATE * slope) / contests.length));
  }
  return { ...EVEN_BLEND, ...Object.fromEntries(PARTS.map((part, index) => [part, Number(blend[index].toFixed(3))])) };
}
