import type { Span } from '../../base/text.ts';
import type { Ngram, WeightedWord } from '../../engine/decoding/decoded.ts';
import { POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../../engine/lattice.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { TokenEdit } from '../alignment.ts';
import type { Features } from '../score/features.ts';
import { FITS, scoringOf, type Fit, type Scoring } from '../score/fit.ts';
import type { NgramModel } from '../source/ngram.ts';

export interface Candidate extends WeightedWord {
  edits: TokenEdit[];
}

/** A token that may be wrong, or an empty span where one may be missing. */
export interface Suspect extends Span {
  /** From 0 to 1. */
  chance: number;
}

/** What a ranker makes of one snippet: arc weights for the search, and the features of each word that it finds. */
export interface Ranking {
  weights: ArcWeights;
  /** An engine may ask it how surprising each word is. */
  ngram?: Ngram;
  /** How many edits the weights can be trusted for, if that is more than usual. */
  radius?: number;
  /** A second search, whose words join the pool. A wide one alone fills the pool with longer forms of its best. */
  nearby?: { weights: ArcWeights; radius: number };
  /** How many words the score should choose from, if more than usual. */
  pool?: number;
  suspects?: Suspect[];
  featuresOf(candidate: Candidate): Features;
  /** One more feature for each candidate, which is too slow to work out for a long list. */
  rerank?(candidates: readonly Candidate[]): Promise<number[]>;
}

export interface Ranker<Ranked = Ranking | Promise<Ranking>> {
  name: 'neural' | 'counts' | 'distance';
  scoring: Scoring;
  /** Whether it reads a repair's characters, and takes back keystrokes. */
  readsText: boolean;
  /** Gives how much more usual each word is than one, by the n-gram of tokens. */
  fluencyAgainst(original: Word): (found: Omit<WeightedWord, 'weight'>) => Features;
  /** `errorAt` is the token at which the parser gave up. */
  rank(snippet: Snippet, errorAt: number): Ranked;
  /** For a snippet with holes. */
  fill(snippet: Snippet): Ranking;
}

/** What every ranker with a source has. An n-gram of a grammar's few examples is another feature than a learned one. */
export function scoredBy(
  { errorModel, terminals }: Grammar,
  fit: Fit,
  ngram: NgramModel,
  feature: 'ngram' | 'examples',
): Pick<Ranker, 'scoring' | 'readsText' | 'fluencyAgainst'> {
  // In a grammar of fixed texts alone, as a textbook's, the characters say nothing that the tokens do not.
  const readsText = terminals.some(({ kind }) => kind === 'token');
  const evidence = readsText ? errorModel.evidence : 0;
  return {
    scoring: scoringOf(fit, { ...errorModel, evidence }),
    readsText,
    fluencyAgainst(original) {
      const surpriseOf = ngram.comparedWith(original);
      // Examples are too few to fit a weight for length, so a token is taken to cost what the typed ones do.
      const usual = feature === 'examples' ? ngram.meanSurprisalOf(original) : 0;
      return (found) => {
        const length = found.word.length - original.length;
        const gain = -surpriseOf(found);
        return feature === 'ngram' ? { ngram: gain, length } : { examples: gain + usual * length };
      };
    },
  };
}

export function distanceRanker({ terminalCount }: Grammar, fit = FITS.distance): Ranker {
  const rank = ({ word }: Snippet): Ranking => ({
    weights: uniformWeights(terminalCount, word.length, POINTS_PER_NAT),
    featuresOf: ({ edits }) => ({ edits: -edits.length }),
  });
  const scoring = scoringOf(fit, { evidence: 0, discounts: {} });
  return { name: 'distance', scoring, readsText: false, fluencyAgainst: () => () => ({}), rank, fill: rank };
}

/** What the grammar's `@cost` and `@unreliable` add to an edit. A malformed token counts as what it was meant to be. */
export function declaredCost(
  { errorModel: { costs } }: Grammar,
  { tokens }: Snippet,
  { kind, at, terminal }: TokenEdit,
): number {
  const removed = kind === 'insert' ? -1 : (tokens[at].mend?.terminal ?? tokens[at].terminal);
  const written = kind === 'delete' ? -1 : terminal;
  return written === removed ? 0 : (costs[written]?.adding ?? 0) + (costs[removed]?.removing ?? 0);
}
