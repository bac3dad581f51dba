import { POINTS_PER_NAT, uniformWeights, type ArcWeights } from '../automata/lattice.ts';
import type { Ngram, WeightedWord } from '../decoding/decoded.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Snippet } from '../lexing/token.ts';
import type { TokenEdit } from './alignment.ts';

export interface Candidate extends WeightedWord {
  edits: TokenEdit[];
}

/** How the repairs of one snippet are ordered: by arc weights in the search, then by a score. */
export interface Ranking {
  weights: ArcWeights;
  /** The model that `score` asks how surprising a word is. */
  ngram?: Ngram;
  /** Higher is likelier. */
  score(candidate: Candidate): number;
}

export interface Ranker {
  name: 'counts' | 'distance';
  /** `stoppedAt` is the token at which the parser gave up. */
  rank(snippet: Snippet, stoppedAt: number): Ranking;
  /** For a snippet with holes. */
  fill(snippet: Snippet): Ranking;
}

export function distanceRanker({ terminalCount }: Grammar): Ranker {
  const rank = ({ word }: Snippet): Ranking => ({
    weights: uniformWeights(terminalCount, word.length, POINTS_PER_NAT),
    score: ({ edits }) => -edits.length,
  });
  return { name: 'distance', rank, fill: rank };
}

/** What the grammar's `@cost` and `@unreliable` add to an edit that writes one terminal and removes another. */
export function declaredCost({ terminals }: Grammar, ...touched: number[]): number {
  return touched.reduce((sum, terminal) => sum + (terminal < terminals.length ? terminals[terminal].cost : 0), 0);
}
