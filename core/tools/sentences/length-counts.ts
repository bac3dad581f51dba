// How many sentences and trees a grammar has, by length.
import { Dfa } from '../../engine/counting/dfa.ts';
import type { Work } from '../../base/budget.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { sameLengthOrder, Slices, treeForm } from './slices.ts';

/** Both counts are decimal strings. `trees` is `Infinity` if a cycle of rules gives infinitely many. */
export interface Tally {
  words: string;
  trees: string;
}

const ENDLESS = -1n;

const sum = (a: bigint, b: bigint) => (a === ENDLESS || b === ENDLESS ? ENDLESS : a + b);
const product = (a: bigint, b: bigint) =>
  a === 0n || b === 0n ? 0n : a === ENDLESS || b === ENDLESS ? ENDLESS : a * b;

export class LengthCounts {
  /** The counts by length, for the lengths done so far. */
  readonly tallies: Tally[] = [];
  private readonly slices: Slices;
  /** By symbol and length. */
  private readonly trees: bigint[][];

  constructor(grammar: Grammar) {
    this.slices = new Slices(treeForm(grammar));
    this.trees = Array.from({ length: this.slices.form.symbolCount }, () => []);
  }

  *run(longest: number): Work<Tally[]> {
    const { slices, tallies } = this;
    for (let length = tallies.length; length <= longest; length++) {
      const words = new Dfa(slices.sets, yield* slices.grow(length)).size;
      const trees = yield* this.countTrees(length);
      tallies.push({ words: String(words), trees: trees === ENDLESS ? 'Infinity' : String(trees) });
    }
    return tallies;
  }

  private *countTrees(length: number): Work<bigint> {
    const { trees } = this;
    const { form } = this.slices;
    const countOf = (symbol: number, tokens: number) => trees[symbol][tokens] ?? 0n;
    for (const { members, isCycle } of sameLengthOrder(form)) {
      let total = BigInt(members[0] < form.terminalCount && length === 1);
      for (const { right } of members.flatMap((member) => rulesByLeft(form)[member])) {
        if (right.length < 2) total = sum(total, right.length === 1 ? countOf(right[0], length) : BigInt(length === 0));
        for (let first = 0; first <= length && right.length === 2; first++)
          total = sum(total, product(countOf(right[0], first), countOf(right[1], length - first)));
      }
      for (const member of members) trees[member][length] = isCycle && total !== 0n ? ENDLESS : total;
      yield;
    }
    return countOf(form.root, length);
  }
}
