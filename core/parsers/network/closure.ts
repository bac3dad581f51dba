// What a state of an unchanged network leads to before a token is read.
import { cachedPer, getOrAdd, lazy } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { AT_END, EMPTY, type Network, type State } from './network.ts';

/** A state that reads a symbol, and the cost of getting through it. */
export interface Arc {
  state: State;
  cost: number;
}

export interface Closure {
  arcs: Arc[];
  /** Of getting to the end of the rule. It is Infinity if a token has to be read first. */
  finish: number;
}

export class Closures {
  /** The rules that can be empty before the end of the text. The network's own count on the end too. */
  private readonly nullable = new Set<SymbolId>();
  private readonly known: (Closure | undefined)[];

  /** By symbol, the arcs by which a rule begins with it. */
  readonly corners = lazy(() => {
    const corners = new Map<SymbolId, Arc[]>();
    this.network.entries.forEach((entry) => {
      for (const arc of this.of(entry).arcs) getOrAdd(corners, arc.state.label, () => []).push(arc);
    });
    return corners;
  });

  constructor(private readonly network: Network) {
    this.known = new Array<Closure | undefined>(network.states.length);
    for (let count = -1; count < this.nullable.size;) {
      count = this.nullable.size;
      for (const rule of network.nullable)
        if (this.search(network.entries[rule], false).finish < Infinity) this.nullable.add(rule);
    }
  }

  of(state: State, isAtEnd = false): Closure {
    return isAtEnd ? this.search(state, true) : (this.known[state.id] ??= this.search(state, false));
  }

  /** A rule that can be empty is passed at no cost. */
  private search(from: State, isAtEnd: boolean): Closure {
    const nullable = isAtEnd ? this.network.nullable : this.nullable;
    const costs = new Map([[from, from.cost]]);
    const pending = [from];
    for (const state of pending) {
      const { label, next, jumps } = state;
      const isPassed = label === EMPTY || (label === AT_END && isAtEnd) || nullable.has(label);
      for (const target of isPassed ? [next, ...jumps] : jumps) {
        const cost = (costs.get(state) as number) + target.cost;
        if (cost >= (costs.get(target) ?? Infinity)) continue;
        costs.set(target, cost);
        pending.push(target);
      }
    }
    const closure: Closure = { arcs: [], finish: Infinity };
    for (const [state, cost] of costs)
      if (state.isFinal) closure.finish = Math.min(closure.finish, cost);
      else if (state.label >= 0) closure.arcs.push({ state, cost });
    return closure;
  }
}

export const closuresOf = cachedPer((network: Network) => new Closures(network));
