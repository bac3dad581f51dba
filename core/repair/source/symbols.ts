// A text as the models of characters read it. All digits are one symbol, and so is all that is not ASCII.
// Indentation is left out: it would fill every context, and the parser judges it anyway.

/** How many symbols an n-gram has, its context included. */
export const ORDER = 6;
export const SYMBOL_COUNT = 128;
export const LINE_END = 0x0a;

const ZERO = 0x30;
const OTHER = 0x7f;

export interface Symbols {
  symbols: Uint8Array;
  /** By symbol, its offset in the text. One more has the text's length. */
  offsets: Int32Array;
}

export function symbolsOf(text: string): Symbols {
  const symbols = new Uint8Array(text.length);
  const offsets = new Int32Array(text.length + 1);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    if (isLeftOut(text, at, symbols[length - 1] ?? LINE_END)) continue;
    symbols[length] = symbolOf(text[at]);
    offsets[length++] = at;
  }
  offsets[length] = text.length;
  return { symbols: symbols.subarray(0, length), offsets: offsets.subarray(0, length + 1) };
}

/** Indentation, and the second half of a CRLF. `before` is the last symbol that was not left out. */
export function isLeftOut(text: string, at: number, before: number): boolean {
  return before === LINE_END && (text[at] === '\n' ? text[at - 1] === '\r' : ' \t\uFEFF'.includes(text[at]));
}

export function symbolOf(character: string): number {
  if (character === '\r') return LINE_END;
  return character >= '0' && character <= '9' ? ZERO : Math.min(character.charCodeAt(0), OTHER);
}

/** The hash of the empty n-gram. */
export const EMPTY = 1;

/** The hash of an n-gram with one more symbol before it. It is never 0, which marks a free slot. */
export function longer(hash: number, symbol: number): number {
  const bits = Math.imul(hash ^ Math.imul(symbol + 2, 0x9e3779b1), 0x2c1b3c6d);
  return bits ^ (bits >>> 15) || 1;
}
