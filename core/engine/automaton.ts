// Automata with no empty arcs, state by state as the reference engine takes them.
import { bucketed, reachable } from '../base/collections.ts';
import { HOLE, type SymbolId, type Word } from '../grammar/grammar.ts';
import type { Edge } from './reachability.ts';

export interface Arc {
  from: number;
  to: number;
  kind: 'match' | 'insert' | 'substitute' | 'skip' | 'hole';
  /** One arc stands for many: it reads only `terminal`, or else anything but `terminal`. */
  reads: 'only' | 'except';
  terminal: SymbolId;
}

export interface State {
  /** How many tokens of the snippet lie behind it. */
  position: number;
  edits: number;
  final: boolean;
  /** In an automaton that the user gave. */
  name?: string;
}

/** The first state is the initial one. Those of a snippet's automaton are in topological order. */
export interface Automaton {
  states: State[];
  arcs: Arc[];
}

export function arcReads(arc: Arc, terminal: SymbolId): boolean {
  return (terminal === arc.terminal) === (arc.reads === 'only');
}

/** An edge for each terminal that an arc reads. `mayWrite` says which terminals an arc for "any but this" stands for. */
export function edgesOf(
  { arcs }: Automaton,
  terminalCount: number,
  mayWrite: (terminal: SymbolId) => boolean,
): (Edge & { arc: number })[] {
  const all = Array.from({ length: terminalCount }, (_, terminal) => terminal);
  return arcs.flatMap((arc, index) =>
    all
      .filter((terminal) => arcReads(arc, terminal) && (arc.reads === 'only' || mayWrite(terminal)))
      .map((terminal) => ({ from: arc.from, to: arc.to, terminal, arc: index })),
  );
}

/** Accepts the word itself, with any one terminal for each hole. */
export function chainAutomaton(word: Word): Automaton {
  const states = Array.from({ length: word.length + 1 }, (_, position) => ({
    position,
    edits: 0,
    final: position === word.length,
  }));
  const arcs = states.slice(1).map((_, from): Arc => {
    const terminal = word.charCodeAt(from);
    return terminal === HOLE
      ? { from, to: from + 1, kind: 'hole', reads: 'except', terminal }
      : { from, to: from + 1, kind: 'match', reads: 'only', terminal };
  });
  return { states, arcs };
}

/** Accepts every word within `radius` edits. Deletions are folded into the next match, or into the final states. */
export function levenshteinAutomaton(word: Word, radius: number): Automaton {
  const states: State[] = [];
  for (let position = 0; position <= word.length; position++) {
    for (let edits = 0; edits <= radius; edits++)
      states.push({ position, edits, final: word.length - position + edits <= radius });
  }
  // Every arc increases position + edits, so sorting by that sum gives a topological order.
  states.sort((a, b) => a.position + a.edits - (b.position + b.edits) || a.edits - b.edits);
  const indices = new Map(states.map(({ position, edits }, index) => [`${position} ${edits}`, index]));

  const arcs: Arc[] = [];
  states.forEach(({ position, edits }, from) => {
    const add = (kind: Arc['kind'], reads: Arc['reads'], token: number, across: number, up: number) => {
      const to = indices.get(`${position + across} ${edits + up}`);
      if (to !== undefined)
        arcs.push({ from, to, kind, reads, terminal: token < word.length ? word.charCodeAt(token) : HOLE });
    };
    add('match', 'only', position, 1, 0);
    // Inserting a copy of the next token is left out, since matching it and then inserting gives the same word.
    add('insert', 'except', position, 0, 1);
    add('substitute', 'except', position, 1, 1);
    for (let skipped = 1; skipped <= radius; skipped++) add('skip', 'only', position + skipped, skipped + 1, skipped);
  });
  return { states, arcs };
}

/** For each state, the states that one or more arcs lead to, ascending. */
export function reachability({ states, arcs }: Automaton): number[][] {
  const leaving = bucketed(states.length, arcs, ({ from }) => from).map((own) => own.map(({ to }) => to));
  return leaving.map((next) => [...reachable(next, (state) => leaving[state])].sort((a, b) => a - b));
}
