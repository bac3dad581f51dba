// The subset construction, made as texts need it. A state's threads are in the order of preference. That settles ties
// between rules, and gives the match that backtracking would find first: when a thread accepts, those after it stop.
//
// It reads one symbol for each UTF-16 unit. A character of two units is its code point, and then that plus SECOND_HALF.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { ASCII } from './characters.ts';
import { Nfa, type NfaState } from './nfa.ts';
import type { Look, Pattern } from './pattern.ts';

interface Frame {
  id: number;
  next: NfaState;
  caller: Frame | undefined;
  depth: number;
}

export interface Thread {
  state: NfaState;
  /** The rule that it began in. A rule's alternatives have one owner. */
  owner: number;
  /** Whether it stops when a preferred thread of its owner accepts. Otherwise it goes on to the longest match. */
  takesFirst: boolean;
  /** Whether it has read nothing in this round of a repetition. */
  isIdle: boolean;
  stack: Frame | undefined;
  guard: string | undefined;
}

export interface Accept {
  rule: number;
  /** A predicate that has to hold for it. */
  guard: string | undefined;
}

/** Which state the automaton is in hangs on the text around it. */
export interface Question {
  look: Look;
  /** If it fails, and if it holds. They are made when they are needed. */
  outcomes: (DfaState | undefined)[];
  entered: readonly Thread[];
  /** The looks that were answered on the way here. */
  answers: ReadonlyMap<Look, boolean>;
}

/** Stands for the end of the text, after the last code point. */
export const END = 0x110000;
export const SECOND_HALF = 0x200000;
/** Past this many threads in all, the states are forgotten, and made again as they are needed. */
const MOST_THREADS_KEPT = 1_000_000;
/** A state's own tables take about the room of this many threads. */
const STATE_WEIGHT = 32;
const NO_ANSWERS: Question['answers'] = new Map();

export class DfaState {
  readonly accepts: Accept[] = [];
  /** Whether it can read no more. */
  readonly isLast: boolean;
  /** The state after each symbol. For a state with a question, that which the next symbol alone settles it to. */
  private readonly byAscii = new Array<DfaState | undefined>(ASCII);
  private byOther: Map<number, DfaState> | undefined = undefined;
  /** By ASCII code, the state after it where a run has nothing to note on the way. Most characters are read so. */
  readonly shortcuts = new Array<DfaState | undefined>(ASCII);

  /** One with a question has no threads. */
  constructor(
    readonly threads: readonly Thread[],
    readonly question: Question | undefined,
  ) {
    for (const { state, guard } of threads) if (state.kind === 'accept') this.accepts.push({ rule: state.rule, guard });
    this.isLast = !question && this.accepts.length === threads.length;
  }

  knownAt(symbol: number): DfaState | undefined {
    return symbol < ASCII ? this.byAscii[symbol] : this.byOther?.get(symbol);
  }

  remember(symbol: number, state: DfaState): DfaState {
    if (symbol < ASCII) this.byAscii[symbol] = state;
    else (this.byOther ??= new Map()).set(symbol, state);
    return state;
  }

  forget(): void {
    this.byAscii.fill(undefined);
    this.shortcuts.fill(undefined);
    this.byOther = undefined;
  }
}

export class Dfa {
  readonly nfa = new Nfa();
  /** By the threads that a state has, and by those that lead to it. The second spares most closures. */
  private readonly states = new Map<string, DfaState>();
  private readonly closures = new Map<string, DfaState>();
  private weight = 0;
  private readonly frames = new Map<string, Frame>();
  private readonly alone = new Map<Pattern, DfaState>();

  startOf(entries: readonly Thread[]): DfaState {
    return getOrAdd(this.closures, entries.map(keyOf).join(), () => this.closure(entries, NO_ANSWERS, false));
  }

  /** From it, every match of one pattern is accepted. */
  startAlone(pattern: Pattern): DfaState {
    return getOrAdd(this.alone, pattern, () => this.startOf([threadAt(this.nfa.entryOf(pattern))]));
  }

  /** The state must have no question. */
  step(state: DfaState, symbol: number): DfaState {
    const known = state.knownAt(symbol);
    if (known) return known;
    const moved: Thread[] = [];
    for (const thread of state.threads) {
      const next = stateAfter(thread.state, symbol);
      if (next) moved.push(movedTo(thread, next));
    }
    return state.remember(symbol, symbol === END ? this.closure(moved, NO_ANSWERS, true) : this.startOf(moved));
  }

  answered({ look, outcomes, entered, answers }: Question, holds: boolean): DfaState {
    return (outcomes[Number(holds)] ??= this.closure(entered, new Map(answers).set(look, holds), false));
  }

  /** Takes every look to hold, where there is no text to ask. */
  assumed(state: DfaState): DfaState {
    while (state.question) state = this.answered(state.question, true);
    return state;
  }

  /** After a whole character, with every look taken to hold. */
  afterCharacter(state: DfaState, code: number): DfaState {
    const next = this.assumed(this.step(state, code));
    return isPair(code) ? this.assumed(this.step(next, code + SECOND_HALF)) : next;
  }

  private closure(entered: readonly Thread[], answers: Question['answers'], isAtEnd: boolean): DfaState {
    const threads: Thread[] = [];
    const seen = new Set<number | string>();
    let acceptedOwner = -1;
    const pending = entered.toReversed();
    for (let thread; (thread = pending.pop());) {
      const key = keyOf(thread);
      if (seen.has(key) || (thread.takesFirst && thread.owner === acceptedOwner)) continue;
      seen.add(key);
      enforceLimit('lexerStates', seen.size);
      const { state } = thread;
      if (state.kind === 'look') {
        const { look } = state;
        if (!answers.has(look)) return this.kept(new DfaState([], { look, outcomes: [], entered, answers }));
        if (answers.get(look)) pending.push({ ...thread, state: state.next });
      } else if (state.kind === 'read' || state.kind === 'accept' || (state.kind === 'end' && !isAtEnd)) {
        if (state.kind === 'accept') acceptedOwner = thread.owner;
        threads.push(thread);
      } else this.follow(thread, pending);
    }
    return getOrAdd(this.states, threads.map(keyOf).join(), () => this.kept(new DfaState(threads, undefined)));
  }

  /** Pushes the threads that a move without reading leads to, the preferred one last. */
  private follow(thread: Thread, pending: Thread[]): void {
    const { state, stack } = thread;
    switch (state.kind) {
      case 'split': {
        const takesFirst = thread.takesFirst || state.takesFirst === true;
        for (let way = state.ways.length - 1; way >= 0; way--)
          pending.push({ ...thread, state: state.ways[way], takesFirst });
        break;
      }
      case 'call':
        pending.push({ ...thread, state: this.nfa.entryOfPart(state.part()), stack: this.pushed(state.next, stack) });
        break;
      case 'return':
        pending.push({ ...thread, state: (stack as Frame).next, stack: stack?.caller });
        break;
      case 'guard':
        pending.push({ ...thread, state: state.next, guard: thread.guard ?? state.text });
        break;
      case 'enter':
        pending.push({ ...thread, state: state.next, isIdle: true });
        break;
      case 'leave':
        if (!thread.isIdle) pending.push({ ...thread, state: state.next });
        break;
      case 'end':
        pending.push(movedTo(thread, state.next));
    }
  }

  /** A call in last place needs no frame, so a rule that recurses there runs as a loop. */
  private pushed(next: NfaState, caller: Frame | undefined): Frame | undefined {
    if (next.kind === 'return') return caller;
    const depth = (caller?.depth ?? 0) + 1;
    enforceLimit('tokenNesting', depth);
    return getOrAdd(this.frames, `${next.id} ${caller?.id}`, () => ({ id: this.frames.size, next, caller, depth }));
  }

  private kept(state: DfaState): DfaState {
    this.weight += state.threads.length + STATE_WEIGHT;
    if (this.weight <= MOST_THREADS_KEPT) return state;
    for (const old of [...this.states.values(), ...this.closures.values(), ...this.alone.values()]) old.forget();
    this.states.clear();
    this.closures.clear();
    this.weight = 0;
    return state;
  }
}

export function threadAt(state: NfaState, owner = 0, takesFirst = false): Thread {
  return { state, owner, takesFirst, isIdle: false, stack: undefined, guard: undefined };
}

function movedTo({ owner, takesFirst, stack, guard }: Thread, state: NfaState): Thread {
  return { state, owner, takesFirst, isIdle: false, stack, guard };
}

function keyOf({ state, takesFirst, isIdle, stack, guard }: Thread): number | string {
  const own = 4 * state.id + (takesFirst ? 2 : 0) + (isIdle ? 1 : 0);
  return stack || guard !== undefined ? `${own} ${stack?.id} ${guard}` : own;
}

function isPair(code: number): boolean {
  return code > 0xffff && code < END;
}

/** A state that reads code points waits out the first half of a pair. */
export function stateAfter(state: NfaState, symbol: number): NfaState | undefined {
  if (symbol === END) return state.kind === 'end' ? state.next : undefined;
  if (state.kind !== 'read') return undefined;
  const { set, next } = state;
  if (symbol <= 0xffff) return set.has(symbol) ? next : undefined;
  const code = symbol % SECOND_HALF;
  const isFirstHalf = code === symbol;
  if (set.readsUnits) return set.has(String.fromCodePoint(code).charCodeAt(isFirstHalf ? 0 : 1)) ? next : undefined;
  if (!set.has(code)) return undefined;
  return isFirstHalf ? state : next;
}
