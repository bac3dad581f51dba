// Earley's algorithm over the binary form, in its left-corner variant: a prediction is one bit, and an item
// is made only once its first child is complete. One token of lookahead keeps it near linear on real grammars.
import { addBits, emptyBits, hasBit, type BitSet } from '../base/bit-set.ts';
import { bucketed, cachedPer, getOrAdd } from '../base/collections.ts';
import type { Rule, RuleSet, SymbolId } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import { binaryForm } from '../grammar/normalize.ts';

/** Told of each symbol found over a span. Every constituent of every parse is among them. */
export type Observer = (symbol: SymbolId, from: number, to: number) => void;

/** The state between two tokens. */
export interface Column {
  /** The symbols that may start here. */
  predicted: BitSet;
  /** Triples: the symbol needed next, the symbol that it would complete, and where that one starts. */
  waiting: number[];
  /** Whether the tokens up to here are a sentence. */
  isAccepting: boolean;
}

const MOST_SHARED = 20_000;

export const rulesByFirst = cachedPer((form: RuleSet) =>
  bucketed(form.symbolCount, form.rules, (rule) => rule.right[0]),
);

/** Most columns predict what some other does, so they share one set. */
const unionsOf = cachedPer((grammar: RuleSet) => {
  const { corners } = lookaheadOf(grammar);
  const { symbolCount } = binaryForm(grammar);
  const known = new Map<BitSet, Map<SymbolId, BitSet>>();
  const union = (set: BitSet, symbol: SymbolId): BitSet => {
    let result = known.get(set)?.get(symbol);
    if (result) return result;
    addBits((result = set.slice()), corners[symbol]);
    if (known.size >= MOST_SHARED) known.clear();
    getOrAdd(known, set, () => new Map()).set(symbol, result);
    return result;
  };
  return { nothing: emptyBits(symbolCount), union };
});

export class Earley {
  itemCount = 0;
  steps = 0;
  private readonly form;
  private readonly corners;
  private readonly follow;
  private readonly rules;
  private readonly unions;
  private columns: Column[];

  constructor(
    private readonly grammar: RuleSet,
    private readonly observe?: Observer,
  ) {
    this.form = binaryForm(grammar);
    ({ corners: this.corners, follow: this.follow } = lookaheadOf(grammar));
    this.rules = rulesByFirst(this.form);
    this.unions = unionsOf(grammar);
    this.columns = [{ predicted: this.corners[this.form.root], waiting: [], isAccepting: this.form.acceptsEmpty }];
  }

  /** How many tokens it has read. */
  get length(): number {
    return this.columns.length - 1;
  }

  rewind(length: number): void {
    this.columns.length = length + 1;
  }

  /** A parser that has read this one's first tokens, and goes its own way from there. */
  fork(length: number): Earley {
    const fork = new Earley(this.grammar);
    fork.columns = this.columns.slice(0, length + 1);
    return fork;
  }

  columnAt(index: number): Readonly<Column> {
    return this.columns[index];
  }

  /** The rules that would take a terminal next. */
  expectingRules(terminal: SymbolId): Rule[] {
    const { predicted, waiting } = this.columns[this.length];
    const awaits = ({ left, right }: Rule) =>
      waiting.some((symbol, at) => at % 3 === 0 && symbol === right[1] && waiting[at + 1] === left);
    return this.form.rules.filter(
      (rule) =>
        (rule.right[0] === terminal && hasBit(predicted, rule.left)) || (rule.right[1] === terminal && awaits(rule)),
    );
  }

  expects(terminal: SymbolId): boolean {
    return terminal < this.form.terminalCount && hasBit(this.columns[this.columns.length - 1].predicted, terminal);
  }

  hasRoot(): boolean {
    return this.columns[this.length].isAccepting;
  }

  /** Without `next`, it keeps all that any next token could need. */
  shift(terminal: SymbolId, next?: SymbolId): void {
    this.addColumn(new Set([this.length * this.form.symbolCount + terminal]), next);
  }

  /** For a text that can be cut in several ways: takes the tokens that end at one place, each from its own column. */
  shiftAll(tokens: readonly { terminal: SymbolId; column: number }[]): void {
    this.addColumn(new Set(tokens.map(({ terminal, column }) => column * this.form.symbolCount + terminal)), undefined);
  }

  /** `found` has the symbols that end here, each as `start * symbolCount + symbol`. */
  private addColumn(found: Set<number>, next: SymbolId | undefined): void {
    const {
      columns,
      corners,
      follow,
      rules,
      unions: { nothing, union },
    } = this;
    const { symbolCount, terminalCount } = this.form;
    const column: Column = { predicted: nothing, waiting: [], isAccepting: false };
    const to = columns.push(column) - 1;
    const isBlind = next === undefined;
    if (!isBlind && next > terminalCount) return;

    for (const key of found) {
      const symbol = key % symbolCount;
      const from = (key - symbol) / symbolCount;
      const { predicted, waiting } = columns[from];
      this.observe?.(symbol, from, to);
      for (const { left, right } of rules[symbol]) {
        if (!hasBit(predicted, left)) continue;
        if (right.length === 1) {
          if (isBlind || hasBit(follow[left], next)) found.add(from * symbolCount + left);
        } else if (isBlind || (next < terminalCount && hasBit(corners[right[1]], next))) {
          column.waiting.push(right[1], left, from);
          if (!hasBit(column.predicted, right[1])) column.predicted = union(column.predicted, right[1]);
        }
      }
      for (let item = 0; item < waiting.length; item += 3) {
        const left = waiting[item + 1];
        if (waiting[item] === symbol && (isBlind || hasBit(follow[left], next)))
          found.add(waiting[item + 2] * symbolCount + left);
      }
      this.steps += 1 + waiting.length / 3;
    }
    column.isAccepting = found.has(this.form.root);
    this.itemCount += found.size + column.waiting.length / 3;
  }
}
