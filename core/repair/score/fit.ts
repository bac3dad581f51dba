// What is fitted for one kind of ranker, and the weights that a grammar makes of it.
import type { ErrorModel } from '../../grammar/grammar.ts';
import { FEATURES, isEvidence, UNWEIGHTED, type Feature, type Features } from './features.ts';
import fitted from './fitted.json';

export interface Fit {
  /** A feature that is not listed does not count. */
  weights: Features;
  /** The same, fitted without the features that need a repair's characters. The search goes by these. A keystroke has only its one weight. */
  blind: Features;
  /** A logistic model of whether the right repair is among the candidates. `listedTerms` gives what it multiplies. */
  listed: { bias: number; score: number; steps: number };
}

export type Weights = Record<Feature, number>;

/** A fit as one grammar uses it. */
export interface Scoring {
  weights: Weights;
  blind: Weights;
  listed: Fit['listed'];
}

/** `neural` and `counts` are for the rankers of those names, and `general` for a grammar with no model of its own. */
export const FITS: Record<'neural' | 'counts' | 'json' | 'general' | 'distance', Fit> = fitted;

/** `@evidence` goes from the blind weights to the full ones, and a `@discount` takes the place of what was fitted. */
export function scoringOf(fit: Fit, { evidence, discounts }: Pick<ErrorModel, 'evidence' | 'discounts'>): Scoring {
  const weightsAt = (share: number) => {
    const weights = {} as Weights;
    for (const name of FEATURES) {
      const full = fit.weights[name] ?? 0;
      const blind = fit.blind[name] ?? (isEvidence(name) ? 0 : full);
      weights[name] = share * full + (1 - share) * blind;
    }
    for (const name of UNWEIGHTED) weights[name] = 1;
    return { ...weights, ...discounts };
  };
  return { weights: weightsAt(evidence), blind: weightsAt(0), listed: fit.listed };
}
