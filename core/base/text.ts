/** A half-open range of UTF-16 offsets. */
export interface Span {
  from: number;
  to: number;
  /** For a place in another file of a grammar. `from` and `to` are then where that file is brought in. */
  inFile?: { name: string; line: number; from: number; to: number };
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
  const lines = text.slice(0, offset).split(LINE_BREAK);
  return { line: lines.length, column: columnAfter(lines[lines.length - 1]) };
}

/** The column that follows the given start of a line. A byte-order mark is invisible, so it is not counted. */
export function columnAfter(lineStart: string): number {
  return [...lineStart.replace(/^\uFEFF/, '')].length + 1;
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
