import type { Grammar } from '../../grammar/grammar.ts';
import fitted from './fitted.json';
import opinions from './opinions.json';

/** What `npm run calibrate` found for one ranker. */
export interface Fit {
  /** What each feature is multiplied by, in the score. One that is not listed counts in full. */
  weights: Partial<Record<string, number>>;
  /** Turns a difference of scores into log odds. */
  sharpness: number;
  /** A logistic model of whether the right repair is in the list at all, by the first repair's score and edits. */
  listed: { bias: number; score: number; edits: number };
  /** Not fitted. How far a text's own evidence is distrusted where the words near its error are new to it. */
  novelty: number;
  /** Not fitted. Multiplies each chance. It is below 1 where the fit saw only seeded errors, which are tamer than real ones. */
  caution: number;
}

export const FITS: Record<'neural' | 'counts' | 'json' | 'costs' | 'distance', Fit> = fitted;

/** For a grammar with no model of errors. One that names a built-in model may have a fit of its own. */
export function fitOf({ errorModel: { model } }: Grammar): Fit {
  return Object.entries(FITS).find(([name]) => name === model?.text)?.[1] ?? FITS.costs;
}

/** They are fitted for the languages that ship with a model. Any other grammar has its own say on each edit, which they would bypass. */
export function hasKeystrokeRates({ weights }: Fit): boolean {
  return 'keyedSource' in weights;
}

/** What `npm run calibrate:lm` found for one language. */
export interface OpinionFit {
  /** What a language model's log-likelihood is multiplied by, in the score. At 0 the model is not asked. */
  weight: number;
  /** Added to that for each character, since a shorter text is likelier for that alone. */
  perCharacter: number;
  sharpness: number;
  /** A logistic model of whether the right repair is among those judged, by the log odds of that before. */
  listed: { bias: number; before: number };
}

export const OPINIONS: Record<string, OpinionFit> = opinions;
