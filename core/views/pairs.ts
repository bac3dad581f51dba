// The pairs of states that a sentence joins, in the user's graph or in a snippet's lattice.
import { shared, type Work } from '../base/budget.ts';
import { cachedPer } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { edgesOf } from '../engine/automaton.ts';
import { terminalsByName } from '../engine/machine-automaton.ts';
import { edgesIn, Pairs, tokensOn } from '../tools/pairs.ts';
import type { Stages } from '../tools/trace/stages.ts';
import { stateName } from './names.ts';

export interface PairsView {
  count: number;
  /** The first few. Those from the start to a final state come first, and the rest by their first state. */
  pairs: {
    from: string;
    to: string;
    isAccepting: boolean;
    tokens: string[];
    /** A shortest path, by the places of its arcs in the user's automaton or in the lattice. */
    arcs: number[];
  }[];
}

const MOST_LISTED = 2_000;

export const pairsIn = cachedPer((stages: Stages) =>
  shared(function* (): Work<PairsView> {
    const { grammar, given } = stages;
    enforceLimit('referenceStates', stages.stateCount);
    const automaton = stages.automaton();
    const { states } = automaton;
    const edges = given
      ? edgesIn(given.machine, terminalsByName(grammar))
      : edgesOf(automaton, grammar.terminalCount, stages.mayWrite);
    const found = yield* Pairs.of(grammar, states.length, edges);
    const all = states.flatMap((_, from) =>
      found.endsOf(from).map((to) => ({ from, to, isAccepting: from === 0 && states[to].final })),
    );
    const listed = all.sort((a, b) => Number(b.isAccepting) - Number(a.isAccepting)).slice(0, MOST_LISTED);
    const pairs = listed.map(({ from, to, isAccepting }) => {
      const path = found.pathOf(from, to).map((edge) => edges[edge]);
      const ends = { from: stateName(stages, states[from]), to: stateName(stages, states[to]) };
      return { ...ends, isAccepting, tokens: tokensOn(grammar, path), arcs: path.map(({ arc }) => arc) };
    });
    return { count: all.length, pairs };
  }),
);

export function pairsView(stages: Stages): Work<PairsView> {
  return pairsIn(stages)();
}
