// A short text that stands for a long one around its error position.
import { isWordLike, LINE_BREAK, type Span } from '../base/text.ts';
import { Earley } from '../grammar/earley.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Pass } from '../language/verdict.ts';
import { matchBrackets } from '../lexing/brackets.ts';
import type { Snippet } from '../lexing/token.ts';
import { indentationAt, misalignedIn } from '../lexing/misalignment.ts';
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

const MOST_SUSPECTS = 4;
const SUSPECT_MARGIN = 6;
const STATEMENTS_REACH = 100;
/** Two blank lines part statements as clearly as any more do. */
const WIDEST_BREAK = 3;
const LONGEST_LINE = 40;
/** What is taken of a longer line. With less, any nonsense could be repaired bit by bit. */
const PART_OF_LINE = 12;

export function excerptOf(grammar: Grammar, pass: Pass, states: States, { before, after }: Margins): Excerpt {
  const { snippet, errorAt } = pass;
  const kept = suspectsOf(grammar, pass).map((at) => ({ from: at - SUSPECT_MARGIN, to: at + SUSPECT_MARGIN }));
  kept.push({ from: lineStartBefore(snippet, errorAt - before), to: Infinity });
  const partners = grammar.signatures ? [] : matchBrackets(grammar.lexicon, snippet.tokens.slice(0, errorAt));
  const folds: Span[] = [];
  let column = 1;
  for (const span of kept.sort((a, b) => a.from - b.from)) {
    folds.push(...foldsIn(snippet, states, partners, column, span.from));
    column = Math.max(column, span.to);
  }
  const end = endAfter(grammar, snippet, errorAt, after);
  return { folds, end, isCutShort: end < snippet.text.length };
}

/**
 * With layout tokens, the unindented statements around the error are a text of their own, like those that the rankers
 * learned from. It is cut where the most blank lines are. Undefined if there is no such place near, on either side.
 */
export function statementsAround(grammar: Grammar, { snippet, errorAt }: Pass): Excerpt | undefined {
  const [{ text, tokens }, start] = [snippet, new Earley(grammar)];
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

/** The tokens where indentation suggests a lost bracket. With layout tokens, only the failing statement can have one. */
function suspectsOf(grammar: Grammar, { snippet, errorAt }: Pass): number[] {
  const { layout } = grammar.lexicon;
  const start = layout ? snippet.word.lastIndexOf(String.fromCharCode(layout.newline), errorAt - 1) + 1 : 0;
  const end = Math.min(errorAt + 1, snippet.tokens.length);
  return [...new Set(misalignedIn(grammar, snippet, start, end).map(({ at }) => at))].slice(-MOST_SUSPECTS);
}

/** The spans of text that can go, between two columns: rounds of a repetition, and what brackets hold. */
function foldsIn(snippet: Snippet, states: States, partners: ArrayLike<number>, first: number, last: number): Span[] {
  const { tokens, word } = snippet;
  const lastWithKey = new Map<number, number>();
  for (let column = first; column <= last; column++)
    if (!tokens[column].isLayout) lastWithKey.set(states.keyAt(column), column);
  const folds: Span[] = [];
  for (let column = first; column < last; column++) {
    if (tokens[column].isLayout) continue;
    const closer = partners[column - 1];
    const canEmpty = closer > column && closer < last && states.canJoin(word, column - 1, closer);
    const next = canEmpty ? closer : (lastWithKey.get(states.keyAt(column)) ?? column);
    const fold = next > column ? foldBetween(snippet, column, next, canEmpty) : undefined;
    if (!fold) continue;
    folds.push(fold);
    column = next;
  }
  return folds;
}

/** One of the two gaps stays, so that the tokens that meet do not run together. */
function foldBetween({ text, tokens }: Snippet, first: number, next: number, isTight: boolean): Span | undefined {
  const [from, to] = [first, next].map((index) => endBefore(tokens, index));
  if (isTight) return { from, to: tokens[next].from };
  if (to < tokens[next].from) return { from, to };
  const start = tokens[first].from;
  return isWordLike(text[start - 1]) && isWordLike(text[to]) ? undefined : { from: start, to };
}

function endBefore(tokens: Snippet['tokens'], index: number): number {
  while (tokens[index - 1]?.isLayout) index--;
  return tokens[index - 1]?.to ?? 0;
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
