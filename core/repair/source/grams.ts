// The n-grams that end at one place of a text, as hashes. Counts and tables are both looked up by these.
import { CONTEXT, ORDER } from './symbols.ts';

/** The hash of the empty n-gram. */
export const EMPTY = 1;

export class Grams {
  /** By length: the symbols before the place, and the same with the symbol at it. */
  contexts = new Int32Array(ORDER + 1).fill(EMPTY);
  grams = new Int32Array(ORDER + 1).fill(EMPTY);

  /** Goes to the place of the symbol at an index. */
  moveTo(symbols: Uint16Array, at: number): void {
    for (let before = at - CONTEXT; before < at; before++) {
      this.read(symbols[before]);
      this.advance();
    }
  }

  read(symbol: number): void {
    const { contexts, grams } = this;
    const salt = Math.imul(symbol + 2, 0x9e3779b1);
    for (let length = 1; length <= ORDER; length++) {
      const bits = Math.imul(contexts[length - 1] ^ salt, 0x2c1b3c6d);
      // 0 marks a free slot.
      grams[length] = bits ^ (bits >>> 15) || 1;
    }
  }

  /** Goes past the symbol that was read last. */
  advance(): void {
    const { contexts } = this;
    this.contexts = this.grams;
    this.grams = contexts;
  }
}
