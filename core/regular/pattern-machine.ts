// A pattern over labels, as an automaton that a person can read.
import { getOrAdd, reachable } from '../base/collections.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import { Dfa, threadAt, type DfaState } from './dfa.ts';
import { ANY_LABEL, type Machine } from './machine.ts';
import type { NfaState } from './nfa.ts';
import { childrenOf, oneOf, sizeOf, type Pattern } from './pattern.ts';

type Position = NfaState & { kind: 'read' };

/**
 * The minimal DFA, unless Glushkov's automaton is smaller. The pattern reads the indices of `labels`, and `names` are
 * all the terminals.
 */
export function machineOf(pattern: Pattern, labels: readonly string[], names: readonly string[]): Machine {
  enforceLimit('nfaSteps', sizeOf(pattern));
  const positions = glushkov(pattern, labels);
  const alphabet = [...new Set(positions.arcs.flatMap(({ label }) => (label === ANY_LABEL ? names : label)))];
  const lettersOf = (label: string) => (label === ANY_LABEL ? names : [label]).map((each) => alphabet.indexOf(each));
  const table = tableOf(relabelled(pattern, labels.map(lettersOf)), alphabet.length);
  const minimal = table && minimized(table, alphabet, names);
  return minimal && minimal.states.length <= positions.states.length ? minimal : positions;
}

/** It has a state for each place in the pattern that reads a terminal, and no empty arcs. */
function glushkov(pattern: Pattern, labels: readonly string[]): Machine {
  const dfa = new Dfa();
  const start = dfa.startAlone(pattern);
  const after = ({ next }: Position) => dfa.startOf([threadAt(next)]);
  const positionsOf = ({ threads }: DfaState) => [
    ...new Set(threads.flatMap(({ state }) => (state.kind === 'read' ? state : []))),
  ];
  const found = new Set(positionsOf(start));
  for (const position of found) {
    enforceLimit('referenceStates', found.size + 1);
    for (const next of positionsOf(after(position))) found.add(next);
  }
  const positions = [...found].sort((a, b) => b.id - a.id);
  const follows = [start, ...positions.map(after)];
  return {
    states: follows.map(({ accepts }, place) => ({ name: `q${place}`, final: accepts.length > 0 })),
    arcs: follows.flatMap((state, from) =>
      positionsOf(state).flatMap((position) =>
        position.set.named.map(([label]) => ({ from, to: positions.indexOf(position) + 1, label: labels[label] })),
      ),
    ),
  };
}

/** Reads, in the place of each number, any of those that are listed for it. */
function relabelled(pattern: Pattern, numbers: readonly number[][]): Pattern {
  if (pattern.kind === 'read') {
    const own = pattern.set.named.flatMap(([label]) => numbers[label]);
    return oneOf(own.map((number) => [number, number]));
  }
  const items = childrenOf(pattern).map((child) => relabelled(child, numbers));
  if ('items' in pattern) return { ...pattern, items };
  return 'item' in pattern ? { ...pattern, item: items[0] } : pattern;
}

interface Table {
  /** By state and letter. */
  moves: number[][];
  isFinal: boolean[];
}

/** The whole DFA, or undefined if it is too large. */
function tableOf(pattern: Pattern, letters: number): Table | undefined {
  const dfa = new Dfa();
  const states = [dfa.startAlone(pattern)];
  // The order of threads does not change what a state accepts.
  const keyOf = ({ threads }: DfaState) => [...new Set(threads.map(({ state }) => state.id))].sort().join();
  const numbers = new Map([[keyOf(states[0]), 0]]);
  const numberOf = (state: DfaState) => getOrAdd(numbers, keyOf(state), () => states.push(state) - 1);
  const moves: number[][] = [];
  for (const state of states) {
    if (states.length > LIMITS.referenceStates.max) return undefined;
    moves.push(Array.from({ length: letters }, (_, letter) => numberOf(dfa.step(state, letter))));
  }
  return { moves, isFinal: states.map(({ accepts }) => accepts.length > 0) };
}

/** Moore's algorithm: states stay together until some letter takes them apart. The dead state is left out. */
function minimized({ moves, isFinal }: Table, alphabet: readonly string[], names: readonly string[]): Machine {
  let blocks = isFinal.map(Number);
  for (let count = 0; count < new Set(blocks).size;) {
    const numbers = new Map<string, number>();
    const before = blocks;
    count = new Set(before).size;
    blocks = moves.map((targets, state) =>
      getOrAdd(numbers, [state, ...targets].map((each) => before[each]).join(), () => numbers.size),
    );
  }
  const isLive = (state: number) => [...reachable([state], (from) => moves[from])].some((each) => isFinal[each]);
  const kept = [...new Set(blocks)]
    .map((block) => blocks.indexOf(block))
    .filter((state) => state === 0 || isLive(state));
  const indexOf = (state: number) => kept.indexOf(blocks.indexOf(blocks[state]));
  return {
    states: kept.map((state, index) => ({ name: `q${index}`, final: isFinal[state] })),
    arcs: kept.flatMap((state, from) =>
      [...new Set(moves[state].map(indexOf))].flatMap((to) => {
        const own = to < 0 ? [] : alphabet.filter((_, letter) => indexOf(moves[state][letter]) === to);
        const isAny = names.length > 2 && names.every((name) => own.includes(name));
        const shown = isAny ? [ANY_LABEL, ...own.filter((label) => !names.includes(label))] : own;
        return shown.map((label) => ({ from, to, label }));
      }),
    ),
  };
}
