// Tells where a parser is in the same state twice. The tokens in between change nothing about what may follow.
import { hasBit } from '../base/bit-set.ts';
import { rulesByFirst, type Column, type Earley } from '../grammar/earley.ts';
import type { RuleSet, SymbolId, Word } from '../grammar/grammar.ts';
import { binaryForm } from '../grammar/normalize.ts';

export class States {
  private readonly form;
  private readonly keys: number[] = [];
  /** For each column, the frame of each of its items. */
  private readonly frames: number[][] = [];

  constructor(
    grammar: RuleSet,
    private readonly parser: Earley,
  ) {
    this.form = binaryForm(grammar);
  }

  /** A hash of the state before a token that the parser has taken. */
  keyAt(column: number): number {
    while (this.keys.length <= column) {
      const { key, frames } = this.describe(this.parser.columnAt(this.keys.length));
      this.keys.push(key);
      this.frames.push(frames);
    }
    return this.keys[column];
  }

  /** Whether the state after two tokens is the same without those between them. */
  canJoin(word: Word, first: number, last: number): boolean {
    const key = this.keyAt(last + 1);
    const trial = this.parser.fork(first);
    trial.shift(word.charCodeAt(first), word.charCodeAt(last));
    if (!trial.expects(word.charCodeAt(last))) return false;
    trial.shift(word.charCodeAt(last), word.charCodeAt(last + 1));
    const column = trial.columnAt(trial.length);
    const startsInside = column.waiting.some((start, at) => at % 3 === 2 && start > first);
    return !startsInside && this.describe(column).key === key;
  }

  private describe({ waiting }: Column): { key: number; frames: number[] } {
    const frames: number[] = [];
    let key = 0;
    for (let item = 0; item < waiting.length; item += 3) {
      const frame = this.frameOf(waiting[item + 1], waiting[item + 2]);
      frames.push(frame);
      key += mixed(mixed(frame) + waiting[item]);
    }
    return { key, frames };
  }

  /**
   * A symbol and its start, or the one that it can only go on to complete. This is Leo's shortcut, which gives
   * every round of a right recursion the same frame.
   */
  private frameOf(symbol: SymbolId, start: number): number {
    const { predicted, waiting } = this.parser.columnAt(start);
    const own = start * this.form.symbolCount + symbol;
    for (const passed = new Set<SymbolId>(); passed.size < passed.add(symbol).size;) {
      const rules = rulesByFirst(this.form)[symbol].filter(({ left }) => hasBit(predicted, left));
      const items = this.frames[start].filter((_, item) => waiting[3 * item] === symbol);
      if (start === 0 && symbol === this.form.root && rules.length === 0) return symbol;
      if (rules.length + items.length !== 1 || rules[0]?.right.length === 2) break;
      if (items.length === 1) return items[0];
      symbol = rules[0].left;
    }
    return own;
  }
}

/** A hash of a column and all that its items go back to. It has no positions, so two texts can be compared by it. */
export function fingerprintOf(parser: Earley, last: number): number {
  const hashes: number[] = [];
  for (let column = 0; column <= last; column++) {
    const { waiting } = parser.columnAt(column);
    const items = new Set<number>();
    for (let item = 0; item < waiting.length; item += 3)
      items.add(mixed(mixed(mixed(hashes[waiting[item + 2]]) + waiting[item + 1]) + waiting[item]));
    hashes.push([...items].reduce((sum, hash) => (sum + hash) >>> 0, Number(column === 0)));
  }
  return hashes[last];
}

function mixed(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16) ^ (value / 2 ** 32), 0x45d9f3b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x45d9f3b);
  return (bits ^ (bits >>> 16)) >>> 0;
}
