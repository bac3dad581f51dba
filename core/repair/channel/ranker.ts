import type { Span } from '../../base/text.ts';
import type { Ngram, WeightedWord } from '../../engine/decoding/decoded.ts';
import { POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../../engine/lattice.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { TokenEdit } from '../alignment.ts';
import { FITS, type Fit } from '../score/fitted.ts';

export interface Candidate extends WeightedWord {
  edits: TokenEdit[];
}

/** Amounts by name, where higher is likelier: a repair's features, or the parts that its score is the sum of. */
export type Parts = Record<string, number>;

/** A token that may be wrong, or an empty span where one may be missing. */
export interface Suspect extends Span {
  /** From 0 to 1. */
  chance: number;
}

/** What a ranker makes of one snippet: arc weights for the search, and the features of each word that it finds. */
export interface Ranking {
  weights: ArcWeights;
  /** The model that `featuresOf` asks how surprising a word is. */
  ngram?: Ngram;
  /** How many edits the weights can be trusted for, if that is more than usual. */
  radius?: number;
  /** A second search, whose words join the pool. A wide one alone fills the pool with longer forms of its best. */
  nearby?: { weights: ArcWeights; radius: number };
  /** How many words the score should choose from, if more than usual. */
  pool?: number;
  suspects?: Suspect[];
  featuresOf(candidate: Candidate): Parts;
  /** The features that need no edits, for a word that was guessed and not searched for. */
  featuresOfWord?(word: Word): Parts;
  /** In nats, how much more usual the n-gram finds a word than the snippet's. */
  fluencyOf?(word: Word): number;
  /** One more feature for each candidate, which is too slow to work out for a long list. */
  rerank?(candidates: readonly Candidate[]): Promise<number[]>;
}

export interface Ranker<Ranked = Ranking | Promise<Ranking>> {
  name: 'neural' | 'counts' | 'distance';
  fit: Fit;
  /** `errorAt` is the token at which the parser gave up. */
  rank(snippet: Snippet, errorAt: number): Ranked;
  /** For a snippet with holes. */
  fill(snippet: Snippet): Ranking;
}

export function distanceRanker({ terminalCount }: Grammar): Ranker {
  const rank = ({ word }: Snippet): Ranking => ({
    weights: uniformWeights(terminalCount, word.length, POINTS_PER_NAT),
    featuresOf: ({ edits }) => ({ edits: -edits.length }),
  });
  return { name: 'distance', fit: FITS.distance, rank, fill: rank };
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
