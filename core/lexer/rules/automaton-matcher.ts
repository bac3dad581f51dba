// The longest match, and then the earlier rule, as ANTLR and flex choose.
import { getOrAdd } from '../../base/collections.ts';
import { includes } from '../../regular/characters.ts';
import type { Expression } from '../../grammar/expression.ts';
import type { Lexer } from '../../grammar/lexer-rules.ts';
import { READABLE } from '../../regular/samples.ts';
import { Dfa, END, type DfaState, type Thread } from '../../regular/dfa.ts';
import type { Allows, Match, Matcher, Trial } from './matcher.ts';
import { Nfa } from '../../regular/nfa.ts';

/** A scan that overshoots its match leaves a mark this often, so that no later scan goes far that way (Reps, 1998). */
const MARK_EVERY = 32;
const MOST_STATES_TRIED = 3_000;

export class AutomatonMatcher implements Matcher {
  private readonly nfa: Nfa;
  readonly dfa: Dfa;
  private readonly entries: Thread[];
  private readonly starts = new Map<string, DfaState[]>();
  private readonly alone = new Map<Expression, DfaState>();

  constructor(private readonly lexer: Lexer) {
    this.nfa = new Nfa(lexer.parts);
    this.dfa = new Dfa(this.nfa);
    let owner = 0;
    this.entries = lexer.rules.map(({ name, body, trailing }, rule) => ({
      state: this.nfa.entryOf(trailing ? [body, trailing] : [body], rule),
      owner: (owner = name === lexer.rules[owner].name ? owner : rule),
    }));
  }

  reading(text: string): ReturnType<Matcher['reading']> {
    const deadEnds = new Map<DfaState, Set<number>>();
    const trail: [DfaState, number][] = [];
    return (from, mode, allows) => {
      let state = this.startAt(text, from, mode);
      let to = from;
      let best: DfaState['accepts'][0] | undefined;
      for (let at = from; state.threads.length > 0;) {
        if (state.accepts.length > 0) {
          const accepted = firstOf(state, allows);
          if (accepted) {
            best = accepted;
            to = Math.min(at, text.length);
          }
          trail.length = 0;
        } else if (at % MARK_EVERY === 0) {
          if (deadEnds.get(state)?.has(at)) break;
          trail.push([state, at]);
        }
        if (at > text.length) break;
        const code = text.codePointAt(at) ?? END;
        state = state.after[code] ?? this.dfa.step(state, code);
        at += code > 0xffff ? 2 : 1;
      }
      if (trail.length > 1) for (const [failed, at] of trail) getOrAdd(deadEnds, failed, () => new Set()).add(at);
      trail.length = 0;
      return best && this.trimmed(text, from, { rule: best.rule, guard: best.guard, to });
    };
  }

  all(text: string, from: number, mode: string): Match[] {
    const longest = new Map<number, Match>();
    for (const [{ accepts }, to] of this.run(this.startAt(text, from, mode), text, from))
      for (const accepted of to > from ? accepts : []) longest.set(accepted.rule, { ...accepted, to });
    return [...longest.values()].sort((a, b) => b.to - a.to || a.rule - b.rule);
  }

  /** Goes breadth first through the states in which the rule is alive. Readable characters are tried first. */
  trial(rule: number): Trial {
    const { modes, startsLine = false } = this.lexer.rules[rule];
    const { owner } = this.entries[rule];
    const lost: Trial['lost'] = [];
    for (const codesAt of [() => READABLE.map((each) => each.charCodeAt(0)), boundariesOf]) {
      const texts = new Map(modes.map((mode) => [this.startsOf(mode)[Number(startsLine)], '']));
      for (const [state, text] of texts) {
        if (texts.size > MOST_STATES_TRIED) return { lost, isProof: false };
        const own = state.threads.flatMap(({ owner: other, state: at }) => (other === owner ? at : []));
        // A rule with a predicate may always give way.
        const winner = state.accepts.find((each) => each.rule === rule || !each.guard)?.rule;
        if (winner === rule && (text !== '' || this.lexer.rules[rule].changes.length > 0))
          return { won: text, lost, isProof: true };
        if (winner !== undefined && text !== '' && state.accepts.some((each) => each.rule === rule))
          lost.push({ text, winner });
        for (const code of [...codesAt(state), END]) {
          if (!own.some((at) => (at.kind === 'read' ? includes(at.ranges, code) : at.kind === 'end' && code === END)))
            continue;
          const next = state.after[code] ?? this.dfa.step(state, code);
          if (!texts.has(next)) texts.set(next, code === END ? text : text + String.fromCodePoint(code));
        }
      }
    }
    return { lost, isProof: true };
  }

  /** Inside a line, and at the start of one. */
  startsOf(mode: string): DfaState[] {
    const { rules } = this.lexer;
    return getOrAdd(this.starts, mode, () =>
      [false, true].map((isAtStart) =>
        this.dfa.startOf(
          this.entries.filter((_, rule) => rules[rule].modes.includes(mode) && (isAtStart || !rules[rule].startsLine)),
        ),
      ),
    );
  }

  private startAt(text: string, from: number, mode: string): DfaState {
    return this.startsOf(mode)[Number(from === 0 || text[from - 1] === '\n' || (from === 1 && text[0] === '\uFEFF'))];
  }

  private *run(state: DfaState, text: string, at: number): Generator<[DfaState, number]> {
    while (state.threads.length > 0) {
      yield [state, at];
      const code = text.codePointAt(at);
      if (code === undefined) return;
      state = state.after[code] ?? this.dfa.step(state, code);
      at += code > 0xffff ? 2 : 1;
    }
  }

  /** Gives back the trailing context, or what the rule does not keep. */
  private trimmed(text: string, from: number, match: Match): Match {
    const { body, trailing, kept } = this.lexer.rules[match.rule];
    if (kept !== undefined)
      return { ...match, to: kept < 0 ? Math.max(match.to + kept, from) : Math.min(from + kept, match.to) };
    if (!trailing) return match;
    const whole = text.slice(from, match.to);
    const endsOf = (expression: Expression, start: number) => {
      const state = getOrAdd(this.alone, expression, () =>
        this.dfa.startOf([{ state: this.nfa.entryOf([expression], 0), owner: 0 }]),
      );
      return [...this.run(state, whole, start)].flatMap(([{ accepts }, at]) => (accepts.length > 0 ? at : []));
    };
    const head = endsOf(body, 0).findLast((end) => endsOf(trailing, end).includes(whole.length));
    return { ...match, to: from + (head ?? whole.length) };
  }
}

function firstOf({ accepts }: DfaState, allows: Allows | undefined): DfaState['accepts'][0] | undefined {
  return allows ? accepts.find(({ rule, guard }) => allows(rule, guard)) : accepts[0];
}

/** One code point of each stretch that the state's threads treat alike. */
function boundariesOf({ threads }: DfaState): Set<number> {
  const sets = new Set(threads.flatMap(({ state }) => (state.kind === 'read' ? [state.ranges] : [])));
  return new Set(
    [...sets].flatMap((ranges) => ranges.flatMap(([first, last]) => [first, Math.min(last + 1, END - 1)])),
  );
}
