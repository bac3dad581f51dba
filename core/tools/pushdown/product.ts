// The product of a pushdown automaton with a finite one: the two read the input in step, and the stack is the first's.
import { bucketed, getOrAdd, reachable } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { arcReads, type Automaton } from '../../engine/automaton.ts';
import { stackSymbolsOf, unusedName, type Pushdown } from '../../regular/pushdown.ts';

export interface PushdownProduct {
  pushdown: Pushdown;
  /** By state, the finite automaton's state in it. */
  finiteStates: number[];
}

/** It has only the states that lie on some way to a final one. `terminals` are the names that the finite one's numbers stand for. */
export function pushdownProduct(given: Pushdown, finite: Automaton, terminals: readonly string[]): PushdownProduct {
  const pushdown = byFinalState(given);
  const size = finite.states.length;
  const leaving = bucketed(pushdown.states.length, pushdown.arcs, ({ from }) => from);
  const finiteLeaving = bucketed(size, finite.arcs, ({ from }) => from);
  const numbers = new Map(terminals.map((name, terminal) => [name, terminal]));
  const after = (states: readonly number[], name: string) => [
    ...new Set(
      states.flatMap((state) =>
        finiteLeaving[state].flatMap((arc) => (arcReads(arc, numbers.get(name) ?? -1) ? arc.to : [])),
      ),
    ),
  ];
  const arcs: Pushdown['arcs'] = [];
  const pairs = reachable([0], (pair) =>
    leaving[Math.floor(pair / size)].flatMap((move) =>
      move.read.reduce(after, [pair % size]).map((end) => {
        enforceLimit('pushdownMoves', arcs.push({ ...move, from: pair, to: move.to * size + end }));
        return move.to * size + end;
      }),
    ),
  );

  const isFinal = (pair: number) => pushdown.states[Math.floor(pair / size)].final && finite.states[pair % size].final;
  const entering = new Map<number, number[]>();
  for (const { from, to } of arcs) getOrAdd(entering, to, () => []).push(from);
  const alive = reachable([...pairs].filter(isFinal), (pair) => entering.get(pair) ?? []);
  const kept = [...pairs].filter((pair) => pair === 0 || alive.has(pair));
  const places = new Map(kept.map((pair, place) => [pair, place]));
  const nameOf = (pair: number) =>
    `${pushdown.states[Math.floor(pair / size)].name}·${finite.states[pair % size].name}`;
  return {
    pushdown: {
      ...pushdown,
      states: kept.map((pair) => ({ name: nameOf(pair), final: isFinal(pair) })),
      arcs: arcs
        .filter(({ to }) => alive.has(to))
        .map((arc) => ({ ...arc, from: places.get(arc.from) as number, to: places.get(arc.to) as number })),
    },
    finiteStates: kept.map((pair) => pair % size),
  };
}

/** One that accepts by empty stack gets a mark under its stack, and accepts where it sees that. */
function byFinalState(pushdown: Pushdown): Pushdown {
  const { states, arcs, bottom, accepts } = pushdown;
  if (accepts === 'final') return pushdown;
  const mark = unusedName('⊥', stackSymbolsOf(pushdown));
  const names = states.map(({ name }) => name);
  const last = states.length + 1;
  return {
    states: [
      { name: unusedName('in', names), final: false },
      ...names.map((name) => ({ name, final: false })),
      { name: unusedName('end', names), final: true },
    ],
    arcs: [
      { from: 0, to: 1, read: [], pop: [], push: bottom === undefined ? [] : [bottom] },
      ...arcs.map((arc) => ({ ...arc, from: arc.from + 1, to: arc.to + 1 })),
      ...names.map((_, state) => ({ from: state + 1, to: last, read: [], pop: [mark], push: [] })),
    ],
    bottom: mark,
    accepts: 'final',
  };
}
