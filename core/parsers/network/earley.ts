// Earley's algorithm on a network that may have been changed, from any item of an earlier run.
// The main parser cannot do this job. It owes its speed to tables of the whole grammar, which any change outdates, and
// making them again costs some thirty times what a trial here does. On an unchanged grammar this one is five times slower.
import { hasBit } from '../../base/bit-set.ts';
import type { Span } from '../../base/text.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';
import { AT_END, EMPTY, type Network, type State } from './network.ts';

/** A word, and where each of its tokens stands in a text. */
interface Input {
  word: Word;
  text: string;
  tokens: readonly Span[];
}

export interface Item {
  state: State;
  origin: Column;
}

export interface Column {
  id: number;
  at: number;
  waiting: Map<SymbolId, Item[]>;
}

export interface Run {
  /** The index of the first token that cannot be read. */
  reached: number;
  isValid: boolean;
}

export interface RunOptions {
  /** The rule that has been changed. What can begin with it is predicted whatever comes next. */
  changed?: SymbolId;
  until?: number;
  /** From this token on, everything is predicted, and each item is told of. */
  watch?: { from: number; onItem(item: Item, at: number): void };
  /** Marks the rules that are entered. */
  used?: Set<SymbolId>;
}

/** A change is given up if it makes the grammar so ambiguous that a parse needs more items than this. */
const MOST_ITEMS = { each: 400, besides: 20_000 };

let columnCount = 0;
/** By state, the latest column in which it was added with that column as its origin. Most items are such. */
const stamps: number[] = [];

/** The column before the first, in which a sentence begins. */
export function startsIn({ starts, entries }: Network): Item[] {
  const origin: Column = { id: ++columnCount, at: -1, waiting: new Map() };
  return starts.map((start) => ({ state: entries[start], origin }));
}

/** Reads on from some items, which stand before the token at `from`. */
export function run(
  network: Network,
  input: Input,
  seeds: readonly Item[],
  from: number,
  { changed, until = Infinity, watch, used }: RunOptions = {},
): Run {
  const { entries, first, nullable, novel, states, grammar } = network;
  const { word } = input;
  const unsure = changed === undefined ? undefined : network.beginningWith(changed);
  const ahead = new Map([[from, seeds]]);
  while (stamps.length < states.length) stamps.push(0);
  let reached = from;
  let isValid = false;
  let work = 0;
  for (let at = from; ahead.size > 0; at++) {
    const kernel = ahead.get(at);
    if (!ahead.delete(at)) continue;
    reached = at;
    if (at >= until) break;
    const column: Column = { id: ++columnCount, at, waiting: new Map() };
    const items = [] as Item[];
    const seen = new Set<number>();
    const scanned = [] as Item[];
    const empties = [] as SymbolId[];
    const token = word.charCodeAt(at);
    const isWatched = watch !== undefined && at >= watch.from;
    const terminal = grammar.terminals[token]?.varietyOf ?? token;
    const add = (state: State, origin: Column) => {
      if (origin === column) {
        if (stamps[state.id] === column.id) return;
        stamps[state.id] = column.id;
      } else {
        const key = (column.id - origin.id) * stamps.length + state.id;
        if (seen.has(key)) return;
        seen.add(key);
      }
      items.push({ state, origin });
    };
    for (const { state, origin } of kernel ?? []) add(state, origin);
    for (const item of items) {
      const { state, origin } = item;
      const { label, next, jumps, rule } = state;
      if (isWatched) watch?.onItem(item, at);
      for (const jump of jumps) add(jump, origin);
      if (state.isFinal) {
        if (origin === column) empties.push(rule);
        isValid ||= origin.at < 0 && at === word.length;
        for (const waiter of origin.waiting.get(rule) ?? []) add(waiter.state.next, waiter.origin);
      } else if (label < 0) {
        if (label === EMPTY || (label === AT_END && at === word.length)) add(next, origin);
      } else if (label === terminal) scanned.push({ state: next, origin });
      else if (entries[label]) {
        if (
          !isWatched &&
          !(terminal < grammar.terminalCount && hasBit(first[label], terminal)) &&
          !nullable.has(label) &&
          !unsure?.has(label)
        )
          continue;
        const waiters = column.waiting.get(label);
        if (waiters) waiters.push(item);
        else column.waiting.set(label, [item]);
        used?.add(label);
        add(entries[label], column);
        if (empties.includes(label)) add(next, origin);
      } else if (label >= first.length) {
        const end = endOf(input, at, novel.get(label) as string);
        if (end > at) ahead.set(end, [...(ahead.get(end) ?? []), { state: next, origin }]);
      }
    }
    work += seen.size - MOST_ITEMS.each;
    if (changed !== undefined && work > MOST_ITEMS.besides) break;
    if (scanned.length > 0) ahead.set(at + 1, ahead.has(at + 1) ? [...scanned, ...(ahead.get(at + 1) ?? [])] : scanned);
  }
  return { reached, isValid };
}

/** A new literal may have been cut into several tokens. */
function endOf({ text, tokens }: Input, at: number, literal: string): number {
  if (at >= tokens.length || !text.startsWith(literal, tokens[at].from)) return at;
  const to = tokens[at].from + literal.length;
  let end = at;
  while (tokens[end]?.to < to) end++;
  return tokens[end]?.to === to ? end + 1 : at;
}
