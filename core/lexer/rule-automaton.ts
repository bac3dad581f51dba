// A lexer's rules as one automaton, with a start for each mode.
import { cachedPer, getOrAdd } from '../base/collections.ts';
import type { Lexer } from '../grammar/lexer-rules.ts';
import { ASCII } from '../regular/characters.ts';
import { Dfa, stateAfter, threadAt, type DfaState, type Thread } from '../regular/dfa.ts';
import { sequenceOf } from '../regular/pattern.ts';

/** The rules that are worth trying at one symbol. */
export interface Opening {
  /** In order. */
  rules: number[];
  /** Those of them that only RegExp can match. */
  byRegex: number[];
  /** For all the others at once. */
  start: DfaState;
  /** Whether the symbol can be nothing but a blank. */
  isBlank: boolean;
}

export const automatonOf = cachedPer((lexer: Lexer) => new RuleAutomaton(lexer));

export class RuleAutomaton {
  readonly dfa = new Dfa();
  /** By rule. An owner is the first of the alternatives of one written rule. */
  readonly owners: readonly number[];
  private readonly entries: (Thread | undefined)[] = [];
  private readonly alone: (DfaState | undefined)[] = [];
  private readonly byMode = new Map<string, Starts[]>();

  constructor(private readonly lexer: Lexer) {
    let owner = 0;
    this.owners = lexer.rules.map(({ name, takesFirst, priority }, rule) => {
      const first = lexer.rules[owner];
      if (takesFirst || name !== first.name || priority !== first.priority) owner = rule;
      return owner;
    });
  }

  /** A rule's states are made when its mode is first entered. */
  entryOf(rule: number): Thread {
    const { pattern, trailing, takesFirst } = this.lexer.rules[rule];
    const entry = () => this.dfa.nfa.entryOf(trailing ? sequenceOf([pattern, trailing]) : pattern, rule);
    return (this.entries[rule] ??= threadAt(entry(), this.owners[rule], takesFirst));
  }

  startOfRule(rule: number): DfaState {
    return (this.alone[rule] ??= this.dfa.startOf([this.entryOf(rule)]));
  }

  /** Inside a line, and at the start of one. */
  startsOf(mode: string): Starts[] {
    return getOrAdd(this.byMode, mode, () => {
      const { rules } = this.lexer;
      const own = [...rules.keys()].filter((rule) => rules[rule].modes.includes(mode));
      const inLine = own.filter((rule) => !rules[rule].startsLine);
      const starts = new Starts(this, this.lexer, inLine);
      return [starts, inLine.length === own.length ? starts : new Starts(this, this.lexer, own)];
    });
  }

  /** Looks are taken to hold, and a rule goes on past its first match. So it may take more than the lexer does. */
  looseStartOf(rules: readonly number[]): DfaState {
    return this.dfa.assumed(this.dfa.startOf(rules.map((rule) => ({ ...this.entryOf(rule), takesFirst: false }))));
  }
}

/** Where the automaton starts for some of the rules. */
export class Starts {
  /** Whatever the first symbol is. */
  readonly whole: DfaState;
  private readonly byAscii = new Array<Opening | undefined>(ASCII).fill(undefined);
  private readonly byOther = new Map<number, Opening>();
  /** The threads that any match begins with. */
  private readonly first: readonly Thread[];

  constructor(
    private readonly automaton: RuleAutomaton,
    private readonly lexer: Lexer,
    private readonly rules: readonly number[],
  ) {
    this.whole = this.startOf(rules);
    this.first = automaton.looseStartOf(rules).threads;
  }

  openingAt(symbol: number): Opening {
    if (symbol < ASCII) return (this.byAscii[symbol] ??= this.newOpening(symbol));
    return getOrAdd(this.byOther, symbol, () => this.newOpening(symbol));
  }

  private newOpening(symbol: number): Opening {
    const owners = new Set<number>();
    for (const { state, owner } of this.first)
      if (state.kind === 'accept' || stateAfter(state, symbol)) owners.add(owner);
    const rules = this.rules.filter((rule) => owners.has(this.automaton.owners[rule]));
    return {
      rules,
      byRegex: rules.filter((rule) => this.lexer.rules[rule].needsRegex),
      isBlank: rules.length === 1 && this.lexer.rules[rules[0]].fate === 'blank',
      // The questions of rules that cannot match here need no answer.
      start: this.whole.question ? this.startOf(rules) : this.whole,
    };
  }

  private startOf(rules: readonly number[]): DfaState {
    const { automaton } = this;
    return automaton.dfa.startOf(
      rules.filter((rule) => !this.lexer.rules[rule].needsRegex).map((rule) => automaton.entryOf(rule)),
    );
  }
}
