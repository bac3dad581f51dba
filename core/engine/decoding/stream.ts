import type { Heap } from '../../base/heap.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import type { Chart } from '../cpu/chart.ts';

/** A word that a span can become. */
export interface Yield {
  word: Word;
  weight: number;
  edits: number;
}

/** A chart entry, and the edits that it may spend. */
export interface Goal {
  symbol: SymbolId;
  from: number;
  to: number;
  budget: number;
}

export function keyOf({ form, lattice }: Chart, { symbol, from, to, budget }: Goal): number {
  return ((from * (lattice.word.length + 1) + to) * form.symbolCount + symbol) * (lattice.radius + 1) + budget;
}

export const NO_SYMBOL = -1;

/**
 * Reads a child's yields in order, for its parent. On a rule's first child, each yield starts a cursor on
 * `second`, with the edits that are left. On the last child, each is appended to `prefix`.
 */
export interface Cursor extends Goal {
  /** A lower bound on the weight of anything that this cursor can still give its parent. */
  key: number;
  stream: Stream | undefined;
  /** How many yields it has read. */
  rank: number;
  /** A lower bound on the weight of the rest of the rule. */
  offset: number;
  /** Whether `offset` is still the chart's rough bound on `second`. */
  isRough: boolean;
  second: SymbolId;
  prefix: Yield;
}

/** Up to this many yields, a linear search is faster than a map. */
const FEW_YIELDS = 6;

/** The yields of one goal, lightest first, made as they are asked for. */
export class Stream {
  readonly yields: Yield[] = [];
  /** The next yield weighs at least this. It is Infinity once there is none. */
  bound = Infinity;
  cursors: Heap<Cursor> | undefined = undefined;
  /** While it is being advanced: the weight past which its parent has no use for a yield. */
  limit = 0;
  private fewestEdits: Map<Word, number> | undefined = undefined;

  constructor(readonly goal: Goal) {}

  /**
   * Adds a yield unless it is a duplicate. The same word with fewer edits is kept, since it leaves more for its
   * siblings.
   */
  offer(candidate: Yield): boolean {
    const { yields } = this;
    const { word, edits } = candidate;
    if (yields.length < FEW_YIELDS) {
      for (const known of yields) if (known.edits <= edits && known.word === word) return false;
    } else {
      this.fewestEdits ??= new Map(yields.map((known) => [known.word, known.edits]));
      if ((this.fewestEdits.get(word) ?? Infinity) <= edits) return false;
      this.fewestEdits.set(word, edits);
    }
    yields.push(candidate);
    return true;
  }
}
