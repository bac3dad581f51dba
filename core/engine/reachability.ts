// CFL reachability: which symbols derive the labels of a path between which two nodes of a graph.
// Entries are settled shortest first, by Knuth's generalization of Dijkstra's algorithm, so each comes with a shortest path.
import type { Work } from '../base/budget.ts';
import { bucketed, getOrAdd } from '../base/collections.ts';
import { Heap } from '../base/heap.ts';
import { IntList } from '../base/int-list.ts';
import { enforceLimit } from '../base/limits.ts';
import { ABSENT, PairTable } from '../base/pair-table.ts';
import type { Rule, RuleSet, SymbolId } from '../grammar/grammar.ts';

export interface Edge {
  from: number;
  to: number;
  terminal: SymbolId;
}

const STEPS_PER_PAUSE = 20_000;
const NONE: readonly number[] = [];

/** Under A → A A, every chain is a prime and the rest. So only a prime need stand on the left. */
const isTransitive = ({ left, right }: Rule) => right[0] === left && right[1] === left;

/** An entry is a symbol between two nodes, and is known by its number. */
export class Reachability {
  private readonly numbers = new PairTable();
  private readonly symbols = new IntList();
  private readonly starts = new IntList();
  private readonly ends = new IntList();
  /** The entries that one was made of. A terminal's has its edge in `firsts`. */
  private readonly firsts = new IntList();
  private readonly seconds = new IntList();
  private readonly lengths: number[] = [];
  /** The settled entries, by `symbol * size + node`. */
  private readonly leaving = new Map<number, number[]>();
  private readonly entering = new Map<number, number[]>();
  /** Those of `entering` that are not two of their own symbol in a row. */
  private readonly primesEntering = new Map<number, number[]>();
  /** The entries that wait, by length. One whose length has fallen since is passed over. */
  private readonly waiting = new Map<number, number[]>();
  private readonly nextLengths = new Heap<{ key: number }>();

  /** The rules of `form` have one or two symbols. */
  private constructor(
    private readonly form: RuleSet,
    private readonly size: number,
  ) {}

  static *of(form: RuleSet, size: number, edges: readonly Edge[]): Work<Reachability> {
    const found = new Reachability(form, size);
    for (const [index, { from, to, terminal }] of edges.entries()) found.offer(from, terminal, to, 1, index, ABSENT);
    yield* found.settle();
    return found;
  }

  has(from: number, symbol: SymbolId, to: number): boolean {
    return this.entryOf(from, symbol, to) !== ABSENT;
  }

  /** The nearest first. */
  endsOf(from: number, symbol: SymbolId): number[] {
    return (this.leaving.get(symbol * this.size + from) ?? NONE).map((entry) => this.ends.values[entry]);
  }

  /** The edges in a shortest path, of an entry that is there. */
  lengthOf(from: number, symbol: SymbolId, to: number): number {
    return this.lengths[this.entryOf(from, symbol, to)];
  }

  /** That path, as places among the edges. */
  pathOf(from: number, symbol: SymbolId, to: number): number[] {
    enforceLimit('pathArcs', this.lengthOf(from, symbol, to));
    const path: number[] = [];
    const pending = [this.entryOf(from, symbol, to)];
    for (let entry; (entry = pending.pop()) !== undefined;) {
      if (entry === ABSENT) continue;
      if (this.symbols.values[entry] < this.form.terminalCount) path.push(this.firsts.values[entry]);
      else pending.push(this.seconds.values[entry], this.firsts.values[entry]);
    }
    return path;
  }

  private entryOf(from: number, symbol: SymbolId, to: number): number {
    return this.numbers.get(symbol * this.size + from, to);
  }

  private isPrime(entry: number): boolean {
    const symbols = this.symbols.values;
    const second = this.seconds.values[entry];
    return (
      second === ABSENT || symbols[second] !== symbols[entry] || symbols[this.firsts.values[entry]] !== symbols[entry]
    );
  }

  private offer(from: number, symbol: SymbolId, to: number, length: number, first: number, second: number): void {
    let entry = this.entryOf(from, symbol, to);
    if (entry !== ABSENT && this.lengths[entry] <= length) return;
    if (entry === ABSENT) {
      entry = this.symbols.push(symbol);
      enforceLimit('graphEntries', entry + 1);
      this.numbers.set(symbol * this.size + from, to, entry);
      this.starts.push(from);
      this.ends.push(to);
      this.firsts.push(first);
      this.seconds.push(second);
    }
    this.lengths[entry] = length;
    this.firsts.values[entry] = first;
    this.seconds.values[entry] = second;
    if (!this.waiting.has(length)) this.nextLengths.push({ key: length });
    getOrAdd(this.waiting, length, () => []).push(entry);
  }

  private *settle(): Work<void> {
    const { form, size, lengths, leaving, entering, primesEntering } = this;
    const byFirst = bucketed(form.symbolCount, form.rules, ({ right }) => right[0]);
    const pairs = form.rules.filter(({ right }) => right.length === 2);
    const bySecond = bucketed(form.symbolCount, pairs, ({ right }) => right[1]);
    let steps = 0;
    let pauseAt = STEPS_PER_PAUSE;
    for (let top; (top = this.nextLengths.pop()); this.waiting.delete(top.key)) {
      const length = top.key;
      // A unit rule adds to this list while it is gone through.
      for (const entry of this.waiting.get(length) ?? NONE) {
        if (lengths[entry] < length) continue;
        const symbol = this.symbols.values[entry];
        const from = this.starts.values[entry];
        const to = this.ends.values[entry];
        getOrAdd(leaving, symbol * size + from, () => []).push(entry);
        getOrAdd(entering, symbol * size + to, () => []).push(entry);
        const isPrime = this.isPrime(entry);
        if (isPrime) getOrAdd(primesEntering, symbol * size + to, () => []).push(entry);
        for (const rule of byFirst[symbol]) {
          if (isTransitive(rule) && !isPrime) continue;
          const { left, right } = rule;
          if (right.length === 1) this.offer(from, left, to, length, entry, ABSENT);
          const afters = right.length === 1 ? NONE : (leaving.get(right[1] * size + to) ?? NONE);
          for (const after of afters)
            this.offer(from, left, this.ends.values[after], length + lengths[after], entry, after);
          steps += 1 + afters.length;
        }
        for (const rule of bySecond[symbol]) {
          const { left, right } = rule;
          const befores = (isTransitive(rule) ? primesEntering : entering).get(right[0] * size + from) ?? NONE;
          for (const before of befores)
            this.offer(this.starts.values[before], left, to, lengths[before] + length, before, entry);
          steps += 1 + befores.length;
        }
        if (steps < pauseAt) continue;
        enforceLimit('graphSteps', steps);
        pauseAt = steps + STEPS_PER_PAUSE;
        yield;
      }
    }
  }
}
