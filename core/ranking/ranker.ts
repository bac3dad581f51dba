import { POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../automata/lattice.ts';
import type { Span } from '../base/text.ts';
import type { Ngram, WeightedWord } from '../decoding/decoded.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import type { Snippet } from '../lexing/token.ts';
import type { TokenEdit } from './alignment.ts';

export interface Candidate extends WeightedWord {
  edits: TokenEdit[];
}

/** A score, by where it comes from. They add up to it, and higher is likelier. */
export type Parts = Record<string, number>;

/** A token that may be wrong, or an empty span where one may be missing. */
export interface Suspect extends Span {
  /** From 0 to 1. */
  chance: number;
}

/** How the repairs of one snippet are ordered: by arc weights in the search, then by a score. */
export interface Ranking {
  weights: ArcWeights;
  /** The model that `score` asks how surprising a word is. */
  ngram?: Ngram;
  /** How far these weights can be trusted, if that is further than usual. */
  radius?: number;
  /** A second search, whose words join the pool. A wide one alone fills it with longer variants of its best. */
  nearby?: { weights: ArcWeights; radius: number };
  /** How many words the score should choose from, if more than usual. */
  pool?: number;
  suspects?: Suspect[];
  score(candidate: Candidate): Parts;
  /** One more part for each candidate, which is too slow to work out for a long list. */
  rerank?(candidates: readonly Candidate[]): Promise<number[]>;
}

export interface Ranker<Ranked = Ranking | Promise<Ranking>> {
  name: 'neural' | 'counts' | 'distance';
  /** `errorAt` is the token at which the parser gave up. */
  rank(snippet: Snippet, errorAt: number): Ranked;
  /** For a snippet with holes. */
  fill(snippet: Snippet): Ranking;
}

export function distanceRanker({ terminalCount }: Grammar): Ranker {
  const rank = ({ word }: Snippet): Ranking => ({
    weights: uniformWeights(terminalCount, word.length, POINTS_PER_NAT),
    score: ({ edits }) => ({ edits: -edits.length }),
  });
  return { name: 'distance', rank, fill: rank };
}

/** What the grammar's `@cost` and `@unreliable` add to an edit that writes one terminal and removes another. */
export function declaredCost({ terminals }: Grammar, written?: SymbolId, removed?: SymbolId): number {
  return (terminals[written ?? -1]?.cost.adding ?? 0) + (terminals[removed ?? -1]?.cost.removing ?? 0);
}
