// How far a snippet parses from each end, as a whole and line by line. An error lies between the two error positions.
import { runToEnd } from '../../../base/budget.ts';
import type { Span } from '../../../base/text.ts';
import type { Grammar, Word } from '../../../grammar/grammar.ts';
import type { Snippet } from '../../../lexer/token.ts';
import { mirrored } from '../../../grammar/normalize.ts';
import { recognize } from '../../../parsers/recognizer.ts';

/** The error positions, as token indices, when parsing forward and backward. Each is undefined if there is no error. */
export interface ErrorPositions {
  forward: number | undefined;
  backward: number | undefined;
}

/** A run of tokens that ends with its line end. It starts with the indents and dedents before its `first` word. */
export interface LogicalLine extends Span {
  first: number;
}

export function backwardErrorPosition(grammar: Grammar, word: Word): number {
  return word.length - 1 - runToEnd(recognize(mirrored(grammar), word.split('').reverse().join(''))).errorAt;
}

/** The last line also has the place after the last token. */
export function logicalLinesOf({ lexicon }: Grammar, { tokens }: Snippet): LogicalLine[] {
  const lines: LogicalLine[] = [];
  for (let from = 0, to; from <= tokens.length; from = to) {
    let first = from;
    while (first < tokens.length && tokens[first].isLayout) first++;
    for (to = first; to < tokens.length && tokens[to].terminal !== lexicon.layout?.newline;) to++;
    lines.push({ from, first, to: ++to });
  }
  return lines;
}

/**
 * Parses a line by itself. So a line that opens or continues a block also has an error position, at its end or start.
 */
export function errorPositionsInLine(grammar: Grammar, word: Word, { first, to }: LogicalLine): ErrorPositions {
  const line = word.slice(first, to);
  const { valid, errorAt } = runToEnd(recognize(grammar, line));
  if (valid) return { forward: undefined, backward: undefined };
  const goesOn = errorAt === line.length;
  return goesOn
    ? { forward: to, backward: undefined }
    : { forward: first + errorAt, backward: first + backwardErrorPosition(grammar, line) };
}
