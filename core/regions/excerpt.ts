// A short text that stands for a long one round the place where its parse stops.
import { isWordLike, type Span, type TextEdit } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { matchBrackets } from '../lexing/brackets.ts';
import type { Snippet } from '../lexing/token.ts';
import { indentationAt, misalignedIn } from './misalignment.ts';
import type { Pass } from './reader.ts';
import type { States } from './states.ts';

/** How many tokens on each side of the stop are kept as they are. More are, to make whole lines. */
export interface Margins {
  before: number;
  after: number;
}

const MOST_SUSPECTS = 4;
const SUSPECT_MARGIN = 6;
const LONGEST_LINE = 40;
/** What is taken of a longer line. With less, any nonsense could be repaired bit by bit. */
const PART_OF_LINE = 12;

export class Excerpt {
  readonly text: string;
  /** Whether it leaves out the end of the source. */
  readonly isCutShort: boolean;

  /** `pieces` are the spans of the source that it is made of. */
  constructor(
    private readonly source: string,
    private readonly pieces: readonly Span[],
  ) {
    this.text = pieces.map(({ from, to }) => source.slice(from, to)).join('');
    this.isCutShort = this.last.to < source.length;
  }

  get last(): Span {
    return this.pieces[this.pieces.length - 1];
  }

  /** The same, with more of what follows. Its offsets stay as they are. */
  extendedTo(to: number): Excerpt {
    return new Excerpt(this.source, this.pieces.with(-1, { ...this.last, to: Math.max(to, this.last.to) }));
  }

  /** Undefined if an edit touches a fold, since it was made for other neighbours. */
  inSource(edits: readonly TextEdit[]): TextEdit[] | undefined {
    const moved = edits.flatMap(({ from, to, insert }) => {
      let start = 0;
      for (const piece of this.pieces) {
        const shift = piece.from - start;
        const [isFirst, isLast] = [start === 0, piece === this.last];
        if ((isFirst || start < from) && (isLast || to + shift < piece.to))
          return { from: from + shift, to: to + shift, insert };
        start += piece.to - piece.from;
      }
      return [];
    });
    return moved.length === edits.length ? moved : undefined;
  }
}

export function excerptOf(grammar: Grammar, pass: Pass, states: States, { before, after }: Margins): Excerpt {
  const { snippet, errorAt } = pass;
  const kept = suspectsOf(grammar, pass).map((at) => ({ from: at - SUSPECT_MARGIN, to: at + SUSPECT_MARGIN }));
  kept.push({ from: lineStartBefore(snippet, errorAt - before), to: Infinity });
  const partners = grammar.signatures ? [] : matchBrackets(grammar.lexicon, snippet.tokens.slice(0, errorAt));
  const pieces: Span[] = [];
  let [column, from] = [1, 0];
  for (const span of kept.sort((a, b) => a.from - b.from)) {
    for (const cut of foldsIn(snippet, states, partners, column, span.from)) {
      pieces.push({ from, to: cut.from });
      from = cut.to;
    }
    column = Math.max(column, span.to);
  }
  return new Excerpt(snippet.text, [...pieces, { from, to: endAfter(grammar, snippet, errorAt, after) }]);
}

/** Where indentation has meaning, a bracket cannot be lost outside the statement that fails. */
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
export function endAfter({ lexicon: { layout } }: Grammar, snippet: Snippet, stop: number, count: number): number {
  const { text, tokens } = snippet;
  const least = stop + count;
  if (least + (count > 1 ? LONGEST_LINE : 1) >= tokens.length) return text.length;
  const near = Array.from({ length: Math.min(LONGEST_LINE, tokens.length - least - 1) }, (_, step) => least + step);
  const endsStatement = (at: number) =>
    tokens[at].terminal === layout?.newline && tokens[at + 1].terminal !== layout.indent;
  const end =
    near.find(endsStatement) ?? near.find((at) => indentationAt(snippet, at) !== undefined) ?? least + PART_OF_LINE;
  return end < tokens.length ? endBefore(tokens, end) : text.length;
}
