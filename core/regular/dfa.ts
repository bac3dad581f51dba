// The subset construction, made as texts need it. A state's threads are in the order of preference, which settles
// ties between rules, and ends a non-greedy loop as ANTLR does.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { includes } from './characters.ts';
import type { Located } from '../base/text.ts';
import type { Nfa, NfaState } from './nfa.ts';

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
  stack?: Frame;
  /** Whether it has met a non-greedy loop. It then stops when a preferred thread of its owner accepts. */
  isLazy?: boolean;
  guard?: Located;
}

export interface DfaState {
  threads: Thread[];
  accepts: { rule: number; guard?: Located }[];
  /** By code point. It is sparse. */
  after: (DfaState | undefined)[];
}

/** Stands for the end of the text, after the last code point. */
export const END = 0x110000;
/** Past this many threads in all, the states are forgotten, and made again as they are needed. */
const MOST_THREADS_KEPT = 1_000_000;

export class Dfa {
  private states = new Map<string, DfaState>();
  private threadCount = 0;
  private readonly frames = new Map<string, Frame>();

  constructor(private readonly nfa: Nfa) {}

  startOf(entries: readonly Thread[]): DfaState {
    return this.closure(entries, false);
  }

  step(state: DfaState, code: number): DfaState {
    const moved: Thread[] = [];
    for (const thread of state.threads) {
      const { state: at } = thread;
      if (at.kind === 'read' ? includes(at.ranges, code) : at.kind === 'end' && code === END)
        moved.push({ ...thread, state: (at as { next: NfaState }).next });
    }
    return (state.after[code] = this.closure(moved, code === END));
  }

  private closure(entered: readonly Thread[], isAtEnd: boolean): DfaState {
    const threads = [] as Thread[];
    const keys = [] as string[];
    const seen = new Set<string>();
    let accepted = -1;
    const pending = entered.toReversed();
    for (let thread; (thread = pending.pop());) {
      const { state, owner, stack, isLazy, guard } = thread;
      const key = `${state.id},${stack?.id ?? ''}${isLazy ? '?' : ''}${guard ? guard.text : ''}`;
      if (seen.has(key)) continue;
      seen.add(key);
      enforceLimit('lexerStates', seen.size);
      if (state.kind === 'split')
        for (const way of state.ways.toReversed())
          pending.push({ ...thread, state: way, isLazy: isLazy || state.isLazy });
      else if (state.kind === 'call')
        pending.push({ ...thread, state: this.nfa.entryOfPart(state.part), stack: this.pushed(state.next, stack) });
      else if (state.kind === 'return') pending.push({ ...thread, state: (stack as Frame).next, stack: stack?.caller });
      else if (state.kind === 'guard') pending.push({ ...thread, state: state.next, guard: guard ?? state.guard });
      else if (state.kind === 'end' && isAtEnd) pending.push({ ...thread, state: state.next });
      else if (!(isLazy && owner === accepted)) {
        if (state.kind === 'accept') accepted = owner;
        threads.push(thread);
        keys.push(key);
      }
    }
    return getOrAdd(this.states, keys.join(' '), () => this.stateOf(threads));
  }

  /** A call in last place needs no frame, so a rule that recurses there runs as a loop. */
  private pushed(next: NfaState, caller: Frame | undefined): Frame | undefined {
    if (next.kind === 'return') return caller;
    const depth = (caller?.depth ?? 0) + 1;
    enforceLimit('tokenNesting', depth);
    return getOrAdd(this.frames, `${next.id} ${caller?.id}`, () => ({ id: this.frames.size, next, caller, depth }));
  }

  private stateOf(threads: Thread[]): DfaState {
    if ((this.threadCount += threads.length) > MOST_THREADS_KEPT) {
      for (const { after } of this.states.values()) after.length = 0;
      this.states = new Map<string, DfaState>();
      this.threadCount = 0;
    }
    const accepts = threads.flatMap(({ state, guard }) => (state.kind === 'accept' ? { rule: state.rule, guard } : []));
    return { threads, accepts, after: [] };
  }
}
