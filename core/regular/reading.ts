// Runs the automaton over one text. A lookahead is another run, from the place where it is asked.
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import { ASCII } from './characters.ts';
import { END, SECOND_HALF, type Accept, type Dfa, type DfaState } from './dfa.ts';
import type { Look } from './pattern.ts';
import { guarded } from './timed-pattern.ts';

/** A run that overshoots its match leaves a mark this often, so that no later run goes far that way (Reps, 1998). It is a power of two. */
const MARK_EVERY = 32;
const FIRST_SURROGATE = 0xd800;

export class Reading {
  /** Where the latest match ends. */
  end = 0;
  private steps = 0;
  /** Of lookaheads that wait for others. */
  private depth = 0;
  /** The furthest offset that the answer to the open question has hung on. */
  private reach = 0;
  private deadEnds: Map<DfaState, Set<number>> | undefined = undefined;

  constructor(
    private readonly dfa: Dfa,
    readonly text: string,
  ) {}

  /** The match that ends last, and of those the preferred one. */
  match(start: DfaState, from: number, allows?: (accept: Accept) => boolean): Accept | undefined {
    const { text } = this;
    let best: Accept | undefined;
    let end = from;
    let trail: [DfaState, number][] | undefined;
    let at = from;
    // `arrived` may have a question, and `state` is what that is settled to.
    for (let arrived = start; ; at++) {
      const nextMark = (Math.max(at, from + MARK_EVERY) + MARK_EVERY - 1) & -MARK_EVERY;
      const stop = allows ? at : Math.min(nextMark, text.length);
      for (; at < stop; at++) {
        const unit = text.charCodeAt(at);
        const next = unit < ASCII ? arrived.shortcuts[unit] : undefined;
        if (next === undefined) break;
        arrived = next;
      }
      const symbol = this.symbolAt(at, from);
      const state = arrived.question ? this.settled(arrived, at, symbol) : arrived;
      if (state.accepts.length > 0) {
        const accepted = allows ? state.accepts.find(allows) : state.accepts[0];
        if (accepted) {
          best = accepted;
          end = at;
        }
        trail = undefined;
      } else if (at === nextMark) {
        if (this.deadEnds?.get(state)?.has(at)) break;
        (trail ??= []).push([state, at]);
      }
      if (state.isLast) break;
      const next = state.knownAt(symbol) ?? this.dfa.step(state, symbol);
      if (next.isLast && next.accepts.length === 0) break;
      // A later run may pass here at once, if no other text had a say, and any match here is outdone by the next.
      const isLocal = state === arrived || arrived.knownAt(symbol) === state;
      const isOutdone = state.accepts.length === 0 || next.accepts.length > 0;
      if (symbol < ASCII && isLocal && isOutdone) arrived.shortcuts[symbol] = next;
      arrived = next;
    }
    if (trail) this.mark(trail);
    this.count(at - from);
    this.end = Math.min(end, this.text.length);
    return best;
  }

  /** Each place where something matches, in order. */
  *ends(start: DfaState, from: number): Generator<number> {
    for (let state = start, at = from; at <= this.text.length; at++) {
      const symbol = this.symbolAt(at, from);
      state = this.settled(state, at, symbol);
      if (state.accepts.length > 0) yield at;
      if (state.isLast) return;
      state = this.dfa.step(state, symbol);
      this.count(1);
    }
  }

  /** A run that begins between the halves of a pair reads the second by itself. */
  symbolAt(at: number, from = at): number {
    const { text } = this;
    if (at >= text.length) return END;
    const unit = text.charCodeAt(at);
    if (unit < FIRST_SURROGATE) return unit;
    const before = at > from ? (text.codePointAt(at - 1) as number) : 0;
    return before > 0xffff ? before + SECOND_HALF : (text.codePointAt(at) as number);
  }

  /** Most questions are settled by the next symbol alone, and those answers are kept. */
  private settled(asking: DfaState, at: number, symbol: number): DfaState {
    if (!asking.question) return asking;
    const known = asking.knownAt(symbol);
    if (known) return known;
    const outerReach = this.reach;
    this.reach = at;
    let state = asking;
    while (state.question) state = this.dfa.answered(state.question, this.holds(state.question.look, at));
    if (this.reach === at) asking.remember(symbol, state);
    this.reach = Math.max(this.reach, outerReach);
    return state;
  }

  private holds(look: Look, from: number): boolean {
    if (look.kind === 'ahead') {
      enforceLimit('tokenNesting', ++this.depth);
      const matches = this.matchesAt(this.dfa.startAlone(look.item), from);
      this.depth--;
      return matches !== look.isNegated;
    }
    const test = guarded(look.test());
    this.reach = Infinity;
    test.lastIndex = from;
    return test.test(this.text);
  }

  private matchesAt(start: DfaState, from: number): boolean {
    for (let arrived = start, at = from; ; at++) {
      const symbol = this.symbolAt(at, from);
      const state = arrived.question ? this.settled(arrived, at, symbol) : arrived;
      if (state.accepts.length > 0 || state.isLast) {
        // The symbol here has a say only through a question.
        this.reach = Math.max(this.reach, arrived.question ? at : at - 1);
        this.count(at - from + 1);
        return state.accepts.length > 0;
      }
      arrived = state.knownAt(symbol) ?? this.dfa.step(state, symbol);
    }
  }

  private mark(trail: readonly [DfaState, number][]): void {
    const deadEnds = (this.deadEnds ??= new Map<DfaState, Set<number>>());
    for (const [state, at] of trail) getOrAdd(deadEnds, state, () => new Set()).add(at);
  }

  private count(steps: number): void {
    this.steps += steps;
    if (this.steps > LIMITS.lexerSteps.max) enforceLimit('lexerSteps', this.steps);
  }
}
