// Walks the CPU chart from the top. A goal is an entry, with the edits that it may spend.
import { FORBIDDEN } from '../lattice.ts';
import type { Goal } from '../decoding/stream.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { editsOf, type Chart } from '../cpu/chart.ts';

/**
 * A root goal for each place where a sentence may end. Deleting the tokens after that place comes out of its `budget`.
 */
export function endings({ form, lattice: { word, radius, remove } }: Chart): Goal[] {
  const goals: Goal[] = [];
  for (let to = word.length, budget = radius; to >= 0 && budget >= 0; to--, budget--) {
    goals.push({ symbol: form.root, from: 0, to, budget });
    if (remove[to - 1] === FORBIDDEN) break;
  }
  return goals;
}

export function allowsEmptyWord(chart: Chart): boolean {
  return chart.form.acceptsEmpty && endings(chart).some(({ to }) => to === 0);
}

export function isMet(chart: Chart, { symbol, from, to, budget }: Goal): boolean {
  return editsOf(chart.cell(symbol, from, to)) <= budget;
}

/** The children of a nonterminal's goal: for each rule, each midpoint and each way to share the budget. */
export function splitsOf(chart: Chart, { symbol, from, to, budget }: Goal): Goal[][] {
  const splits: Goal[][] = [];
  for (const { right } of rulesByLeft(chart.form)[symbol]) {
    const [first, second] = right;
    if (right.length === 1) {
      const child = { symbol: first, from, to, budget };
      if (isMet(chart, child)) splits.push([child]);
      continue;
    }
    const lastMiddle = Math.min(to, from + chart.longest[first]);
    for (let middle = Math.max(from, to - chart.longest[second]); middle <= lastMiddle; middle++) {
      const most = budget - editsOf(chart.cell(second, middle, to));
      for (let share = editsOf(chart.cell(first, from, middle)); share <= most; share++) {
        splits.push([
          { symbol: first, from, to: middle, budget: share },
          { symbol: second, from: middle, to, budget: budget - share },
        ]);
      }
    }
  }
  return splits;
}
