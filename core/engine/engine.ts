import type { Lattice } from './lattice.ts';
import type { Budget, Work } from '../base/budget.ts';
import type { Decoding, Ngram, WeightedWord } from './decoding/decoded.ts';
import type { Grammar } from '../grammar/grammar.ts';

/** Which engine did the work. */
export interface Answerer {
  backend: 'cpu' | 'gpu' | 'reference';
  /** The name of the GPU. */
  adapter?: string;
}

export interface Search {
  answerer: Answerer;
  /** What went wrong on the way, for the user. */
  note?: string;
  /** The fewest edits to a valid word. Null if that is past the radius, or if time ran out before it was known. */
  distance: number | null;
  /** Lightest first, each once. */
  words: WeightedWord[];
  /** Whether `words` is the whole intersection. */
  exhaustive: boolean;
}

export interface Query {
  grammar: Grammar;
  lattice: Lattice;
  /** How many of the lightest words are wanted. */
  count: number;
  /** An engine may score the words with this model, and give their `surprise`. */
  ngram?: Ngram;
  /** Called on each word as it is found, so that its time comes out of the same budget. */
  onWord?: (word: WeightedWord) => void;
}

/** Intersects a grammar with a lattice. Parsing is a lattice of radius 0, and completion one with holes. */
export interface Engine {
  /** Names the engine without running a search. It throws if the engine is not available. */
  identify(): Promise<Answerer>;
  /** Gives what it has found when the budget runs out. */
  search(query: Query, budget: Budget): Promise<Search>;
}

export const OUT_OF_TIME: Omit<Search, 'answerer'> = { distance: null, words: [], exhaustive: false };

export async function takeWords(
  decoding: Decoding,
  { count, onWord }: Query,
  budget: Budget,
): Promise<Pick<Search, 'words' | 'exhaustive'>> {
  const words: WeightedWord[] = [];
  if (count === 0) return { words, exhaustive: false };
  function* take(): Work<boolean> {
    for (;;) {
      const step = decoding.next();
      if (step.done) return step.value === 'exhausted';
      if (step.value && words.length === count) return false;
      if (step.value) {
        words.push(step.value);
        onWord?.(step.value);
      }
      yield;
    }
  }
  return { words, exhaustive: (await budget.run('decode', take())) ?? false };
}
