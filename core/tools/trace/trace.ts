import type { Work } from '../../base/budget.ts';
import { ABSENT, type ReferenceChart } from '../../engine/reference/chart.ts';
import { nodeCount, treeCount } from '../../engine/counting/measures.ts';
import { closureSteps } from './paths.ts';
import { prunedStates } from './pruning.ts';
import type { Stages } from './stages.ts';

export interface Count {
  /** In decimal. */
  words: string;
}

/** The size of each stage. docs/command-line.md explains the fields. */
export interface Trace extends Count {
  states: number;
  prunedStates: number;
  arcs: number;
  closureSteps: number;
  nonterminals: number;
  rounds: number;
  entriesByRound: number[];
  intersectionRules: { all: string; useful: string };
  expressionNodes: number;
  trees: string;
  dfaStates: number;
}

export function* countWords(stages: Stages): Work<Count> {
  return { words: (yield* stages.dfa()).size.toString() };
}

export function* pruned(stages: Stages): Work<number[]> {
  const { word, radius } = stages.lattice;
  return stages.mode === 'repair' ? yield* prunedStates(stages.grammar, word, radius, stages.automaton()) : [];
}

export function entriesByRound(chart: ReferenceChart): number[] {
  const counts = new Array<number>(chart.rounds + 1).fill(0);
  chart.reach.forEach((ends, p) => {
    for (const q of ends) for (const round of chart.cell(p, q) ?? []) if (round !== ABSENT) counts[round]++;
  });
  return counts;
}

export function* trace(stages: Stages): Work<Trace> {
  const chart = yield* stages.chart();
  const { automaton, chomsky, rounds } = chart;
  const useful = yield* stages.useful();
  const expression = yield* stages.expression();
  return {
    states: automaton.states.length,
    prunedStates: (yield* pruned(stages)).length,
    arcs: automaton.arcs.length,
    closureSteps: (yield* closureSteps(automaton)).steps,
    nonterminals: new Set(chomsky.rules.map(({ left }) => left)).size,
    rounds,
    entriesByRound: entriesByRound(chart),
    intersectionRules: { all: String(useful.allRules), useful: String(useful.rules) },
    expressionNodes: nodeCount(expression),
    trees: treeCount(expression).toString(),
    dfaStates: (yield* stages.dfa()).states().length,
    ...(yield* countWords(stages)),
  };
}
