// A short text that stands for a long one around its error position.
import { LINE_BREAK, type Span } from '../../base/text.ts';
import { Earley } from '../../parsers/earley.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Pass } from '../verify/verdict.ts';
import type { Snippet } from '../../lexer/token.ts';
import { indentationAt } from '../source/misalignment.ts';
import { endBefore, foldsBefore } from './folds.ts';
import type { States } from './states.ts';

/** How many tokens on each side of the error position are kept as they are. More are, to make whole lines. */
export interface Margins {
  before: number;
  after: number;
}

/** The file as far as `end`, without its `folds`: stretches that leave the parser in the state that it was in. */
export interface Excerpt {
  folds: Span[];
  end: number;
  /** Whether it stops in mid-sentence. */
  isCutShort: boolean;
}

const STATEMENTS_REACH = 100;
/** Two blank lines part statements as clearly as any more do. */
const WIDEST_BREAK = 3;
const LONGEST_LINE = 40;
/** What is taken of a longer line. With less, any nonsense could be repaired bit by bit. */
const PART_OF_LINE = 12;

export function excerptOf(grammar: Grammar, pass: Pass, states: States, { before, after }: Margins): Excerpt {
  const { snippet, errorAt } = pass;
  const folds = foldsBefore(grammar, pass, states, lineStartBefore(snippet, errorAt - before));
  const end = endAfter(grammar, snippet, errorAt, after);
  return { folds, end, isCutShort: end < snippet.text.length };
}

/** It also leaves out those of some more folds that lie in what it has kept. */
export function foldedFurther(excerpt: Excerpt, more: readonly Span[]): Excerpt {
  const isKept = ({ from, to }: Span) =>
    to <= excerpt.end && !excerpt.folds.some((fold) => fold.from < to && from < fold.to);
  return { ...excerpt, folds: [...excerpt.folds, ...more.filter(isKept)].sort((a, b) => a.from - b.from) };
}

/**
 * With layout tokens, the unindented statements around the error are a text of their own, like those that the rankers
 * learned from. It is cut where the most blank lines are. Undefined if there is no such place near, on either side.
 */
export function statementsAround(grammar: Grammar, { snippet, errorAt }: Pass): Excerpt | undefined {
  const { text, tokens } = snippet;
  const start = new Earley(grammar);
  /** How many line ends come before a statement. */
  const widthAt = (at: number) => {
    if (at === 0 || at === tokens.length) return WIDEST_BREAK;
    const isStatement =
      tokens[at - 1].isLayout && indentationAt(snippet, at) === 0 && start.expects(tokens[at].terminal);
    const lines = isStatement ? text.slice(endBefore(tokens, at), tokens[at].from).split(LINE_BREAK) : [''];
    return Math.min(lines.length - 1, WIDEST_BREAK);
  };
  const widest = (first: number, step: number) =>
    Array.from({ length: STATEMENTS_REACH }, (_, count) => first + step * count)
      .filter((at) => at >= 0 && at <= tokens.length && widthAt(at) > 0)
      .reduce<number | undefined>(
        (best, at) => (best === undefined || widthAt(at) > widthAt(best) ? at : best),
        undefined,
      );
  const [first, next] = grammar.lexicon.layout ? [widest(errorAt - 1, -1), widest(errorAt, 1)] : [];
  if (first === undefined || next === undefined) return undefined;
  const folds = first > 0 ? [{ from: 0, to: tokens[first].from }] : [];
  return { folds, end: next < tokens.length ? endBefore(tokens, next) : text.length, isCutShort: false };
}

function lineStartBefore(snippet: Snippet, index: number): number {
  for (let at = index; at > Math.max(index - LONGEST_LINE, 0); at--)
    if (indentationAt(snippet, at) !== undefined) return at;
  return index;
}

/** The end of a line some tokens on. One that also ends a statement is best, and the end of the text better still. */
export function endAfter({ lexicon: { layout } }: Grammar, snippet: Snippet, errorAt: number, count: number): number {
  const { text, tokens } = snippet;
  const least = errorAt + count;
  if (least + (count > 1 ? LONGEST_LINE : 1) >= tokens.length) return text.length;
  const near = Array.from({ length: Math.min(LONGEST_LINE, tokens.length - least - 1) }, (_, step) => least + step);
  const endsStatement = (at: number) =>
    tokens[at].terminal === layout?.newline && tokens[at + 1].terminal !== layout.indent;
  const end =
    near.find(endsStatement) ?? near.find((at) => indentationAt(snippet, at) !== undefined) ?? least + PART_OF_LINE;
  return end < tokens.length ? endBefore(tokens, end) : text.length;
}
