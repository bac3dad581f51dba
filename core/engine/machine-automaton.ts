// A person's automaton, with names for its labels, as one over a grammar's terminals.
import { getOrAdd, reachable } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { HOLE, type Grammar } from '../grammar/grammar.ts';
import { ANY_LABEL, EMPTY_LABEL, type Machine } from '../regular/machine.ts';
import type { Arc, Automaton } from './automaton.ts';

/** By name and by spelling. */
export function terminalsByName({ terminals }: Grammar): Map<string, number> {
  const own = [...terminals.entries()].filter(([, { kind }]) => kind !== 'stub');
  return new Map([
    ...own.flatMap(([terminal, { text }]): [string, number][] => (text ? [[text, terminal]] : [])),
    ...own.map(([terminal, { name }]): [string, number] => [name, terminal]),
  ]);
}

/** Keeps the states, and removes the empty arcs. An arc whose label the grammar lacks goes too, and the label is told. */
export function automatonOf({ states, arcs }: Machine, grammar: Grammar): { automaton: Automaton; strange: string[] } {
  enforceLimit('referenceStates', states.length);
  const terminals = terminalsByName(grammar);
  const leaving = states.map((_, state) => arcs.filter(({ from }) => from === state));
  const closures = states.map((_, state) => [
    ...reachable([state], (from) => leaving[from].flatMap(({ to, label }) => (label === EMPTY_LABEL ? to : []))),
  ]);
  const made = new Map<string, Arc>();
  const strange = new Set<string>();
  closures.forEach((closure, from) => {
    for (const { to, label } of closure.flatMap((state) => leaving[state])) {
      if (label === EMPTY_LABEL) continue;
      const terminal = label === ANY_LABEL ? HOLE : terminals.get(label);
      if (terminal === undefined) strange.add(label);
      else
        getOrAdd(made, `${from} ${to} ${terminal}`, (): Arc =>
          terminal === HOLE
            ? { from, to, kind: 'hole', reads: 'except', terminal }
            : { from, to, kind: 'match', reads: 'only', terminal },
        );
    }
  });
  return {
    automaton: {
      states: states.map(({ name }, state) => ({
        name,
        position: 0,
        edits: 0,
        final: closures[state].some((other) => states[other].final),
      })),
      arcs: [...made.values()],
    },
    strange: [...strange],
  };
}
