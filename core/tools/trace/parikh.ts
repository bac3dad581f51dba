// Parikh intervals: the least and the most of each terminal in a nonterminal's words, and on the paths between
// two states. Where the two do not meet for some terminal, the entry is ruled out with no parsing at all.
import { arcReads } from '../../engine/automaton.ts';
import type { Work } from '../../base/budget.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import type { NormalForm } from '../../grammar/normalize.ts';
import type { ReferenceChart } from '../../engine/reference/chart.ts';

/** Counts are capped here. A cap can only make two intervals overlap, so no entry is wrongly ruled out. */
const MANY = 255;

interface Interval {
  least: Uint8ClampedArray;
  most: Uint8ClampedArray;
  /** The terminals whose `least` is above 0. */
  required: SymbolId[];
}

/** Gives a terminal whose counts rule the entry out, or undefined. There must be a path from p to q. */
export type ParikhTest = (p: number, q: number, symbol: SymbolId) => SymbolId | undefined;

function unknown(terminalCount: number): Interval {
  return {
    least: new Uint8ClampedArray(terminalCount).fill(MANY),
    most: new Uint8ClampedArray(terminalCount),
    required: [],
  };
}

/** Widens `whole` to take in a word of `first` followed by one of `second`. Gives whether it changed. */
function widen(whole: Interval, first: Interval, second: Interval): boolean {
  let changed = false;
  for (let terminal = 0; terminal < whole.least.length; terminal++) {
    const least = first.least[terminal] + second.least[terminal];
    const most = Math.min(first.most[terminal] + second.most[terminal], MANY);
    changed ||= least < whole.least[terminal] || most > whole.most[terminal];
    if (least < whole.least[terminal]) whole.least[terminal] = least;
    if (most > whole.most[terminal]) whole.most[terminal] = most;
  }
  return changed;
}

function ofOneToken(terminalCount: number, reads: (terminal: SymbolId) => boolean): Interval {
  const most = new Uint8ClampedArray(terminalCount).map((_, terminal) => Number(reads(terminal)));
  return {
    least: most.indexOf(1) === most.lastIndexOf(1) ? most.slice() : new Uint8ClampedArray(terminalCount),
    most,
    required: [],
  };
}

function finish(interval: Interval): void {
  interval.least.forEach((least, terminal) => least > 0 && interval.required.push(terminal));
}

function* symbolIntervals({ terminalCount, symbolCount, rules }: NormalForm): Work<Interval[]> {
  const nothing = ofOneToken(terminalCount, () => false);
  const intervals = Array.from({ length: symbolCount }, (_, symbol) =>
    symbol < terminalCount ? ofOneToken(terminalCount, (terminal) => terminal === symbol) : unknown(terminalCount),
  );
  for (let changed = new Set(intervals.keys()); changed.size > 0; yield) {
    const before = changed;
    changed = new Set();
    for (const { left, right } of rules) {
      if (
        right.some((symbol) => before.has(symbol)) &&
        widen(intervals[left], intervals[right[0]], intervals[right[1]] ?? nothing)
      )
        changed.add(left);
    }
  }
  intervals.forEach(finish);
  return intervals;
}

export function* parikhTest({ chomsky, automaton: { states, arcs } }: ReferenceChart): Work<ParikhTest> {
  const { terminalCount } = chomsky;
  const symbols = yield* symbolIntervals(chomsky);
  const labels = arcs.map((arc) => ofOneToken(terminalCount, (terminal) => arcReads(arc, terminal)));
  const mayCycle = states[0].name !== undefined;
  const paths = states.map((): Interval[] => []);
  for (const [p, row] of paths.entries()) {
    row[p] = ofOneToken(terminalCount, () => false);
    // A snippet's arcs are in topological order, and one pass is enough.
    for (let isWider = true; isWider; isWider &&= mayCycle) {
      isWider = false;
      for (const [index, { from, to }] of arcs.entries())
        if (row[from] && widen((row[to] ??= unknown(terminalCount)), row[from], labels[index])) isWider = true;
      if (mayCycle) yield;
    }
    row.forEach(finish);
    yield;
  }
  const excess = (a: Interval, b: Interval) => a.required.find((terminal) => a.least[terminal] > b.most[terminal]);
  return (p, q, symbol) => excess(paths[p][q], symbols[symbol]) ?? excess(symbols[symbol], paths[p][q]);
}
