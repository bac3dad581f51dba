// A fold is a stretch of text that leaves the parser in the state that it was in, so the text can do without it.
import { isWordLike, type Span } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Pass } from '../verify/verdict.ts';
import { matchBrackets } from '../../lexer/brackets.ts';
import { misalignedIn } from '../source/misalignment.ts';
import { areSameModes } from '../../lexer/modes.ts';
import { modesAt, type Snippet } from '../../lexer/token.ts';
import type { States } from './states.ts';

export interface Fold extends Span {
  /** The indices of its tokens. */
  tokens: Span;
}

const MOST_SUSPECTS = 4;
const SUSPECT_MARGIN = 6;

/** Among the tokens before `end`, but for those where a bracket may have been lost. */
export function foldsBefore(grammar: Grammar, pass: Pass, states: States, end: number): Fold[] {
  const { snippet, errorAt } = pass;
  const kept = suspectsOf(grammar, pass).map((at) => ({ from: at - SUSPECT_MARGIN, to: at + SUSPECT_MARGIN }));
  kept.push({ from: end, to: Infinity });
  const partners = grammar.checker ? [] : matchBrackets(grammar.lexicon, snippet.tokens.slice(0, errorAt));
  const folds: Fold[] = [];
  let column = 1;
  for (const span of kept.sort((a, b) => a.from - b.from)) {
    folds.push(...foldsIn(snippet, states, partners, column, span.from));
    column = Math.max(column, span.to);
  }
  return folds;
}

/** The tokens where indentation suggests a lost bracket. With layout tokens, only the failing statement can have one. */
function suspectsOf(grammar: Grammar, { snippet, errorAt }: Pass): number[] {
  const { layout } = grammar.lexicon;
  const start = layout ? snippet.word.lastIndexOf(String.fromCharCode(layout.newline), errorAt - 1) + 1 : 0;
  const end = Math.min(errorAt + 1, snippet.tokens.length);
  return [...new Set(misalignedIn(grammar, snippet, start, end).map(({ at }) => at))].slice(-MOST_SUSPECTS);
}

/** Between two columns: rounds of a repetition, and what brackets hold. */
function foldsIn(snippet: Snippet, states: States, partners: ArrayLike<number>, first: number, last: number): Fold[] {
  const { tokens, word } = snippet;
  const lastWithKey = new Map<number, number>();
  for (let column = first; column <= last; column++)
    if (!tokens[column].isLayout) lastWithKey.set(states.keyAt(column), column);
  const folds: Fold[] = [];
  for (let column = first; column < last; column++) {
    if (tokens[column].isLayout) continue;
    const closer = partners[column - 1];
    const canEmpty = closer > column && closer < last && states.canJoin(word, column - 1, closer);
    const next = canEmpty ? closer : (lastWithKey.get(states.keyAt(column)) ?? column);
    const span =
      next > column && (canEmpty || states.areSame(column, next)) && spanBetween(snippet, column, next, canEmpty);
    if (!span || !areSameModes(modesAt(snippet, span.from), modesAt(snippet, span.to))) continue;
    folds.push({ ...span, tokens: { from: column, to: next } });
    column = next;
  }
  return folds;
}

/** One of the two gaps stays, so that the tokens that meet do not run together. */
function spanBetween({ text, tokens }: Snippet, first: number, next: number, isTight: boolean): Span | undefined {
  const [from, to] = [first, next].map((index) => endBefore(tokens, index));
  if (isTight) return { from, to: tokens[next].from };
  if (to < tokens[next].from) return { from, to };
  const start = tokens[first].from;
  return isWordLike(text[start - 1]) && isWordLike(text[to]) ? undefined : { from: start, to };
}

export function endBefore(tokens: Snippet['tokens'], index: number): number {
  while (tokens[index - 1]?.isLayout) index--;
  return tokens[index - 1]?.to ?? 0;
}
