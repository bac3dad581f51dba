// A grammar's rules as a network of small automata, with a state for each symbol that is written and each gap between
// two. A change to a rule is then a change to a state or two, so thousands can be tried without compiling any.
import { addBit, emptyBits, type BitSet } from '../../base/bit-set.ts';
import { getOrAdd, reachable } from '../../base/collections.ts';
import { startsOf, type Grammar, type SymbolId } from '../../grammar/grammar.ts';
import { inherit } from '../../grammar/lookahead.ts';
import {
  alternativesOf,
  isAssertion,
  isReference,
  sequenceOf,
  suffixOf,
  type Expression,
  type Reference,
  type Sequence as Alternative,
} from '../../grammar/expression.ts';
import type { GrammarSyntax } from '../../grammar/syntax.ts';

/** The labels of arcs that read nothing: never taken, always, and at the end of the text. */
export const NO_ARC = -1;
export const EMPTY = -2;
export const AT_END = -3;

/** The cost of taking an option, or one more round of a repetition. */
const TAKING = 1;

export interface State {
  id: number;
  rule: SymbolId;
  label: SymbolId;
  next: State;
  jumps: State[];
  isFinal: boolean;
  /** In nats, how unlikely a reading is to pass through it. Only the first gap of a sequence has any. */
  cost: number;
}

export type Override = [State, Partial<Pick<State, 'label' | 'next' | 'jumps'>>];

/** A written alternative. `gaps` are before each term, and after the last. */
export interface Sequence {
  alternative: Alternative;
  gaps: State[];
  slots: Slot[];
  /** The alternatives that it is one of. Absent for the single term under a suffix. */
  choice?: Choice;
}

export interface Slot {
  term: Expression;
  state: State;
  /** For a term with a suffix. */
  inner?: Sequence;
  /** For a list. */
  separator?: Sequence;
}

export interface Choice {
  alternatives: Alternative[];
  state: State;
  exit: State;
}

export class Network {
  readonly states: State[] = [];
  readonly sequences: Sequence[] = [];
  readonly names: string[];
  /** By symbol, for the rules. */
  readonly entries: State[] = [];
  readonly starts: SymbolId[];
  readonly nullable = new Set<SymbolId>();
  readonly first: BitSet[];
  /** The texts of literals that the grammar does not have, by their symbols. */
  readonly novel = new Map<SymbolId, string>();
  private readonly ids = new Map<string, SymbolId>();
  private readonly beginners: SymbolId[][];
  private readonly knownBeginners = new Map<SymbolId, Set<SymbolId>>();

  /** `syntax` is the source of `grammar`. */
  constructor(
    readonly grammar: Grammar,
    private readonly syntax: GrammarSyntax,
  ) {
    const { terminals, terminalCount, nonterminals } = grammar;
    this.names = [...terminals.map(({ name }) => name), ...new Set(syntax.rules.map(({ name }) => name.text))];
    terminals.forEach(({ text }, id) => text !== undefined && this.ids.set(this.keyOf({ kind: 'literal', text }), id));
    this.names.forEach((text, id) => this.ids.set(this.keyOf({ kind: 'name', text }), id));
    for (const { name, alternatives } of syntax.rules) {
      const rule = this.symbolOf({ kind: 'name', text: name.text });
      this.addChoice(
        alternatives,
        (this.entries[rule] ??= this.add(rule)),
        Object.assign(this.add(rule), { isFinal: true }),
      );
    }
    this.starts = startsOf(grammar).map((start) =>
      this.symbolOf({ kind: 'name', text: nonterminals[start - terminalCount].name }),
    );

    let corners: SymbolId[][];
    let known;
    do {
      known = this.nullable.size;
      corners = this.names.map((_, symbol) => this.cornersOf(symbol));
    } while (known < this.nullable.size);
    this.first = this.names.map(() => emptyBits(terminalCount));
    terminals.forEach((_, terminal) => addBit(this.first[terminal], terminal));
    inherit(this.first, corners);
    this.beginners = this.names.map(() => []);
    corners.forEach((own, symbol) => own.forEach((corner) => this.beginners[corner].push(symbol)));
  }

  symbolOf(reference: Pick<Reference, 'kind' | 'text'>): SymbolId {
    return this.ids.get(this.keyOf(reference)) ?? NO_ARC;
  }

  literalFor(text: string): SymbolId {
    return getOrAdd(
      this.ids,
      this.keyOf({ kind: 'literal', text }),
      () => (this.novel.set(this.names.length, text), this.names.push(text) - 1),
    );
  }

  /** The rules that can begin with one, itself included. */
  beginningWith(rule: SymbolId): Set<SymbolId> {
    return getOrAdd(this.knownBeginners, rule, () => reachable([rule], (symbol) => this.beginners[symbol]));
  }

  add(rule: SymbolId, label = NO_ARC, next?: State): State {
    const state = { id: this.states.length, rule, label, next: next as State, jumps: [], isFinal: false, cost: 0 };
    this.states.push(state);
    return state;
  }

  /** Runs a step with some states changed. */
  with<Result>(overrides: readonly Override[], step: () => Result): Result {
    const saved = overrides.map(([state]): Override => [
      state,
      { label: state.label, next: state.next, jumps: state.jumps },
    ]);
    for (const [state, fields] of overrides) Object.assign(state, fields);
    try {
      return step();
    } finally {
      for (const [state, fields] of saved) Object.assign(state, fields);
    }
  }

  private keyOf({ kind, text }: Pick<Reference, 'kind' | 'text'>): string {
    const { ignoreCase, lexer } = this.syntax;
    return `${kind} ${kind === 'literal' && ignoreCase && !lexer ? text.toLowerCase() : text}`;
  }

  private addChoice(alternatives: Alternative[], state: State, exit: State): void {
    const choice = { alternatives, state, exit };
    const link = linkAmong(alternatives, this.names[state.rule]);
    for (const alternative of alternatives) {
      const [entry] = this.addSequence(alternative, exit, choice).gaps;
      entry.cost = alternative === link ? 0 : Math.log(alternatives.length);
      state.jumps.push(entry);
    }
  }

  private addSequence(alternative: Alternative, exit: State, choice?: Choice): Sequence {
    const sequence: Sequence = { alternative, gaps: [this.add(exit.rule, EMPTY, exit)], slots: [], choice };
    for (const term of alternative.items.toReversed()) {
      sequence.slots.unshift(this.addSlot(term, sequence.gaps[0]));
      sequence.gaps.unshift(this.add(exit.rule, EMPTY, sequence.slots[0].state));
    }
    this.sequences.push(sequence);
    return sequence;
  }

  private addSlot(term: Expression, exit: State): Slot {
    const state = this.add(exit.rule, NO_ARC, exit);
    if (isAssertion(term)) state.label = term.kind === 'end' ? AT_END : EMPTY;
    else if (isReference(term)) this.addReference(term, state);
    else if (term.kind !== 'repeat') this.addChoice(alternativesOf(term), state, exit);
    else {
      const slot: Slot = { term, state, inner: this.addHeld(term.item, exit) };
      if (term.separator) {
        slot.separator = this.addHeld(term.separator.item, (slot.inner as Sequence).gaps[0]);
        for (const [own, fields] of withTrailing(slot, term.separator.mayTrail)) Object.assign(own, fields);
      }
      for (const [own, fields] of withSuffix(slot, suffixOf(term))) Object.assign(own, fields);
      return slot;
    }
    return { term, state };
  }

  private addReference(term: Reference, state: State): void {
    state.label = this.symbolOf(term);
    const soft = this.syntax.softKeywords.filter(({ token }) => term.kind === 'name' && token.text === term.text);
    for (const keyword of soft.flatMap(({ keywords }) => keywords))
      state.jumps.push(this.add(state.rule, this.symbolOf(keyword), state.next));
  }

  /** What stands under a suffix, or a list's separator. It ends in a state of its own, from which jumps can go. */
  private addHeld(term: Expression, exit: State): Sequence {
    const held = alternativesOf(term);
    const sequence = this.addSequence(
      held.length === 1 ? held[0] : sequenceOf([term], term.span),
      this.add(exit.rule, EMPTY, exit),
    );
    sequence.gaps[0].cost = TAKING;
    return sequence;
  }

  /** It also notes a rule that can be empty. */
  private cornersOf(symbol: SymbolId): SymbolId[] {
    const isPassed = (label: SymbolId) => label === EMPTY || label === AT_END || this.nullable.has(label);
    const states = reachable(this.entries[symbol] ? [this.entries[symbol]] : [], ({ label, next, jumps }) =>
      isPassed(label) ? [next, ...jumps] : jumps,
    );
    if ([...states].some(({ isFinal }) => isFinal)) this.nullable.add(symbol);
    return [...states].flatMap(({ label }) => (label >= 0 ? label : []));
  }
}

/** The alternative that only leads on from a recursive rule, as to the next level of precedence. Most readings take it. */
function linkAmong(alternatives: readonly Alternative[], rule: string): Alternative | undefined {
  const bases = alternatives.filter(({ items }) => !items.some((term) => term.kind === 'name' && term.text === rule));
  return bases.length === 1 ? bases[0] : undefined;
}

export type Suffix = '' | '?' | '*' | '+';

/** For a term that has one already. */
export function withSuffix({ state, inner, separator }: Slot, suffix: Suffix): Override[] {
  const { gaps } = inner as Sequence;
  return [
    [state, { jumps: suffix === '?' || suffix === '*' ? [gaps[0], state.next] : [gaps[0]] }],
    [gaps[gaps.length - 1].next, { jumps: suffix === '*' || suffix === '+' ? [(separator?.gaps ?? gaps)[0]] : [] }],
  ];
}

/** For a list: whether it may end in its separator. */
export function withTrailing({ state, separator }: Slot, mayTrail: boolean): Override[] {
  const { gaps } = separator as Sequence;
  return [[gaps[gaps.length - 1].next, { jumps: mayTrail ? [state.next] : [] }]];
}
