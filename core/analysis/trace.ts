import type { Work } from '../base/budget.ts';
import { ABSENT, type ReferenceChart } from '../intersection/reference/chart.ts';
import { nodeCount, treeCount } from './measures.ts';
import { closureSteps } from './paths.ts';
import { prunedStates } from './pruning.ts';
import type { Study } from './study.ts';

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

export function* countWords(study: Study): Work<Count> {
  return { words: (yield* study.dfa()).size.toString() };
}

export function* pruned(study: Study): Work<number[]> {
  const { word, radius } = study.lattice;
  return study.mode === 'repair' ? yield* prunedStates(study.grammar, word, radius, study.automaton()) : [];
}

export function entriesByRound(chart: ReferenceChart): number[] {
  const counts = new Array<number>(chart.rounds + 1).fill(0);
  chart.reach.forEach((ends, p) => {
    for (const q of ends) for (const round of chart.cell(p, q) ?? []) if (round !== ABSENT) counts[round]++;
  });
  return counts;
}

export function* trace(study: Study): Work<Trace> {
  const chart = yield* study.chart();
  const { automaton, chomsky, rounds } = chart;
  const useful = yield* study.useful();
  const expression = yield* study.expression();
  return {
    states: automaton.states.length,
    prunedStates: (yield* pruned(study)).length,
    arcs: automaton.arcs.length,
    closureSteps: (yield* closureSteps(automaton)).steps,
    nonterminals: new Set(chomsky.rules.map(({ left }) => left)).size,
    rounds,
    entriesByRound: entriesByRound(chart),
    intersectionRules: { all: String(useful.allRules), useful: String(useful.rules) },
    expressionNodes: nodeCount(expression),
    trees: treeCount(expression).toString(),
    dfaStates: (yield* study.dfa()).states().length,
    ...(yield* countWords(study)),
  };
}
