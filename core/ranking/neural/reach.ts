// How far a snippet parses from each end, as a whole and line by line. A slip lies between the two stops.
import { runToEnd } from '../../base/budget.ts';
import type { Span } from '../../base/text.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexing/token.ts';
import { mirrored } from '../../grammar/normalize.ts';
import { recognize } from '../../parsing/recognizer.ts';

/** The indices of the tokens at which reading stops. A reading that does not stop has none. */
export interface Stops {
  forward: number | undefined;
  backward: number | undefined;
}

/** A run of tokens that ends with its line end. It starts with the indents and dedents before its `first` word. */
export interface LogicalLine extends Span {
  first: number;
}

export function backwardStop(grammar: Grammar, word: Word): number {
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

/** A line is read by itself, so one that opens or continues a block stops too, at its own end or start. */
export function stopsInLine(grammar: Grammar, word: Word, { first, to }: LogicalLine): Stops {
  const line = word.slice(first, to);
  const { valid, errorAt } = runToEnd(recognize(grammar, line));
  if (valid) return { forward: undefined, backward: undefined };
  const goesOn = errorAt === line.length;
  return goesOn
    ? { forward: to, backward: undefined }
    : { forward: first + errorAt, backward: first + backwardStop(grammar, line) };
}
