// Repairs that a lattice of tokens cannot tell apart, or cannot see. Without a bracket two words may have run together,
// and line breaks that it enclosed may have become tokens.
import { LINE_BREAK, type Span, type TextEdit } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { matchBrackets, NO_PARTNER } from '../lexing/brackets.ts';
import { textOf, type Snippet, type Token } from '../lexing/token.ts';
import { misalignedIn } from './misalignment.ts';
import type { Usage } from './usage.ts';

const WORD = /^[\p{L}\p{N}_.]{2,120}$/u;
/** The letters that a string may start with, or a name that has run into one. */
const PREFIX = /^\p{L}+(?=[^\p{L}\p{N}_])/u;
const CUTS_PER_WORD = 3;
const QUOTES = ['"', "'"];
const WORD_EDGE = /(?<![\p{L}\p{N}_\s])|(?<=\s)(?=\S)|(?<=\S)(?![\p{L}\p{N}_])/gu;
const LONGEST_QUOTE = 120;
const LONGEST_RUN = 6;
const LONGEST_BLANKS = 200;
/** How many tokens past the stop the place may be. */
const REACH = 40;

/** `snippet` has to go on well past the stop, or its brackets would look lone. */
export function lostBrackets(grammar: Grammar, snippet: Snippet, errorAt: number, usage: Usage): TextEdit[] {
  const { lexicon, terminals } = grammar;
  const { tokens, text } = snippet;
  const partners = matchBrackets(lexicon, tokens);
  const isLone = (terminal: number, from: number, to: number) =>
    tokens.some((token, at) => token.terminal === terminal && partners[at] === NO_PARTNER && from <= at && at <= to);
  const lost = lexicon.brackets.flatMap(([open, close]) => [
    ...(isLone(close, errorAt, Infinity) || tokens[errorAt]?.terminal === close ? [open] : []),
    ...(isLone(open, 0, errorAt) ? [close] : []),
  ]);
  const offsets = tokens
    .slice(0, lost.length > 0 ? errorAt + REACH : 0)
    .filter(({ isLayout }) => !isLayout)
    .flatMap((token) => [...cutsOf(snippet, token, usage), ...placesIn(text, blanksAround(text, token.to))]);
  return [...new Set(offsets)].flatMap((from) =>
    lost.map((bracket) => ({ from, to: from, insert: terminals[bracket].text ?? '' })),
  );
}

/** Every closer that the indentation asks for. The search has too many ways to place several to be sure of this one. */
export function alignedClosers(grammar: Grammar, snippet: Snippet): TextEdit[] {
  return misalignedIn(grammar, snippet).flatMap(({ at, opener }) => {
    const pair = grammar.lexicon.brackets.find(([open]) => open === opener);
    const { from } = snippet.tokens[at];
    return pair ? { from, to: from, insert: grammar.terminals[pair[1]].text ?? '' } : [];
  });
}

/** On the stop's line, a quote that has no partner may have had one at the edge of any word. */
export function lostQuotes({ text, tokens }: Snippet, errorAt: number): TextEdit[] {
  const stop = tokens.at(errorAt)?.from ?? text.length;
  const before =
    text
      .slice(Math.max(stop - LONGEST_QUOTE, 0), stop)
      .split(LINE_BREAK)
      .at(-1) ?? '';
  const line = before + text.slice(stop, stop + LONGEST_QUOTE).split(LINE_BREAK)[0];
  const isOpenAfter = (part: string, quote: string) => part.replace(/\\./g, '').split(quote).length % 2 === 0;
  return QUOTES.filter((quote) => isOpenAfter(line, quote)).flatMap((insert) =>
    Array.from(line.matchAll(WORD_EDGE), ({ index }) => index)
      // A string seldom opens on a space.
      .filter((index) => line[index] !== ' ' || isOpenAfter(line.slice(0, index), insert))
      .map((index) => stop - before.length + index)
      .map((from) => ({ from, to: from, insert })),
  );
}

/** For an edit that only adds a token: the same token alone, in each place that it may have left. */
export function respaced(text: string, { from, to, insert }: TextEdit): TextEdit[] {
  const token = insert.trim();
  if (text.slice(from, to).trim() !== '' || !/^\S+$/.test(token)) return [];
  // In a run of that token, it may be any of them.
  const gaps = [blanksAround(text, from)];
  while (gaps.length < LONGEST_RUN && text.endsWith(token, gaps[0].from))
    gaps.unshift(blanksAround(text, gaps[0].from - token.length));
  while (gaps.length < LONGEST_RUN && text.startsWith(token, gaps[gaps.length - 1].to))
    gaps.push(blanksAround(text, gaps[gaps.length - 1].to + token.length));
  return gaps.flatMap((gap) => placesIn(text, gap)).map((at) => ({ from: at, to: at, insert: token }));
}

function blanksAround(text: string, offset: number): Span {
  const before = text.slice(Math.max(offset - LONGEST_BLANKS, 0), offset);
  const after = text.slice(offset, offset + LONGEST_BLANKS);
  return {
    from: offset - before.length + before.trimEnd().length,
    to: offset + after.length - after.trimStart().length,
  };
}

/** Each end of some blanks, a space in from each, and the end of their first two lines. */
function placesIn(text: string, { from, to }: Span): number[] {
  const blanks = text.slice(from, to);
  const inner = /[\r\n]/.test(blanks)
    ? Array.from(blanks.matchAll(/\r\n?|\n/g), ({ index }) => from + index).slice(0, 2)
    : to - from > 1
      ? [from + 1, to - 1]
      : [];
  return [...new Set([from, ...inner, to < text.length ? to : from])];
}

function cutsOf(snippet: Snippet, token: Token, usage: Usage): number[] {
  const word = textOf(snippet, token);
  if (!WORD.test(word)) return (PREFIX.exec(word) ?? []).map(({ length }) => token.from + length);
  const chanceOf = (cut: number) => usage.chanceOfWord(word.slice(0, cut)) * usage.chanceOfWord(word.slice(cut));
  return Array.from({ length: word.length - 1 }, (_, at) => ({ offset: token.from + at + 1, chance: chanceOf(at + 1) }))
    .sort((a, b) => b.chance - a.chance)
    .slice(0, CUTS_PER_WORD)
    .map(({ offset }) => offset);
}
