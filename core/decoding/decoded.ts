import type { Word } from '../grammar/grammar.ts';

/** A word of the intersection, with the weight of its lightest alignment within the radius. */
export interface WeightedWord {
  word: Word;
  weight: number;
}

/** Lists an intersection's words, lightest first and each once. It gives undefined where it may be paused. */
export type Decoding = Generator<WeightedWord | undefined, 'exhausted' | 'out of room', void>;

/** How many partial words a decoder may hold. It stops there rather than run out of memory. */
export const MOST_PARTIAL_WORDS = 8_000_000;
