// The stacks of a GLR parser, as one graph. Its states are LR(0), over the binary form, and are made as texts need them.
import { addBits, emptyBits, hasBit, type BitSet } from '../../base/bit-set.ts';
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Rule, RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { lookaheadOf } from '../../grammar/lookahead.ts';
import { binaryForm } from '../../grammar/normalize.ts';
import { rulesByFirst } from '../earley.ts';

interface State {
  /** The rules that have had their first symbol, and wait for their second. */
  waiting: Rule[];
  /** The rules that are complete. */
  complete: Rule[];
  predicted: BitSet;
  next: Map<SymbolId, State>;
}

/** What was shifted under an edge, as a tree of pairs so that joining is free. */
type Trail<Token> = { token: Token } | { first: Trail<Token>; second: Trail<Token> };

/** The top of some stacks. Each edge leads to what is below it. */
export interface Top<Token> {
  state: State;
  edges: Map<Top<Token>, Trail<Token>>;
}

const automatonOf = cachedPer((grammar: RuleSet) => {
  const form = binaryForm(grammar);
  const { corners } = lookaheadOf(grammar);
  const numbers = new Map(form.rules.map((rule, number) => [rule, number]));
  const states = new Map<string, State>();
  const stateOf = (waiting: Rule[], complete: Rule[]) => {
    const key = [waiting, complete].map((rules) => rules.map((rule) => numbers.get(rule)).join()).join(' ');
    return getOrAdd(states, key, (): State => {
      const predicted = emptyBits(form.symbolCount);
      for (const { right } of waiting) addBits(predicted, corners[right[1]]);
      return { waiting, complete, predicted, next: new Map() };
    });
  };
  const after = (state: State, symbol: SymbolId) =>
    getOrAdd(state.next, symbol, () => {
      const begun = rulesByFirst(form)[symbol].filter(({ left }) => hasBit(state.predicted, left));
      const ended = state.waiting.filter(({ right }) => right[1] === symbol);
      const waiting = begun.filter(({ right }) => right.length === 2);
      return stateOf(waiting, [...begun.filter(({ right }) => right.length === 1), ...ended]);
    });
  const start: State = { waiting: [], complete: [], predicted: corners[form.root], next: new Map() };
  return { form, start, after };
});

export class Stacks<Token> {
  readonly bottom: Top<Token>;
  private readonly automaton;
  private edgeCount = 0;

  constructor(grammar: RuleSet) {
    this.automaton = automatonOf(grammar);
    this.bottom = { state: this.automaton.start, edges: new Map() };
  }

  /** All that a top can be reduced to, itself included. `sentence` is there if what it has read is one. */
  reductionsOf(top: Top<Token>): { tops: Top<Token>[]; sentence?: Trail<Token> } {
    const byState = new Map<State, Top<Token>>();
    const pending = Array.from(top.edges, ([below, trail]) => ({ state: top.state, below, trail }));
    let sentence: Trail<Token> | undefined;
    const reduce = (left: SymbolId, below: Top<Token>, trail: Trail<Token>) => {
      if (left === this.automaton.form.root && below === this.bottom) sentence ??= trail;
      const state = this.push(byState, below, left, trail);
      if (state) pending.push({ state, below, trail });
    };
    for (const { state, below, trail } of pending) {
      for (const { left, right } of state.complete) {
        if (right.length === 1) reduce(left, below, trail);
        else for (const [lower, first] of below.edges) reduce(left, lower, { first, second: trail });
      }
    }
    return { tops: [top, ...byState.values()], sentence };
  }

  takes({ state }: Top<Token>, terminal: SymbolId): boolean {
    return terminal < this.automaton.form.terminalCount && hasBit(state.predicted, terminal);
  }

  /** `tops` are those at the token's end, by their states. */
  shift(tops: Map<State, Top<Token>>, below: Top<Token>, terminal: SymbolId, token: Token): void {
    this.push(tops, below, terminal, { token });
  }

  /** Gives the new state, if the edge is new. */
  private push(
    tops: Map<State, Top<Token>>,
    below: Top<Token>,
    symbol: SymbolId,
    trail: Trail<Token>,
  ): State | undefined {
    const state = this.automaton.after(below.state, symbol);
    const { edges } = getOrAdd(tops, state, () => ({ state, edges: new Map() }));
    if (edges.has(below)) return undefined;
    enforceLimit('forestNodes', ++this.edgeCount);
    edges.set(below, trail);
    return state;
  }
}

export type Tops<Token> = Map<State, Top<Token>>;

export function tokensOf<Token>(trails: readonly Trail<Token>[]): Token[] {
  const tokens: Token[] = [];
  const pending = trails.toReversed();
  for (let trail; (trail = pending.pop());) {
    if ('token' in trail) tokens.push(trail.token);
    else pending.push(trail.second, trail.first);
  }
  return tokens;
}

/** The tokens of one of a top's stacks. */
export function tokensUnder<Token>(top: Top<Token>): Token[] {
  const trails: Trail<Token>[] = [];
  for (let [edge] = top.edges; edge; [edge] = edge[0].edges) trails.push(edge[1]);
  return tokensOf(trails.reverse());
}
