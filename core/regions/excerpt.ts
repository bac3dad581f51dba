// A short text that stands for a long one around its error position.
import { isWordLike, type Span } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Pass } from '../language/verdict.ts';
import { matchBrackets } from '../lexing/brackets.ts';
import type { Snippet } from '../lexing/token.ts';
import { indentationAt, misalignedIn } from '../ranking/misalignment.ts';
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
}

const MOST_SUSPECTS = 4;
const SUSPECT_MARGIN = 6;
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
  return { folds, end: endAfter(grammar, snippet, errorAt, after) };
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
