import type { PairTable } from '../../base/pair-table.ts';
import type { Word } from '../../grammar/grammar.ts';

/** A word of the intersection, with the weight of its lightest alignment within the radius. */
export interface WeightedWord {
  word: Word;
  weight: number;
  /** How many nats less likely than the snippet the n-gram finds it, if the engine has worked that out. */
  surprise?: number;
}

/** The tables of an n-gram model, for an engine that scores words itself. ranking/ngram.ts fills them. */
export interface Ngram {
  order: number;
  discount: number;
  longer: PairTable;
  counts: PairTable;
  totals: readonly number[];
  kinds: readonly number[];
}

/** Lists an intersection's words, lightest first and each once. It gives undefined where it may be paused. */
export type Decoding = Generator<WeightedWord | undefined, 'exhausted' | 'out of room', void>;

/** How many partial words a decoder may hold while it looks for `count` words. The cap keeps memory bounded. */
export function roomFor(count: number): number {
  return Math.min(2_000_000 + 100 * count, 8_000_000);
}
