// What a lexer's rules match in one text.
import type { CompiledRule, Lexer } from '../grammar/lexer-rules.ts';
import type { Accept } from '../regular/dfa.ts';
import type { Pattern } from '../regular/pattern.ts';
import { Reading } from '../regular/reading.ts';
import { automatonOf, type Opening, type RuleAutomaton, type Starts } from './rule-automaton.ts';

export interface Match extends Accept {
  to: number;
}

export type Allows = (rule: number) => boolean;

export class Matches {
  readonly rules: readonly CompiledRule[];
  private readonly automaton: RuleAutomaton;
  private readonly reading: Reading;
  /** The starts of the latest mode. */
  private mode: string;
  private starts: Starts[];

  constructor(
    readonly lexer: Lexer,
    readonly text: string,
  ) {
    this.rules = lexer.rules;
    this.automaton = automatonOf(lexer);
    this.reading = new Reading(this.automaton.dfa, text);
    this.mode = lexer.firstMode;
    this.starts = this.automaton.startsOf(this.mode);
  }

  /** The longest match, and then the earlier rule's. `holds` judges the matches that are found on the way. */
  longest(from: number, mode: string, holds?: (accept: Accept) => boolean): Match | undefined {
    const { start, byRegex } = this.openingAt(from, mode);
    const accept = this.reading.match(start, from, holds);
    const match = accept && { rule: accept.rule, guard: accept.guard, to: this.reading.end };
    return byRegex.length === 0 ? match : this.longestOf(byRegex, from, match);
  }

  /** The same among some rules. They run one by one, since another might read on to the end at every token. */
  longestAllowed(from: number, mode: string, allows: Allows | undefined): Match | undefined {
    return allows ? this.longestOf(this.rulesAt(from, mode).filter(allows), from) : this.longest(from, mode);
  }

  /** The longest match among some rules. Once one has matched, those of a lower priority do not read on without it. */
  byPriority(rules: readonly number[], from: number): Match | undefined {
    const { automaton, reading, text } = this;
    const { dfa } = automaton;
    const priorityOf = (rule: number) => this.rules[rule].priority ?? 0;
    let state = dfa.startOf(rules.map((rule) => automaton.entryOf(rule)));
    let best: Match | undefined;
    for (let at = from; at < text.length && !state.isLast; at++) {
      state = dfa.step(state, reading.symbolAt(at));
      const least = best?.to === at ? priorityOf(best.rule) : -Infinity;
      if (!state.threads.some(({ owner }) => priorityOf(owner) >= least)) break;
      const accepted = state.accepts.map(({ rule }) => rule);
      if (accepted.length > 0) best = { rule: Math.min(...accepted), guard: undefined, to: at + 1 };
    }
    return best;
  }

  /** Every rule that reads something at a place, in their order, each as far as it would by itself. */
  all(from: number, mode: string): Match[] {
    const matches = this.rulesAt(from, mode).map((rule) => ({ rule, guard: undefined, to: this.endOf(rule, from) }));
    return matches.filter(({ to }) => to > from);
  }

  /** The rules that may match at a place. */
  rulesAt(from: number, mode: string): readonly number[] {
    return this.openingAt(from, mode).rules;
  }

  /** Past the blanks that no other rule could begin with. Those are most of an indented text, and need no run. */
  blanksEnd(from: number, mode: string): number {
    while (this.openingAt(from, mode).isBlank) from++;
    return from;
  }

  /** Where one rule's match ends, or `from` if it has none. */
  endOf(rule: number, from: number): number {
    const { regex, needsRegex } = this.rules[rule];
    if (regex && needsRegex) {
      regex.lastIndex = from;
      return regex.test(this.text) ? regex.lastIndex : from;
    }
    this.reading.match(this.automaton.startOfRule(rule), from);
    return this.reading.end;
  }

  /** Where a match ends once it has given back its trailing context, or what its rule does not keep. */
  keptEndOf({ rule, to }: Match, from: number): number {
    const { pattern, trailing, kept } = this.rules[rule];
    if (kept !== undefined) return kept < 0 ? Math.max(to + kept, from) : Math.min(from + kept, to);
    if (!trailing) return to;
    const { dfa } = this.automaton;
    const reading = new Reading(dfa, this.text.slice(from, to));
    const endsOf = (part: Pattern, start: number) => Array.from(reading.ends(dfa.startAlone(part), start));
    const head = endsOf(pattern, 0).findLast((end) => endsOf(trailing, end).includes(to - from));
    return head === undefined ? to : from + head;
  }

  private longestOf(rules: readonly number[], from: number, best?: Match): Match | undefined {
    for (const rule of rules) {
      const to = this.endOf(rule, from);
      const wins = to > (best?.to ?? from) || (to > from && to === best?.to && rule < best.rule);
      if (wins) best = { rule, guard: undefined, to };
    }
    return best;
  }

  private openingAt(from: number, mode: string): Opening {
    if (mode !== this.mode) {
      this.starts = this.automaton.startsOf(mode);
      this.mode = mode;
    }
    const { starts, text } = this;
    const startsLine =
      starts[0] !== starts[1] && (from === 0 || text[from - 1] === '\n' || (from === 1 && text[0] === '\uFEFF'));
    return starts[startsLine ? 1 : 0].openingAt(this.reading.symbolAt(from));
  }
}

/** Longest first, and then in the order of the rules. */
export function byLength(matches: readonly Match[]): Match[] {
  return matches.toSorted((a, b) => b.to - a.to || a.rule - b.rule);
}
