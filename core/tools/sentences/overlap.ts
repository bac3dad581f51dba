// The sentences that two grammars share, up to a length. No method goes further: whether there are any is undecidable.
import type { Work } from '../../base/budget.ts';
import { Dfa } from '../../engine/counting/dfa.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { LengthSearch } from './length-search.ts';
import { Pairing } from './pairing.ts';
import type { Reach } from './reach.ts';

/** Counts are in decimal. A sentence is the names of its terminals. */
export interface Overlap extends Reach {
  /** The first few that both have, by length. */
  sentences: string[][];
  /** By length: how many the first has, the second, and both. */
  counts: { first: string; second: string; both: string }[];
}

const SENTENCES_SHOWN = 10;

export class OverlapSearch extends LengthSearch {
  private readonly sentences: string[][] = [];
  private readonly counts: Overlap['counts'] = [];

  constructor(private readonly grammars: readonly [Grammar, Grammar]) {
    super();
  }

  /** What is known so far. */
  get result(): Overlap {
    const { sentences, counts, checkedUpTo, inconclusive } = this;
    return { sentences, counts, checkedUpTo, inconclusive };
  }

  protected *search(longest: number): Work<void> {
    const { sentences, counts } = this;
    const pairing = new Pairing(this.grammars);
    for (let length = 0; length <= longest; length++) {
      const [first, second] = yield* pairing.grow(length);
      const both = new Dfa(pairing.sets, pairing.sets.intersection(first, second));
      for (let index = 0n; index < both.size && sentences.length < SENTENCES_SHOWN; index++)
        sentences.push(pairing.namesOf(both.wordAt(index)));
      counts.push({
        first: String(pairing.sizeOf(first)),
        second: String(pairing.sizeOf(second)),
        both: String(both.size),
      });
      this.checkedUpTo = length;
    }
  }
}
