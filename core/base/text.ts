/** A half-open range of UTF-16 offsets. */
export interface Span {
  from: number;
  to: number;
  /** For a place in another file of a grammar. `from` and `to` are then where that file is brought in. */
  inFile?: { name: string; line: number; from: number; to: number };
}

/** A name or a string, with the place where it is written. */
export interface Located {
  text: string;
  span: Span;
}

/** Replaces a span of the input. */
export interface TextEdit extends Span {
  insert: string;
}

/** Both count from 1. A column counts characters, not UTF-16 units. */
export interface Position {
  line: number;
  column: number;
}

export const LINE_BREAK = /\r\n|\r|\n/;

/** The lines of a text, without their line ends. */
export function linesOf(text: string): Span[] {
  const lines: Span[] = [];
  let from = 0;
  for (const lineEnd of text.matchAll(new RegExp(LINE_BREAK, 'g'))) {
    lines.push({ from, to: lineEnd.index });
    from = lineEnd.index + lineEnd[0].length;
  }
  lines.push({ from, to: text.length });
  return lines;
}

export function positionAt(text: string, offset: number): Position {
  return positionsIn(text)(offset);
}

/** It goes on from the offset before, so ascending offsets take one pass. A byte-order mark is invisible, and has no column. */
export function positionsIn(text: string): (offset: number) => Position {
  let at = 0;
  let line = 1;
  let column = 1;
  return (offset) => {
    if (offset < at) {
      at = 0;
      line = 1;
      column = 1;
    }
    for (; at < Math.min(offset, text.length); at++) {
      const code = text.charCodeAt(at);
      const before = text.charCodeAt(at - 1);
      const endsPair =
        (code === 0x0a && before === 0x0d) || ((code & 0xfc00) === 0xdc00 && (before & 0xfc00) === 0xd800);
      if (endsPair || (code === 0xfeff && column === 1)) continue;
      if (code !== 0x0a && code !== 0x0d) column++;
      else {
        line = line + 1;
        column = 1;
      }
    }
    return { line, column };
  };
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function isWordLike(text: string): boolean {
  return /^[\p{L}\p{N}_]/u.test(text);
}

export function isInsideWord(text: string, offset: number): boolean {
  return /^[\p{L}\p{N}_]{2}$/u.test(text.slice(offset - 1, offset + 1));
}

/** How many units two words share at the start, and then at the end. */
export function sharedEnds(a: string, b: string): [prefix: number, suffix: number] {
  const shortest = Math.min(a.length, b.length);
  let prefix = 0;
  let suffix = 0;
  while (prefix < shortest && a.charCodeAt(prefix) === b.charCodeAt(prefix)) prefix++;
  while (prefix + suffix < shortest && a.charCodeAt(a.length - 1 - suffix) === b.charCodeAt(b.length - 1 - suffix))
    suffix++;
  return [prefix, suffix];
}

export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+/gu) ?? [];
}

/** The line that has an offset, without its end, and no further than `reach` to each side. */
export function lineAround(text: string, offset: number, reach = Infinity): Span {
  const isBreak = (at: number) => text[at] === '\n' || text[at] === '\r';
  let from = offset;
  while (from > Math.max(offset - reach, 0) && !isBreak(from - 1)) from--;
  let to = offset;
  while (to < Math.min(offset + reach, text.length) && !isBreak(to)) to++;
  return { from, to };
}
