// Earley's algorithm on a network that may have been changed, from any item of an earlier run.
// The main parser cannot do this job. It owes its speed to tables of the whole grammar, which any change outdates, and
// making them again costs some thirty times what a trial here does. On an unchanged grammar this one is five times slower.
import { hasBit } from '../../base/bit-set.ts';
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import type { Span } from '../../base/text.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import { AT_END, EMPTY, type Network, type State } from './network.ts';

/** A word, and where each of its tokens stands in a text. */
export interface Input {
  word: Word;
  text: string;
  tokens: readonly Span[];
}

export interface Item {
  state: State;
  origin: Column;
  /** Of the cheapest way from its origin to its state, without that state's own. */
  cost: number;
  isMet?: boolean;
}

export interface Column {
  id: number;
  at: number;
  waiting: Map<SymbolId, Item[]>;
  /** By rule, the cost of the cheapest reading of the text up to here that then enters it. Only if costs are kept. */
  entering?: Map<SymbolId, number>;
}

export interface Run {
  /** The index of the first token that cannot be read. */
  reached: number;
  isValid: boolean;
  /** Of the cheapest reading of the text that far. */
  cost: number;
  /** Whether it stopped for the amount of work, and not at an error. */
  isAbandoned?: boolean;
}

export interface RunOptions {
  /** The rule that has been changed. What can begin with it is predicted whatever comes next. */
  changed?: SymbolId;
  until?: number;
  /** Whether to stop if it is too much work. That is the default with a change. */
  mayAbandon?: boolean;
  /** From this token on, everything is predicted, and each item is told of. */
  watch?: { from: number; onItem(item: Item, at: number): void };
  /** By state, it is set to 1 where the parser gets there. */
  met?: Uint8Array;
  /** What a reading pays for passing through a state. Without it, all costs are 0. */
  costOf?: (state: State) => number;
}

/** A run may be abandoned if the grammar is so ambiguous that it needs more items than this. */
const MOST_ITEMS = { each: 400, besides: 20_000 };
const ROUNDING = 1e-6;

let columnCount = 0;
/** By state, its latest item that began in its own column. Most items are such. */
const predictionsOf = cachedPer(({ states }: Network) => states.map((): Item | undefined => undefined));

/** The column before the first, in which a sentence begins. */
export function startsIn({ starts, entries }: Network): Item[] {
  const entering = new Map(starts.map((start) => [start, 0]));
  const origin: Column = { id: ++columnCount, at: -1, waiting: new Map(), entering };
  return starts.map((start) => ({ state: entries[start], origin, cost: 0 }));
}

/** Of the cheapest reading of the text up to an item. */
export function prefixCostOf({ state, origin, cost }: Item): number {
  return cost + (origin.entering?.get(state.rule) ?? Infinity);
}

/** Reads on from some items, which stand before the token at `from`. */
export function run(
  network: Network,
  input: Input,
  seeds: readonly Item[],
  from: number,
  { changed, until = Infinity, watch, met, costOf, mayAbandon = changed !== undefined }: RunOptions = {},
): Run {
  const { entries, first, nullable, novel, states, grammar } = network;
  const { terminalCount } = grammar;
  const { word } = input;
  const unsure = changed === undefined ? undefined : network.beginningWith(changed);
  const ahead = new Map([[from, seeds]]);
  const predictions = predictionsOf(network);
  while (predictions.length < states.length) predictions.push(undefined);
  let reached = from;
  let latest = seeds;
  let whole: Item | undefined;
  let work = 0;
  for (let at = from; ahead.size > 0; at++) {
    const kernel = ahead.get(at);
    if (!kernel) continue;
    ahead.delete(at);
    reached = at;
    latest = kernel;
    if (at >= until) break;
    const column: Column = { id: ++columnCount, at, waiting: new Map() };
    const items = [] as Item[];
    const seen = new Map<number, Item>();
    const scanned = [] as Item[];
    const empties = new Map<SymbolId, number>();
    const token = word.charCodeAt(at);
    const isWatched = watch !== undefined && at >= watch.from;
    const terminal = grammar.terminals[token]?.varietyOf ?? token;
    /** An item that is found again more cheaply is gone through again. */
    const add = (state: State, origin: Column, cost: number) => {
      const isNear = origin === column;
      const key = (column.id - origin.id) * states.length + state.id;
      let item = isNear ? predictions[state.id] : seen.get(key);
      if (item?.origin !== origin) {
        item = { state, origin, cost, isMet: false };
        if (isNear) predictions[state.id] = item;
        else seen.set(key, item);
      } else if (item.cost <= cost + ROUNDING) return;
      item.cost = cost;
      items.push(item);
    };
    /** Whether a state leads only to a terminal that is not next. That spares most of the work in a list of keywords. */
    const isFutile = ({ label, next, jumps }: State) =>
      label === EMPTY &&
      next.label >= 0 &&
      next.label < terminalCount &&
      next.label !== terminal &&
      jumps.length + next.jumps.length === 0;
    for (const { state, origin, cost } of kernel) add(state, origin, cost);
    for (const item of items) {
      const { state, origin, isMet } = item;
      const { label, next, jumps, rule } = state;
      const cost = costOf ? item.cost + costOf(state) : 0;
      item.isMet = true;
      if (met) met[state.id] = 1;
      if (isWatched && !isMet) watch.onItem(item, at);
      for (const jump of jumps) if (isWatched || !isFutile(jump)) add(jump, origin, cost);
      if (state.isFinal) {
        if (origin === column) empties.set(rule, Math.min(cost, empties.get(rule) ?? Infinity));
        if (origin.at < 0 && at === word.length && !(whole && whole.cost < cost)) whole = item;
        for (const waiter of origin.waiting.get(rule) ?? [])
          add(waiter.state.next, waiter.origin, costOf ? waiter.cost + costOf(waiter.state) + cost : 0);
      } else if (label < 0) {
        if (label === EMPTY || (label === AT_END && at === word.length)) add(next, origin, cost);
      } else if (label === terminal) scanned.push({ state: next, origin, cost });
      else if (entries[label]) {
        const mayBegin = terminal < terminalCount && hasBit(first[label], terminal);
        if (!isWatched && !mayBegin && !nullable.has(label) && !unsure?.has(label)) continue;
        if (!isMet) getOrAdd(column.waiting, label, () => []).push(item);
        add(entries[label], column, 0);
        const empty = empties.get(label);
        if (empty !== undefined) add(next, origin, cost + empty);
      } else if (label >= first.length) {
        const end = endOf(input, at, novel.get(label) as string, grammar.lexicon.ignoreCase);
        if (end > at) ahead.set(end, [...(ahead.get(end) ?? []), { state: next, origin, cost }]);
      }
    }
    if (costOf) priceEntering(column, costOf);
    work += seen.size - MOST_ITEMS.each;
    if (mayAbandon && work > MOST_ITEMS.besides && !whole)
      return { reached, isValid: false, cost: 0, isAbandoned: true };
    if (scanned.length > 0) ahead.set(at + 1, [...scanned, ...(ahead.get(at + 1) ?? [])]);
  }
  const cost = costOf ? latest.reduce((least, item) => Math.min(least, prefixCostOf(item)), Infinity) : 0;
  return { reached, isValid: whole !== undefined, cost: whole?.cost ?? cost };
}

function priceEntering(column: Column, costOf: (state: State) => number): void {
  const entering = (column.entering = new Map<SymbolId, number>());
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const [rule, waiters] of column.waiting)
      for (const waiter of waiters) {
        const cost = prefixCostOf(waiter) + costOf(waiter.state);
        if (cost + ROUNDING >= (entering.get(rule) ?? Infinity)) continue;
        entering.set(rule, cost);
        isSettled = false;
      }
  }
}

/** A new literal may have been cut into several tokens. */
export function endOf({ text, tokens }: Input, at: number, literal: string, ignoresCase = false): number {
  if (at >= tokens.length) return at;
  const to = tokens[at].from + literal.length;
  const typed = text.slice(tokens[at].from, to);
  if (typed !== literal && !(ignoresCase && typed.toLowerCase() === literal.toLowerCase())) return at;
  let end = at;
  while (tokens[end]?.to < to) end++;
  return tokens[end]?.to === to ? end + 1 : at;
}
