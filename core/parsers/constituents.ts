// The symbols that the parser found over each span of a word, packed so that millions fit.
import { IntList } from '../base/int-list.ts';
import type { SymbolId } from '../grammar/grammar.ts';

export const NOT_FOUND = -1;

/** The constituents in some order, and where those with each key begin in it. */
interface Sorted {
  order: Int32Array;
  begins: Int32Array;
}

/** A constituent's number is its place in the order of finding. All are added before any is looked up. */
export class Constituents {
  readonly symbols = new IntList();
  readonly starts = new IntList();
  readonly ends = new IntList();
  private sorted: { byStart: Sorted; byEnd: Sorted } | undefined;

  constructor(
    private readonly symbolCount: number,
    private readonly wordLength: number,
  ) {}

  /** An observer for the parser, which finds them in the order of their ends. */
  readonly add = (symbol: SymbolId, from: number, to: number): void => {
    this.symbols.push(symbol);
    this.starts.push(from);
    this.ends.push(to);
  };

  /** Those of a symbol that start at a place, shortest first. */
  startingAt(symbol: SymbolId, from: number): Int32Array {
    return this.rangeIn(this.indices().byStart, from, symbol);
  }

  endingAt(symbol: SymbolId, to: number): Int32Array {
    return this.rangeIn(this.indices().byEnd, to, symbol);
  }

  find(symbol: SymbolId, from: number, to: number): number {
    const { order, begins } = this.indices().byStart;
    const symbols = this.symbols.values;
    const ends = this.ends.values;
    let low = begins[from];
    let high = begins[from + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const number = order[middle];
      const difference = symbols[number] - symbol || ends[number] - to;
      if (difference === 0) return number;
      if (difference < 0) low = middle + 1;
      else high = middle;
    }
    return NOT_FOUND;
  }

  private rangeIn({ order, begins }: Sorted, place: number, symbol: SymbolId): Int32Array {
    const from = this.firstFrom(order, begins[place], begins[place + 1], symbol);
    return order.subarray(from, this.firstFrom(order, from, begins[place + 1], symbol + 1));
  }

  private firstFrom(order: Int32Array, low: number, high: number, symbol: SymbolId): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.symbols.values[order[middle]] < symbol) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private indices(): { byStart: Sorted; byEnd: Sorted } {
    if (this.sorted) return this.sorted;
    const numbers = new Int32Array(this.symbols.length).map((_, number) => number);
    const { order } = countingSort(numbers, this.symbols, this.symbolCount);
    const byStart = countingSort(order, this.starts, this.wordLength + 1);
    const byEnd = countingSort(order, this.ends, this.wordLength + 1);
    return (this.sorted = { byStart, byEnd });
  }
}

/** It is stable. */
function countingSort(numbers: Int32Array, { values: keys }: IntList, keyCount: number): Sorted {
  const begins = new Int32Array(keyCount + 1);
  for (let number = 0; number < numbers.length; number++) begins[keys[number] + 1]++;
  for (let key = 0; key < keyCount; key++) begins[key + 1] += begins[key];
  const next = begins.slice();
  const order = new Int32Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) order[next[keys[numbers[at]]]++] = numbers[at];
  return { order, begins };
}
