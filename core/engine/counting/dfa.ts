// The minimal DFA of an intersection, built bottom-up on the CPU chart. Sentences are counted and
// sampled on it, since both the grammar and the lattice are ambiguous.
import { NO_WORDS, ONLY_EMPTY, WordSets } from './word-sets.ts';
import type { Work } from '../../base/budget.ts';
import { lazy, reachable } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { keyOf, type Goal } from '../decoding/stream.ts';
import type { Word } from '../../grammar/grammar.ts';
import type { Chart } from '../cpu/chart.ts';
import { allowsEmptyWord, endings, isMet, splitsOf } from './goals.ts';

export function* minimalDfa(chart: Chart): Work<Dfa> {
  const sets = new WordSets();
  const known = new Map<number, number>();
  const setOf = (goal: Goal) => known.get(keyOf(chart, goal)) as number;
  const roots = endings(chart).filter((goal) => isMet(chart, goal));
  const pending: { goal: Goal; splits?: Goal[][] }[] = roots.map((goal) => ({ goal }));
  for (let task; (task = pending.pop());) {
    const { goal, splits } = task;
    const key = keyOf(chart, goal);
    if (known.has(key)) continue;
    if (goal.symbol < chart.form.terminalCount) known.set(key, sets.single(String.fromCharCode(goal.symbol)));
    else if (goal.budget === 0) known.set(key, sets.single(chart.lattice.word.slice(goal.from, goal.to)));
    else if (splits) {
      let words = NO_WORDS;
      for (const [first, second] of splits)
        words = sets.union(words, sets.concatenation(setOf(first), second ? setOf(second) : ONLY_EMPTY));
      known.set(key, words);
      yield;
    } else {
      task.splits = splitsOf(chart, goal);
      pending.push(task);
      for (const children of task.splits)
        for (const child of children) if (!known.has(keyOf(chart, child))) pending.push({ goal: child });
      // Those that wait count too, so that a refusal comes before the work does.
      enforceLimit('chartGoals', known.size + pending.length);
    }
  }
  return new Dfa(
    sets,
    roots.reduce((words, goal) => sets.union(words, setOf(goal)), allowsEmptyWord(chart) ? ONLY_EMPTY : NO_WORDS),
  );
}

export class Dfa {
  constructor(
    readonly sets: WordSets,
    readonly start: number,
  ) {}

  /** In topological order, and with no dead state. */
  readonly states = lazy(() => {
    const found = reachable(this.start === NO_WORDS ? [] : [this.start], (state) =>
      this.sets.arcsOf(state).map(({ to }) => to),
    );
    // A state is numbered after every state that it leads to, so descending order is topological.
    return [...found].sort((a, b) => b - a);
  });

  /** By state, how many words it accepts. */
  readonly counts = lazy(() => {
    const counts = new Map<number, bigint>();
    for (const state of this.states().toReversed()) {
      counts.set(
        state,
        this.sets
          .arcsOf(state)
          .reduce((sum, { to }) => sum + (counts.get(to) as bigint), BigInt(this.sets.isFinal(state))),
      );
    }
    return counts;
  });

  get size(): bigint {
    return this.counts().get(this.start) ?? 0n;
  }

  /** The transfer matrix method: the start's row of Aᵏ, summed over the final states. A counts every label. */
  *sizesByLength(): Work<bigint[]> {
    const sizes: bigint[] = [];
    for (let row = new Map([[this.start, 1n]]); row.size > 0; yield) {
      const next = new Map<number, bigint>();
      let accepted = 0n;
      for (const [state, walks] of row) {
        if (this.sets.isFinal(state)) accepted += walks;
        for (const { to } of this.sets.arcsOf(state)) next.set(to, (next.get(to) ?? 0n) + walks);
      }
      sizes.push(accepted);
      row = next;
    }
    return sizes;
  }

  /** The words are numbered from 0, in the order of their terminals. */
  wordAt(index: bigint): Word {
    let word = '';
    for (let state = this.start; !this.sets.isFinal(state) || index-- > 0n;) {
      for (const { terminal, to } of this.sets.arcsOf(state)) {
        const ahead = this.counts().get(to) as bigint;
        if (index < ahead) {
          word = word + String.fromCharCode(terminal);
          state = to;
          break;
        }
        index -= ahead;
      }
    }
    return word;
  }
}
