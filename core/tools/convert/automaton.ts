// The minimal automaton of the texts that a token can be, and a term for it with no look and no preference in it.
// Such a term says to a tool that takes the longest match what a lazy loop or a lookahead said.
import { getOrAdd, reachable } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { classesOf, normalized, single, type Ranges } from '../../regular/characters.ts';
import { Nfa, type NfaState } from '../../regular/nfa.ts';
import { oneOf, type Pattern } from '../../regular/pattern.ts';
import { choice, EMPTY, keyOf, NEVER, partsOf, rangesOf, sequence, star, type Term } from './term.ts';

/** The first state is the start. It has none if there is no text. */
export type Automaton = { accepts: boolean; edges: { ranges: Ranges; to: number }[] }[];

export interface Matcher {
  /** It has no names in it. A look behind is taken to hold, and the end of the text to be far. */
  term: Term;
  /** Whether it takes the match that backtracking finds first. If not, that holds only once a lazy loop is met. */
  takesFirst: boolean;
}

/** A lookahead that has not been decided. */
interface Pending {
  states: NfaState[];
  isNegated: boolean;
}

interface Thread {
  state: NfaState;
  owner: number;
  takesFirst: boolean;
  pending: Pending[];
}

function patternOf(term: Term): Pattern {
  switch (term.kind) {
    case 'set':
      return oneOf(term.ranges);
    case 'text':
      return { kind: 'sequence', items: Array.from(term.text, (each) => oneOf(single(each, term.ignoresCase))) };
    case 'sequence':
    case 'choice':
      return { kind: term.kind, items: term.items.map(patternOf) };
    case 'repeat':
      return { ...term, item: patternOf(term.item), takesFirst: term.isLazy };
    case 'look':
      return term.item && !term.isBehind ? { ...term, kind: 'ahead', item: patternOf(term.item) } : patternOf(EMPTY);
    default:
      return oneOf([]);
  }
}

function setsIn(term: Term): Ranges[] {
  return partsOf(term).flatMap((part) => {
    if (part.kind === 'look') return part.item ? setsIn(part.item) : [];
    if (part.kind === 'text') return Array.from(part.text, (each) => single(each, part.ignoresCase));
    return [rangesOf(part) ?? []];
  });
}

const isAccepting = ({ kind }: NfaState) => kind === 'accept';

/** The subset construction. The threads of a state are in the order of preference. */
class Subsets {
  private readonly nfa = new Nfa();
  private readonly looks = new Map<Pattern, NfaState>();

  start(matchers: readonly Matcher[]): Thread[] {
    const entries = matchers.map(({ term }) => this.nfa.entryOf(patternOf(term)));
    return this.closure(
      matchers.map(({ takesFirst }, owner) => ({ state: entries[owner], owner, takesFirst, pending: [] })),
    );
  }

  step(threads: readonly Thread[], code: number): Thread[] {
    const after = (state: NfaState) => (state.kind === 'read' && state.set.has(code) ? [state.next] : []);
    const moved = threads.flatMap((thread) =>
      after(thread.state).flatMap((state) => {
        const pending = thread.pending.map((each) => ({ ...each, states: each.states.flatMap(after) }));
        return this.judged({ ...thread, state }, pending) ?? [];
      }),
    );
    return this.closure(moved);
  }

  /** The thread with the lookaheads that are still open. It is undefined if one has failed. */
  private judged(thread: Thread, looks: readonly Pending[]): Thread | undefined {
    const pending: Pending[] = [];
    for (const { states: entered, isNegated } of looks) {
      const inner = this.closure(entered.map((state) => ({ state, owner: 0, takesFirst: false, pending: [] })));
      const states = inner.map(({ state }) => state);
      const hasMatched = states.some(isAccepting);
      if (!hasMatched && states.length > 0) pending.push({ states, isNegated });
      else if (hasMatched === isNegated) return undefined;
    }
    return { ...thread, pending: [...new Map(pending.map((each) => [keyOfLook(each), each])).values()] };
  }

  private closure(entered: readonly Thread[]): Thread[] {
    const threads: Thread[] = [];
    const seen = new Set<string>();
    const stack = entered.toReversed();
    let done = -1;
    for (let thread; (thread = stack.pop());) {
      const { state, owner, takesFirst, pending } = thread;
      const key = keyOfThread(thread);
      if (seen.has(key) || (takesFirst && owner === done)) continue;
      seen.add(key);
      if (state.kind === 'split') {
        const own = { ...thread, takesFirst: takesFirst || state.takesFirst === true };
        for (const way of state.ways.toReversed()) stack.push({ ...own, state: way });
      } else if (state.kind === 'look') {
        const { item, isNegated } = state.look;
        const states = [getOrAdd(this.looks, item, () => this.nfa.entryOf(item))];
        stack.push(
          ...[this.judged({ ...thread, state: state.next }, [...pending, { states, isNegated }]) ?? []].flat(),
        );
      } else if (state.kind === 'enter' || state.kind === 'leave') stack.push({ ...thread, state: state.next });
      else threads.push(thread);
      if (isAccepting(state) && pending.length === 0) done = owner;
    }
    return threads;
  }
}

const keyOfLook = ({ states }: Pending) => states.map(({ id }) => id).join('.');
const keyOfThread = ({ state, takesFirst, pending }: Thread) =>
  `${state.id}${takesFirst ? '!' : ''} ${pending.map(keyOfLook).join(' ')}`;

export interface Determinized {
  automaton: Automaton;
  /** By index, the rivals that take a text from it. */
  thieves: Set<number>;
  /** Whether a lookahead may reach past the end of a match. It is taken to hold there. */
  looksPastEnd: boolean;
}

/** The texts of one matcher that none of its rivals has. */
export function determinized(own: Matcher, rivals: readonly Matcher[] = []): Determinized {
  const matchers = [own, ...rivals];
  const classes = classesOf(matchers.flatMap(({ term }) => setsIn(term)));
  const subsets = new Subsets();
  const found: Thread[][] = [];
  const numbers = new Map<string, number>();
  const numberOf = (threads: Thread[]) => {
    if (!threads.some(({ owner }) => owner === 0)) return DEAD;
    return getOrAdd(numbers, threads.map(keyOfThread).join(), () => found.push(threads) - 1);
  };
  numberOf(subsets.start(matchers));
  const thieves = new Set<number>();
  const rows: Row[] = [];
  let looksPastEnd = false;
  for (const threads of found) {
    enforceLimit('rules', found.length);
    const accepted = threads.filter(({ state }) => isAccepting(state));
    const isOwn = accepted.some(({ owner }) => owner === 0);
    const others = isOwn ? accepted.filter(({ owner }) => owner > 0) : [];
    for (const { owner } of others) thieves.add(owner - 1);
    looksPastEnd ||= accepted.some(({ owner, pending }) => owner === 0 && pending.length > 0);
    const next = classes.map(([[code]]) => numberOf(subsets.step(threads, code)));
    rows.push({ accepts: isOwn && others.length === 0, next });
  }
  return { automaton: minimized(rows, classes), thieves, looksPastEnd };
}

const DEAD = -1;

/** A state, with the next for each class of characters. */
interface Row {
  accepts: boolean;
  next: number[];
}

/** By Moore's refinement. States are numbered as they are met, so two automata of one language are equal. */
function minimized(rows: readonly Row[], classes: readonly Ranges[]): Automaton {
  const sources = rows.map((): number[] => []);
  rows.forEach(({ next }, from) => new Set(next).forEach((to) => to !== DEAD && sources[to].push(from)));
  const accepting = rows.flatMap(({ accepts }, state) => (accepts ? state : []));
  const live = reachable(accepting, (state) => sources[state]);
  let blocks = rows.map((_, state): number => (live.has(state) ? 0 : DEAD));
  const blockOf = (state: number) => (state === DEAD ? DEAD : blocks[state]);
  for (let count = 0; ;) {
    const known = new Map<string, number>();
    blocks = rows.map(({ accepts, next }, state) =>
      live.has(state) ? getOrAdd(known, `${accepts} ${next.map(blockOf).join()}`, () => known.size) : DEAD,
    );
    if (known.size === count) break;
    count = known.size;
  }
  const met = live.has(0) ? [0] : [];
  const numbers = new Map([[blocks[0], 0]]);
  const automaton: Automaton = [];
  for (const state of met) {
    const byTarget = new Map<number, Ranges[]>();
    rows[state].next.forEach((next, at) => {
      if (blockOf(next) === DEAD) return;
      const to = getOrAdd(numbers, blocks[next], () => met.push(next) - 1);
      getOrAdd(byTarget, to, () => []).push(classes[at]);
    });
    const edges = Array.from(byTarget, ([to, sets]) => ({ ranges: normalized(sets.flat()), to }));
    automaton.push({ accepts: rows[state].accepts, edges });
  }
  return automaton;
}

/** By eliminating states, first those with the fewest paths through them. */
export function termOf(automaton: Automaton, termOfSet: (ranges: Ranges) => Term): Term {
  const START = automaton.length;
  const END = START + 1;
  const out = Array.from({ length: END + 1 }, () => new Map<number, Term>());
  const into = out.map(() => new Set<number>());
  const add = (from: number, to: number, term: Term) => {
    const joined = choice(out[from].get(to) ?? NEVER, term);
    enforceLimit('grammarLength', keyOf(joined).length);
    out[from].set(to, joined);
    into[to].add(from);
  };
  if (automaton.length > 0) add(START, 0, EMPTY);
  automaton.forEach(({ accepts, edges }, from) => {
    for (const { ranges, to } of edges) add(from, to, termOfSet(ranges));
    if (accepts) add(from, END, EMPTY);
  });
  const left = new Set([...automaton.keys()].reverse());
  const costOf = (state: number) => (into[state].size - 1) * out[state].size;
  while (left.size > 0) {
    const state = [...left].reduce((best, each) => (costOf(each) < costOf(best) ? each : best));
    left.delete(state);
    const loop = star(out[state].get(state) ?? NEVER);
    out[state].delete(state);
    into[state].delete(state);
    for (const to of out[state].keys()) into[to].delete(state);
    for (const from of into[state]) {
      const head = sequence(out[from].get(state) as Term, loop);
      out[from].delete(state);
      for (const [to, tail] of out[state]) add(from, to, sequence(head, tail));
    }
  }
  return out[START].get(END) ?? NEVER;
}
