// How well an unchanged network reads on from any state at any token, up to a horizon past a text's error. These are
// the inside and outside costs of a weighted chart, computed on demand. A change only leads from one of the parser's
// items to some other state, so they tell what it would achieve without a parse of its own.
import { getOrAdd, postorder } from '../../base/collections.ts';
import { Heap } from '../../base/heap.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import { closuresOf, type Closures } from './closure.ts';
import type { Column } from './earley.ts';
import type { Network, State } from './network.ts';

/** The ways to read the rest of a rule from one token on. */
export interface Inside {
  /** By the token before which the rule ends, the least cost. */
  ends: Map<number, number>;
  /** The least cost of stopping at the error or later, with the rule unfinished. */
  open: number;
}

/** A rule that began in a column has been read up to a token. */
interface Completion {
  rule: SymbolId;
  origin: Column;
  at: number;
  /** Of the rest of the reading, and of all before the rule. */
  cost?: number;
  /** The cost if the rules that wait for it are left unfinished, and the completions that they lead to. */
  ways?: { open: number; onward: { next: Completion; cost: number }[] };
}

/** A reading pays this for each token that it stops short of the horizon. So the one that gets furthest is the cheapest. */
const UNREAD = 2 ** 26;
const OPEN = -1;
const NO_ENDS: Inside['ends'] = new Map();
const STUCK: Inside = { ends: NO_ENDS, open: Infinity };

export class Outlook {
  /** The end of the text counts as a token, which only a whole sentence reads. */
  readonly horizon: number;
  private readonly closures: Closures;
  private readonly symbols = new Map<number, Map<SymbolId, Inside>>();
  /** By token, and then by state. */
  private readonly insides = new Map<number, Map<State, Inside>>();
  private readonly completions = new Map<Column, Map<number, Completion>>();

  constructor(
    private readonly network: Network,
    private readonly word: Word,
    private readonly errorAt: number,
    tokensAhead: number,
  ) {
    this.horizon = Math.min(errorAt + tokensAhead, word.length + 1);
    this.closures = closuresOf(network);
  }

  /** The token at which a reading of this cost stops. */
  reachOf(cost: number): number {
    return this.horizon - Math.floor(cost / UNREAD);
  }

  /** Without what it pays for stopping short. */
  surprisalOf(cost: number): number {
    return cost % UNREAD;
  }

  /** What a reading pays for stopping at a token. It may not stop before the error. */
  stoppingAt(at: number): number {
    return at >= this.errorAt ? UNREAD * (this.horizon - at) : Infinity;
  }

  mayBegin(state: State, at: number): boolean {
    return this.closures.of(state).arcs.some((arc) => this.symbolsAt(at).has(arc.state.label));
  }

  /** The symbols that can begin at a token. */
  symbolsAt(at: number): ReadonlyMap<SymbolId, Inside> {
    return getOrAdd(this.symbols, at, () => this.recognizeAt(at));
  }

  /** The least cost of a reading that goes on from a state, but for the cost from its rule's origin to there. */
  outside(state: State, origin: Column, at: number): number {
    const { ends, open } = this.inside(state, at);
    let least = open + (origin.entering?.get(state.rule) ?? 0);
    for (const [end, cost] of ends)
      least = Math.min(least, cost + this.costOf(this.completion(state.rule, origin, end)));
    return least;
  }

  private inside(from: State, at: number): Inside {
    if (at >= this.horizon) return { ends: NO_ENDS, open: 0 };
    const known = getOrAdd(this.insides, at, () => new Map<State, Inside>());
    return getOrAdd(known, from, () => this.readFrom(from, at));
  }

  private readFrom(from: State, at: number): Inside {
    const { arcs, finish } = this.closures.of(from, at === this.word.length);
    const symbols = this.symbolsAt(at);
    let ends = finish < Infinity ? new Map([[at, finish]]) : undefined;
    let open = this.stoppingAt(at);
    for (const { state, cost } of arcs) {
      const first = symbols.get(state.label);
      if (!first) continue;
      open = Math.min(open, cost + first.open);
      for (const [middle, own] of first.ends) {
        const rest = this.inside(state.next, middle);
        open = Math.min(open, cost + own + rest.open);
        for (const [end, more] of rest.ends)
          (ends ??= new Map()).set(end, Math.min(cost + own + more, ends.get(end) ?? Infinity));
      }
    }
    return ends || open < Infinity ? { ends: ends ?? NO_ENDS, open } : STUCK;
  }

  /** Bottom-up from the token, through the rules that begin with what is known, the cheapest first. */
  private recognizeAt(at: number): Map<SymbolId, Inside> {
    const { terminals } = this.network.grammar;
    const found = new Map<SymbolId, Inside>();
    const token = this.word.charCodeAt(at);
    const agenda = new Heap<{ key: number; symbol: SymbolId; end: number }>();
    if (token < terminals.length && at < this.horizon)
      agenda.push({ key: 0, symbol: terminals[token].varietyOf ?? token, end: at + 1 });
    for (let top; (top = agenda.pop());) {
      const { key, symbol, end } = top;
      const inside = getOrAdd(found, symbol, () => ({ ends: new Map(), open: Infinity }));
      if (end === OPEN ? inside.open < Infinity : inside.ends.has(end)) continue;
      if (end === OPEN) inside.open = key;
      else inside.ends.set(end, key);
      for (const { state, cost } of this.closures.corners().get(symbol) ?? []) {
        const rest = end === OPEN ? { ends: NO_ENDS, open: 0 } : this.inside(state.next, end);
        const known = found.get(state.rule);
        if (rest.open < Infinity) agenda.push({ key: key + cost + rest.open, symbol: state.rule, end: OPEN });
        for (const [last, more] of rest.ends)
          if (!known?.ends.has(last)) agenda.push({ key: key + cost + more, symbol: state.rule, end: last });
      }
    }
    return found;
  }

  private completion(rule: SymbolId, origin: Column, at: number): Completion {
    const known = getOrAdd(this.completions, origin, () => new Map<number, Completion>());
    return getOrAdd(known, rule * this.horizon + at, () => ({ rule, origin, at }));
  }

  /** It keeps a stack of its own, since a list that recurs to the right nests as deep as it is long. */
  private costOf(first: Completion): number {
    if (first.cost !== undefined) return first.cost;
    const unknownAfter = (each: Completion) =>
      this.waysOf(each).onward.flatMap(({ next }) => (next.cost === undefined ? next : []));
    for (const each of postorder([first], unknownAfter)) {
      const { open, onward } = this.waysOf(each);
      each.cost = onward.reduce((least, { next, cost }) => Math.min(least, cost + (next.cost ?? Infinity)), open);
    }
    return first.cost ?? Infinity;
  }

  private waysOf(completion: Completion): NonNullable<Completion['ways']> {
    if (completion.ways) return completion.ways;
    const { rule, origin, at } = completion;
    const isSentence = origin.at < 0 && at === this.word.length;
    const ways: Completion['ways'] = { open: isSentence ? 0 : Infinity, onward: [] };
    for (const waiter of origin.waiting.get(rule) ?? []) {
      const { state } = waiter;
      const { ends, open } = this.inside(state.next, at);
      ways.open = Math.min(ways.open, (waiter.origin.entering?.get(state.rule) ?? 0) + waiter.cost + open);
      for (const [end, cost] of ends)
        ways.onward.push({ next: this.completion(state.rule, waiter.origin, end), cost: waiter.cost + cost });
    }
    return (completion.ways = ways);
  }
}
