// What the canvas can do to an automaton. Each gives a new one.
import type { Machine } from '../../core/protocol/index.ts';
import type { Point } from '../drawing/shapes.ts';
import { placesOf } from '../pictures/machine.ts';

/** Every state gets its place, so that none moves when another is added. */
export function pinned(machine: Machine): Machine {
  const places = placesOf(machine);
  return { ...machine, states: machine.states.map((state, at) => ({ ...state, place: places[at] })) };
}

export function withState(machine: Machine, place: Point): Machine {
  let number = 0;
  while (machine.states.some(({ name }) => name === `q${number}`)) number++;
  return { ...machine, states: [...machine.states, { name: `q${number}`, final: false, place }] };
}

export function withChanged(machine: Machine, state: number, changes: Partial<Machine['states'][0]>): Machine {
  return { ...machine, states: machine.states.with(state, { ...machine.states[state], ...changes }) };
}

/** Keeps these states, in this order. The first is the start. */
export function withOrder({ states, arcs }: Machine, order: readonly number[]): Machine {
  const moved = arcs.map(({ from, to, label }) => ({ from: order.indexOf(from), to: order.indexOf(to), label }));
  return { states: order.map((state) => states[state]), arcs: moved.filter(({ from, to }) => from >= 0 && to >= 0) };
}
