// The source model: how likely a text is, character by character. It mixes learned tables with the text at hand.
// The text has its own error in it, so each place is judged by the counts of all other places.
import type { Span, TextEdit } from '../../base/text.ts';
import { blended, GramCounts } from './counts.ts';
import { Indents } from './indents.ts';
import { EMPTY, isLeftOut, LINE_END, longer, ORDER, SYMBOL_COUNT, symbolOf, symbolsOf } from './symbols.ts';
import type { CharacterTable } from './table.ts';

/** How many symbols after an edit have it in their contexts. */
const REACH = ORDER - 1;
/** The text at hand has this share of the mixture, and the tables share the rest. */
const OWN_SHARE = 0.4;

export class Source {
  /** With line ends before it as a first context, and one after it. */
  private readonly symbols: Uint8Array;
  private readonly offsets: Int32Array;
  private readonly counts = new GramCounts();
  private readonly indents: Indents;
  /** Reused for each edited stretch. */
  private edited = new Uint8Array(4 * ORDER);
  /** By symbol, its log probability as it was typed. It is 0 until it is needed. */
  private readonly typed: Float64Array;
  private readonly grams = new Int32Array(ORDER + 1).fill(EMPTY);
  private readonly contexts = new Int32Array(ORDER + 1).fill(EMPTY);

  /** `around` is the text to learn from: the text itself, or more of the file that it is cut from. */
  constructor(
    private readonly tables: readonly CharacterTable[],
    private readonly text: string,
    around = text,
  ) {
    const { symbols, offsets } = symbolsOf(text);
    this.symbols = padded(symbols);
    this.offsets = offsets;
    this.typed = new Float64Array(this.symbols.length);
    const learned = around === text ? this.symbols : padded(symbolsOf(around).symbols);
    this.counts.add(learned);
    this.indents = new Indents(around);
  }

  /** The most that an edit of a span can gain: all the surprise of the span, and of what has it as context. */
  surpriseAt({ from, to }: Span): number {
    return -this.typedBetween(this.indexOf(from), this.indexOf(to) + REACH);
  }

  /** Of a character, if it came at an offset. */
  logChanceOf(character: string, offset: number): number {
    const start = this.indexOf(offset);
    for (let at = 0; at < REACH; at++) this.edited[at] = this.symbols[start - REACH + at];
    this.edited[REACH] = symbolOf(character);
    return this.logChanceAt(this.edited, REACH, 0, REACH);
  }

  /** What an edit adds to the text's log probability. It gives up once that cannot reach `least`, with -Infinity. */
  gainOf(edit: TextEdit, least = -Infinity): number {
    const start = this.indexOf(edit.from);
    const end = this.indexOf(edit.to);
    const [after, length] = this.write(start, edit.insert, end);
    if (after === REACH && start === end) return this.indents.gainOf(this.text, edit);
    let gain = -this.typedBetween(start, end + REACH);
    for (let at = REACH; at < length; at++) {
      if (gain < least) return -Infinity;
      gain += this.logChanceAt(this.edited, at, at - after + 1, at === REACH ? REACH : at - after);
    }
    return gain;
  }

  /** Puts a text between two symbols' contexts, in `edited`. Gives where it ends there, and where the context after it does. */
  private write(start: number, insert: string, end: number): [after: number, length: number] {
    if (this.edited.length < insert.length + 2 * REACH) this.edited = new Uint8Array(insert.length + 2 * REACH);
    const { edited, symbols } = this;
    let length = 0;
    for (; length < REACH; length++) edited[length] = symbols[start - REACH + length];
    for (let at = 0; at < insert.length; at++)
      if (!isLeftOut(insert, at, edited[length - 1])) edited[length++] = symbolOf(insert[at]);
    const after = length;
    for (let at = end; at < Math.min(end + REACH, symbols.length); at++) edited[length++] = symbols[at];
    return [after, length];
  }

  /** Of the first symbol at or after an offset. */
  private indexOf(offset: number): number {
    let low = 0;
    let high = this.offsets.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.offsets[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return REACH + low;
  }

  private typedBetween(start: number, end: number): number {
    let sum = 0;
    for (let at = start; at < Math.min(end, this.symbols.length); at++) {
      this.typed[at] ||= this.logChanceAt(this.symbols, at, ORDER, ORDER);
      sum += this.typed[at];
    }
    return sum;
  }

  /** Up to `ownGram` and `ownContext` symbols long, the n-gram and its context stand here in the typed text too. */
  private logChanceAt(symbols: Uint8Array, at: number, ownGram: number, ownContext: number): number {
    const { grams, contexts, counts, tables } = this;
    for (let length = 1; length <= ORDER; length++) {
      grams[length] = longer(grams[length - 1], symbols[at + 1 - length]);
      if (length < ORDER) contexts[length] = longer(contexts[length - 1], symbols[at - length]);
    }
    let own = 1 / SYMBOL_COUNT;
    for (let length = 1; length <= ORDER; length++) {
      const context = counts.slotOf(contexts[length - 1]);
      const total = counts.countAt(context) - Number(length - 1 <= Math.max(ownContext, 0));
      if (total <= 0) break;
      const count = Math.max(counts.countAt(counts.slotOf(grams[length])) - Number(length <= ownGram), 0);
      own = blended(count, total, Math.min(counts.followersAt(context), total), own);
    }
    let learned = 0;
    for (const table of tables) learned += table.chanceOf(grams, contexts);
    return Math.log(tables.length > 0 ? OWN_SHARE * own + ((1 - OWN_SHARE) * learned) / tables.length : own);
  }
}

/** A text's last line reads the same with a line end and without one. */
function padded(symbols: Uint8Array): Uint8Array {
  const whole = new Uint8Array(REACH + symbols.length + Number(symbols.at(-1) !== LINE_END)).fill(LINE_END);
  whole.set(symbols, REACH);
  return whole;
}
