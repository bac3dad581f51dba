// Which terminals can stand side by side in a network's sentences. A change that lets few new pairs do so is a narrow one.
import { addBit, addBits, emptyBits, membersOf, type BitSet } from '../../base/bit-set.ts';
import { reachable } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { inherit } from '../../grammar/lookahead.ts';
import { AT_END, EMPTY, type Network, type State } from './network.ts';

/** A way from one state to another that reads some symbols. */
export interface Bridge {
  from: State;
  symbols: readonly SymbolId[];
  to: State;
}

export class Neighbours {
  /** By state, the terminals that can be read just before it, and just after. One more stands for the text's edge. */
  private readonly before: BitSet[];
  private readonly after: BitSet[];
  /** By symbol, the terminals that it can end with. */
  private readonly last: BitSet[];
  /** By terminal, those that can follow it. */
  private readonly followers: BitSet[];
  /** The bit of every literal that the grammar does not have. */
  private readonly novel: number;

  constructor(private readonly network: Network) {
    const { states, entries, starts, first, nullable, grammar } = network;
    const edge = grammar.terminalCount;
    this.novel = edge + 1;
    const empty = () => emptyBits(this.novel + 1);
    const finals = first.map((): State[] => []);
    for (const state of states) if (state.isFinal) finals[state.rule].push(state);
    const readers = states.filter(({ label }) => label >= 0 && label < first.length);
    const targetsOf = ({ label, next, jumps }: State) =>
      label === EMPTY || label === AT_END || nullable.has(label) ? [next, ...jumps] : jumps;
    const live = reachable(
      starts.map((start) => entries[start]),
      ({ label, next, jumps }) => [...jumps, ...(next ? [next] : []), ...(entries[label] ? [entries[label]] : [])],
    );
    const liveReaders = readers.filter((state) => live.has(state));

    this.after = states.map(empty);
    const later = states.map((state) => targetsOf(state).map(({ id }) => id));
    for (const { id, label } of readers) addBits(this.after[id], first[label]);
    for (const { label, next } of liveReaders) for (const { id } of finals[label]) later[id].push(next.id);
    for (const { id } of starts.flatMap((start) => finals[start])) addBit(this.after[id], edge);
    inherit(this.after, later);

    // What stands before a rule must not leak into its own last terminals, so those come first.
    const earlier = states.map((): number[] => []);
    for (const state of states) for (const { id } of targetsOf(state)) earlier[id].push(state.id);
    const within = states.map(empty);
    const ending = earlier.map((own) => [...own]);
    for (const { label, next } of readers)
      if (label < edge) addBit(within[next.id], label);
      else ending[next.id].push(...finals[label].map(({ id }) => id));
    inherit(within, ending);
    this.last = first.map(empty);
    for (let terminal = 0; terminal < edge; terminal++) addBit(this.last[terminal], terminal);
    for (const { id, rule } of finals.flat()) addBits(this.last[rule], within[id]);
    this.before = within.map((set) => set.slice());
    for (const { id, label } of liveReaders) if (entries[label]) earlier[entries[label].id].push(id);
    for (const start of starts) addBit(this.before[entries[start].id], edge);
    inherit(this.before, earlier);

    this.followers = Array.from({ length: this.novel + 1 }, empty);
    for (const { label, next } of liveReaders) if (label < edge) addBits(this.followers[label], this.after[next.id]);
    for (const start of starts) addBits(this.followers[edge], this.after[entries[start].id]);
  }

  /**
   * How many pairs of terminals a bridge puts side by side for the first time. `width` is that of its widest joint,
   * by the side that has fewer terminals.
   */
  measure({ from, symbols, to }: Bridge): { newPairs: number; width: number } {
    const novel = emptyBits(this.novel + 1);
    addBit(novel, this.novel);
    const lefts = [this.before[from.id], ...symbols.map((symbol) => this.last.at(symbol) ?? novel)];
    const rights = [...symbols.map((symbol) => this.network.first.at(symbol) ?? novel), this.after[to.id]];
    const sizeOf = (set: BitSet) => set.reduce((sum, bits) => sum + bitCountOf(bits), 0);
    return {
      // A new literal clashes with nothing, whatever it stands beside.
      newPairs: lefts.reduce(
        (sum, left, at) => sum + ([left, rights[at]].includes(novel) ? 0 : this.newPairs(left, rights[at])),
        0,
      ),
      width: Math.max(...lefts.map((left, at) => Math.min(sizeOf(left), sizeOf(rights[at])))),
    };
  }

  private newPairs(left: BitSet, right: BitSet): number {
    let count = 0;
    for (const terminal of membersOf(left)) {
      const known = this.followers[terminal];
      for (let index = 0; index < right.length; index++) count += bitCountOf(right[index] & ~known[index]);
    }
    return count;
  }
}

function bitCountOf(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
