// Tells where a parser is in the same state twice. The tokens in between change nothing about what may follow.
import { hasBit } from '../../base/bit-set.ts';
import { rulesByFirst, type Column, type Earley } from '../../parsers/earley.ts';
import type { Rule, RuleSet, SymbolId, Word } from '../../grammar/grammar.ts';
import { binaryForm } from '../../grammar/normalize.ts';

const SMALL_INTEGER = 2 ** 30 - 1;

export class States {
  private readonly form;
  private readonly rules;
  private readonly keys: number[] = [];
  /** For each column, the frame of each of its items. */
  private readonly frames: number[][] = [];
  private readonly knownFrames = new Map<number, number>();

  /**
   * The parser keeps only the items that the next token can use. Given its `word`, that token is a part of each state,
   * and a fold then changes no verdict. Without, a fold is longer, but may let a few more texts through.
   */
  constructor(
    grammar: RuleSet,
    private readonly parser: Earley,
    private readonly word?: Word,
  ) {
    this.form = binaryForm(grammar);
    this.rules = rulesByFirst(this.form);
  }

  /** A hash of the state before a token that the parser has taken. */
  keyAt(column: number): number {
    while (this.keys.length <= column) {
      const { key, frames } = this.describe(this.parser.columnAt(this.keys.length));
      this.keys.push(key);
      this.frames.push(frames);
    }
    return this.keys[column] ^ (this.word?.charCodeAt(column) ?? 0);
  }

  /** For two columns with one key, which may be by chance. */
  areSame(...columns: [number, number]): boolean {
    const [one, other] = columns.map((column) => {
      const { waiting } = this.parser.columnAt(column);
      const items = this.frames[column].map((frame, item) => `${frame} ${waiting[3 * item]}`);
      return `${this.word?.[column]} ${items.sort().join()}`;
    });
    return one === other;
  }

  /** Whether the state after two tokens is the same without those between them. */
  canJoin(word: Word, first: number, last: number): boolean {
    this.keyAt(last + 1);
    const trial = this.parser.fork(first);
    trial.shift(word.charCodeAt(first), word.charCodeAt(last));
    if (!trial.expects(word.charCodeAt(last))) return false;
    trial.shift(word.charCodeAt(last), word.charCodeAt(last + 1));
    const column = trial.columnAt(trial.length);
    const startsInside = column.waiting.some((start, at) => at % 3 === 2 && start > first);
    return !startsInside && this.describe(column).key === this.keys[last + 1];
  }

  private describe({ waiting }: Column): { key: number; frames: number[] } {
    const frames: number[] = [];
    let key = 0;
    for (let item = 0; item < waiting.length; item += 3) {
      const own = waiting[item + 2] * this.form.symbolCount + waiting[item + 1];
      let frame = this.knownFrames.get(own);
      if (frame === undefined) this.knownFrames.set(own, (frame = this.frameOf(waiting[item + 1], waiting[item + 2])));
      frames.push(frame);
      key = (key + mixed(mixed(frame) + waiting[item])) & SMALL_INTEGER;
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
    // The bound ends a cycle of unit rules.
    for (let left = this.form.symbolCount; left > 0; left--) {
      let ways = 0;
      let rule = undefined as Rule | undefined;
      let item = -1;
      for (const each of this.rules[symbol]) if (hasBit(predicted, each.left) && ++ways) rule = each;
      if (start === 0 && symbol === this.form.root && ways === 0) return symbol;
      for (let at = 0; at < waiting.length; at += 3) if (waiting[at] === symbol && ++ways) item = at / 3;
      if (ways !== 1 || rule?.right.length === 2) break;
      if (!rule) return this.frames[start][item];
      symbol = rule.left;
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
