// An n-gram over the characters of a text, or over their shapes. It needs no lexer, so it can judge any edit.
import { getOrAdd } from '../base/collections.ts';
import type { TextEdit } from '../base/text.ts';
import { sharedEnds } from './alignment.ts';

/** A way to read a text as a string of symbols. */
type View = (text: string) => string;

export const LETTERS: View = (text) => text.replace(/\r\n?/g, '\n').replace(/\d/g, '0');
/** Each word, number and run of blanks is one symbol. */
export const SHAPES: View = (text) =>
  LETTERS(text)
    .replace(/[\p{L}_][\p{L}\p{N}_]*/gu, 'a')
    .replace(/0+/g, '0')
    .replace(/[ \t]{2,}/g, '\t');

/** The most symbols in a context. */
const ORDER = 5;
/** How many characters on each side of an edit are enough for its contexts. */
const WINDOW = 60;
const ALPHABET = 64;

type Tally = { total: number; kinds: number; counts: Map<string, number> };

export class CharacterModel {
  private readonly tallies = new Map<number, Tally>();

  constructor(
    private readonly view: View,
    learned: string,
  ) {
    const symbols = view(`\n${learned}\n`);
    this.count(symbols, 1, symbols.length, 1);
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

  private count(symbols: string, from: number, to: number, times: 1 | -1): void {
    for (let at = from; at < to; at++)
      for (const context of contextsAt(symbols, at, ORDER)) {
        const tally = getOrAdd(this.tallies, context, (): Tally => ({ total: 0, kinds: 0, counts: new Map() }));
        const count = tally.counts.get(symbols[at]) ?? 0;
        tally.counts.set(symbols[at], count + times);
        tally.total += times;
        tally.kinds += Number(count + times > 0) - Number(count > 0);
      }
  }

  /** Each context is blended with the shorter one before it, as Witten and Bell do. */
  private logChanceAt(symbols: string, at: number, order = ORDER): number {
    let chance = 1 / ALPHABET;
    for (const context of contextsAt(symbols, at, order)) {
      const { total = 0, kinds = 0, counts } = this.tallies.get(context) ?? {};
      if (total <= 0) break;
      chance = (Math.max(counts?.get(symbols[at]) ?? 0, 0) + (kinds + 1) * chance) / (total + kinds + 1);
    }
    return Math.log(chance);
  }
}

/** A hash of each run of symbols that ends before `at`, from the empty one up. */
function contextsAt(symbols: string, at: number, order: number): number[] {
  const hashes = [0];
  for (let back = 1; back <= Math.min(order, at); back++) {
    const bits = Math.imul(hashes[back - 1] ^ Math.imul(symbols.charCodeAt(at - back) + 1, 0x9e3779b1), 0x2c1b3c6d);
    hashes.push((bits ^ (bits >>> 15)) >> 2);
  }
  return hashes;
}
