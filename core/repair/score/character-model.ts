// An n-gram over the characters of a text, or over their shapes. It needs no lexer, so it can judge any edit.
import { sharedEnds, type TextEdit } from '../../base/text.ts';

/** A way to read a text as a string of symbols. */
type View = (text: string) => string;

export const LETTERS: View = (text) => text.replace(/\r\n?|[1-9]/g, (found) => (found < '0' ? '\n' : '0'));
/** Each word, number and run of blanks is one symbol. */
export const SHAPES: View = (text) =>
  (text.includes('\r') ? LETTERS(text) : text)
    .replace(/[\p{L}_][\p{L}\p{N}_]*/gu, 'a')
    .replace(/\d+/g, '0')
    .replace(/[ \t]{2,}/g, '\t');

/** The most symbols in a context. */
const ORDER = 5;
/** How many characters on each side of an edit are enough for its contexts. */
const WINDOW = 40;
const ALPHABET = 64;

export class CharacterModel {
  /** An open hash table, of a key, a count and a number of kinds. A key is the hash of a context, or of one with a symbol after it. */
  private readonly table: Int32Array;
  private readonly mask: number;

  constructor(
    private readonly view: View,
    learned: string,
  ) {
    const symbols = view(`\n${learned}\n`);
    this.mask = 2 ** Math.ceil(Math.log2(2 * (ORDER + 1) * (symbols.length + 4 * WINDOW))) - 1;
    this.table = new Int32Array(3 * (this.mask + 1));
    this.count(symbols, 1, symbols.length, 1, true);
  }

  /**
   * How many nats likelier an edit makes a text. What it removes is charged as typed at random. The model
   * forgets the edit's own place meanwhile, or an error would vouch for itself.
   */
  gainOf(text: string, { from, to, insert }: TextEdit): number {
    const head = (from < WINDOW ? '\n' : '') + text.slice(Math.max(from - WINDOW, 0), from);
    const tail = text.slice(to, to + WINDOW) + (to + WINDOW > text.length ? '\n' : '');
    const [before, after] = [text.slice(from, to), insert].map((middle) => this.view(head + middle + tail));
    const [prefix, suffix] = sharedEnds(before, after);
    const endIn = ({ length }: string) => Math.min(length - suffix + ORDER, length);
    this.count(before, prefix, endIn(before), -1);
    let gain = 0;
    for (let at = prefix; at < endIn(after); at++) gain += this.logChanceAt(after, at);
    for (let at = prefix; at < endIn(before); at++) gain -= this.logChanceAt(before, at);
    for (let at = prefix; at < before.length - suffix; at++) gain += this.logChanceAt(before, at, 0);
    this.count(before, prefix, endIn(before), 1);
    return gain;
  }

  /** Where the key is, or would go. */
  private slotOf(key: number): number {
    let slot = key & this.mask;
    while (this.table[3 * slot] !== key && this.table[3 * slot] !== 0) slot = (slot + 1) & this.mask;
    return 3 * slot;
  }

  /** A place that was not learned from is not counted, so the table never fills. */
  private count(symbols: string, from: number, to: number, times: 1 | -1, mayAdd = false): void {
    const { table } = this;
    for (let at = from; at < to; at++)
      for (
        let back = 0, context = 1;
        back <= ORDER && back <= at;
        context = mixed(context, symbols.charCodeAt(at - ++back))
      ) {
        const key = mixed(context, ~symbols.charCodeAt(at));
        const own = this.slotOf(key);
        if (table[own] === 0 && !mayAdd) break;
        table[own] = key;
        const tally = this.slotOf(context);
        table[tally] = context;
        table[tally + 1] += times;
        table[tally + 2] += Number(table[own + 1] + times > 0) - Number(table[own + 1] > 0);
        table[own + 1] += times;
      }
  }

  /** Each context is blended with the shorter one before it, as Witten and Bell do. */
  private logChanceAt(symbols: string, at: number, order = ORDER): number {
    const { table } = this;
    let chance = 1 / ALPHABET;
    for (
      let back = 0, context = 1;
      back <= order && back <= at;
      context = mixed(context, symbols.charCodeAt(at - ++back))
    ) {
      const tally = this.slotOf(context);
      const total = table[tally + 1];
      const kinds = table[tally + 2];
      if (total <= 0) break;
      const count = table[this.slotOf(mixed(context, ~symbols.charCodeAt(at))) + 1];
      chance = (Math.max(count, 0) + (kinds + 1) * chance) / (total + kinds + 1);
    }
    return Math.log(chance);
  }
}

/** It is never 0, which marks a free slot. */
function mixed(hash: number, code: number): number {
  const bits = Math.imul(hash ^ Math.imul(code + 2, 0x9e3779b1), 0x2c1b3c6d);
  return bits ^ (bits >>> 15) || 1;
}
