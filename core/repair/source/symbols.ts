// The three ways in which the source reads a text: by its letters, by their shapes, and by the kinds of its tokens.
import type { Span } from '../../base/text.ts';
import type { Snippet } from '../../lexer/token.ts';

/** How many symbols an n-gram has, and how many of those are its context. */
export const ORDER = 6;
export const CONTEXT = ORDER - 1;
export const LINE_END = 0x0a;

const TAB = 0x09;
const RETURN = 0x0d;
const SPACE = 0x20;
const DIGIT = 0x30;
const BACKSLASH = 0x5c;
const WORD = 0x61;
const BEYOND_ASCII = 0x7f;
const BYTE_ORDER_MARK = 0xfeff;
/** Added to the shape of what stands in a string or a comment. */
const ENCLOSED = 0x80;
/** The shape of a line break that keeps the indentation. A step in or out is added to it. */
const LEVEL = 0x110;
const WIDEST_STEP = 8;
const TAB_WIDTH = 4;

/** It begins with line ends, as a first context. A text's last line reads the same with a line end and without one. */
export interface Reading {
  symbols: Uint16Array;
  /** By symbol, its offset in the text. They ascend. */
  offsets: Int32Array;
}

class Writer {
  private readonly symbols: Uint16Array;
  private readonly offsets: Int32Array;
  private length = CONTEXT;

  constructor(most: number) {
    this.symbols = new Uint16Array(CONTEXT + most + 2).fill(LINE_END, 0, CONTEXT);
    this.offsets = new Int32Array(CONTEXT + most + 2).fill(-1, 0, CONTEXT);
  }

  get last(): number {
    return this.symbols[this.length - 1];
  }

  add(symbol: number, offset: number): void {
    this.symbols[this.length] = symbol;
    this.offsets[this.length++] = offset;
  }

  reading(): Reading {
    return { symbols: this.symbols.subarray(0, this.length), offsets: this.offsets.subarray(0, this.length) };
  }
}

/** All digits are one letter, and so is all that is not ASCII. */
export function letterOf(code: number): number {
  if (code === RETURN) return LINE_END;
  return code >= DIGIT && code <= DIGIT + 9 ? DIGIT : Math.min(code, BEYOND_ASCII);
}

/**
 * Indentation and empty lines would fill every context, so the letters leave them out. So they do a backslash, which only
 * says how the next is written. `before` is the last letter.
 */
export function isLeftOut(code: number, before: number): boolean {
  return code === BACKSLASH || (before === LINE_END && isSpace(code));
}

function isSpace(code: number): boolean {
  return code === SPACE || code === TAB || code === LINE_END || code === RETURN || code === BYTE_ORDER_MARK;
}

export function lettersOf(text: string): Reading {
  const writer = new Writer(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (!isLeftOut(code, writer.last)) writer.add(letterOf(code), at);
  }
  if (writer.last !== LINE_END) writer.add(LINE_END, text.length);
  return writer.reading();
}

const SHAPES = Uint8Array.from({ length: BEYOND_ASCII + 1 }, (_, code) =>
  /[a-z_\x7f]/i.test(String.fromCharCode(code)) ? WORD : letterOf(code),
);

/**
 * A word, a number and a run of blanks are one shape each. A line break's shape is the step of indentation after it.
 * `enclosed` are the strings and comments, in order. Their first character is still code.
 */
export function shapesOf(text: string, enclosed: readonly Span[]): Reading {
  const writer = new Writer(text.length);
  let next = 0;
  let indentation = 0;
  for (let at = 0; at < text.length;) {
    const start = at;
    while (next < enclosed.length && enclosed[next].to <= start) next++;
    const isInside = next < enclosed.length && enclosed[next].from < start;
    let shape = SHAPES[Math.min(text.charCodeAt(at), BEYOND_ASCII)];
    if (isSpace(text.charCodeAt(at))) {
      let column = start === 0 ? 0 : -Infinity;
      for (let code; isSpace((code = text.charCodeAt(at))); at++)
        column = code === SPACE ? column + 1 : code === TAB ? column + TAB_WIDTH : 0;
      if (at === text.length && !isInside) break;
      shape = column >= 0 ? LINE_END : at - start > 1 ? TAB : SPACE;
      if (column >= 0 && !isInside) {
        if (start > 0 || column > 0) shape = LEVEL + clamped(column - indentation);
        else continue;
        indentation = column;
      }
    } else if (shape === WORD || shape === DIGIT) {
      for (let own = shape; own === WORD || own === DIGIT; own = SHAPES[Math.min(text.charCodeAt(at), BEYOND_ASCII)])
        at++;
    } else if (shape === BACKSLASH && isInside) {
      // An escape has the shape of what it stands for: a sign, or with a letter a break in the text.
      const escaped = SHAPES[Math.min(text.charCodeAt(at + 1), BEYOND_ASCII)];
      shape = escaped === WORD ? SPACE : escaped;
      at += 2;
    } else at++;
    writer.add(isInside ? shape + ENCLOSED : shape, start);
  }
  writer.add(LEVEL + clamped(-indentation), text.trimEnd().length);
  return writer.reading();
}

function clamped(step: number): number {
  return Math.max(-WIDEST_STEP, Math.min(step, WIDEST_STEP));
}

export function kindsOf({ text, tokens }: Snippet): Reading {
  const writer = new Writer(tokens.length);
  for (const { terminal, from } of tokens) writer.add(Math.min(LINE_END + 1 + terminal, 0xffff), from);
  writer.add(LINE_END, text.length);
  return writer.reading();
}

/** Of the first symbol at or after an offset. */
export function indexAt({ offsets }: Reading, offset: number): number {
  let low = CONTEXT;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
