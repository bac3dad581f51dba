// Earley's algorithm over the binary form, in its left-corner variant: a prediction is one bit, and an item
// is made only once its first child is complete. One token of lookahead keeps it near linear on real grammars.
import { addBits, emptyBits, hasBit, type BitSet } from '../base/bit-set.ts';
import type { Work } from '../base/budget.ts';
import { bucketed, cachedPer } from '../base/collections.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import type { RuleSet, SymbolId, Word } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import { binaryForm } from '../grammar/normalize.ts';

export interface Recognition {
  valid: boolean;
  /** The index of the first token that no valid text has there. It is the length if the text only ends too soon. */
  stoppedAt: number;
}

/** Told of each symbol found over a span. Every constituent of every parse is among them. */
export type Observer = (symbol: SymbolId, from: number, to: number) => void;

/** The state between two tokens. */
interface Column {
  /** The symbols that may start here. */
  predicted: BitSet;
  /** Triples: the symbol needed next, the symbol that it would complete, and where that one starts. */
  waiting: number[];
}

const ITEMS_PER_PAUSE = 20_000;

const rulesByFirst = cachedPer((form: RuleSet) => bucketed(form.symbolCount, form.rules, (rule) => rule.right[0]));

export function* recognize(grammar: RuleSet, word: Word, observe?: Observer): Work<Recognition> {
  const form = binaryForm(grammar);
  if (word === '') return { valid: form.acceptsEmpty, stoppedAt: 0 };
  const parser = new Parser(grammar, observe);
  let pauseAt = ITEMS_PER_PAUSE;
  for (let index = 0; index < word.length; index++) {
    const terminal = word.charCodeAt(index);
    if (!parser.expects(terminal)) return { valid: false, stoppedAt: index };
    const next = index + 1 === word.length ? form.terminalCount : word.charCodeAt(index + 1);
    parser.shift(terminal, next);
    enforceLimit('parserItems', parser.itemCount);
    // Ambiguity can make this cubic, which only a short text can afford.
    if (word.length > LIMITS.tokens.max) enforceLimit('parserSteps', Math.ceil(parser.steps / word.length));
    if (parser.steps < pauseAt) continue;
    pauseAt = parser.steps + ITEMS_PER_PAUSE;
    yield;
  }
  return { valid: parser.hasRoot(), stoppedAt: word.length };
}

class Parser {
  itemCount = 0;
  steps = 0;
  private readonly form;
  private readonly corners;
  private readonly follow;
  private readonly rules;
  private readonly columns: Column[];
  /** The symbols that end at the last column, each as `start * symbolCount + symbol`. */
  private found = new Set<number>();

  constructor(
    grammar: RuleSet,
    private readonly observe?: Observer,
  ) {
    this.form = binaryForm(grammar);
    ({ corners: this.corners, follow: this.follow } = lookaheadOf(grammar));
    this.rules = rulesByFirst(this.form);
    this.columns = [{ predicted: this.corners[this.form.root], waiting: [] }];
  }

  expects(terminal: SymbolId): boolean {
    return terminal < this.form.terminalCount && hasBit(this.columns[this.columns.length - 1].predicted, terminal);
  }

  hasRoot(): boolean {
    return this.found.has(this.form.root);
  }

  shift(terminal: SymbolId, next: SymbolId): void {
    const { columns, corners, follow, rules } = this;
    const { symbolCount, terminalCount } = this.form;
    const column: Column = { predicted: emptyBits(symbolCount), waiting: [] };
    const to = columns.push(column) - 1;
    const found = (this.found = new Set([(to - 1) * symbolCount + terminal]));
    if (next > terminalCount) return;

    for (const key of found) {
      const symbol = key % symbolCount;
      const from = (key - symbol) / symbolCount;
      const { predicted, waiting } = columns[from];
      this.observe?.(symbol, from, to);
      for (const { left, right } of rules[symbol]) {
        if (!hasBit(predicted, left)) continue;
        if (right.length === 1) {
          if (hasBit(follow[left], next)) found.add(from * symbolCount + left);
        } else if (next < terminalCount && hasBit(corners[right[1]], next)) {
          column.waiting.push(right[1], left, from);
          if (!hasBit(column.predicted, right[1])) addBits(column.predicted, corners[right[1]]);
        }
      }
      for (let item = 0; item < waiting.length; item += 3) {
        const left = waiting[item + 1];
        if (waiting[item] === symbol && hasBit(follow[left], next)) found.add(waiting[item + 2] * symbolCount + left);
      }
      this.steps += 1 + waiting.length / 3;
    }
    this.itemCount += found.size + column.waiting.length / 3;
  }
}
