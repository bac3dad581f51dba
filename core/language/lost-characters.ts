// Variants for any grammar: a lost character that changed how the text around it is cut into tokens.
import { LINE_BREAK, type TextEdit } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { matchBrackets, NO_PARTNER } from '../lexing/brackets.ts';
import { textOf, type Snippet } from '../lexing/token.ts';
import { misalignedIn } from '../ranking/misalignment.ts';
import type { Variant } from './variants.ts';
import { errorOffsetOf, type Pass } from './verdict.ts';

const WORD = /[\p{L}\p{N}_]+/gu;
const WORD_START = /^[\p{L}\p{N}_.]{1,120}/u;
/** Matches at the start of two characters that seldom stand together in one word. */
const SEAM = /^(?:\p{L}[^\p{L}_]|\p{Ll}\p{Lu}|[^\p{L}_][\p{L}_])/u;
const WORD_EDGE = /(?<![\p{L}\p{N}_\s])|(?<=\s)(?=\S)|(?<=\S)(?![\p{L}\p{N}_])/gu;
const MOST_CUTS = 12;
const LONGEST_QUOTE = 120;
/** How many tokens from the error position a lost character is looked for. */
const REACH = 40;

/** `wholeText` is the file that the snippet is from. */
export function lostCharactersIn(grammar: Grammar, pass: Pass, wholeText: string): Variant[] {
  const one = (feature: Variant['feature']) => (edit: TextEdit) => ({ edits: [edit], cost: 1, feature });
  const closers = alignedClosers(grammar, pass.snippet);
  return [
    ...lostBrackets(grammar, pass, wholeText).map(one('guess')),
    ...lostQuotes(pass).map(one('quote')),
    ...(closers.length > 1 ? [{ edits: closers, cost: closers.length, feature: 'guess' as const }] : []),
  ];
}

/** Without a bracket, two words may have run together, and the line breaks that it enclosed may have become tokens. */
function lostBrackets(grammar: Grammar, { snippet, errorAt }: Pass, wholeText: string): TextEdit[] {
  const { lexicon, terminals } = grammar;
  const { tokens } = snippet;
  const partners = matchBrackets(lexicon, tokens);
  const lone = (bracket: number) =>
    tokens.flatMap(({ terminal }, at) => (terminal === bracket && partners[at] === NO_PARTNER ? at : []));
  const lost = lexicon.brackets.flatMap(([open, close]) => [
    ...(lone(close).length > 0 || tokens[errorAt]?.terminal === close ? [open] : []),
    ...(lone(open).length > 0 ? [close] : []),
  ]);
  if (lost.length === 0) return [];
  const near = tokens.slice(Math.max(errorAt - REACH, 0), errorAt + REACH);
  const gaps = near.some(({ terminal }) => terminal === lexicon.layout?.indent)
    ? near.filter(({ isLayout }) => !isLayout)
    : [];
  const offsets = [
    ...likeliestCuts(grammar, { ...snippet, tokens: near }, wholeText),
    ...gaps.map(({ to }) => to + Number(/^ (?:[ \r\n])/.test(snippet.text.slice(to, to + 2)))),
  ];
  return offsets.flatMap((from) => lost.map((bracket) => ({ from, to: from, insert: terminals[bracket].text ?? '' })));
}

/** The offsets inside tokens that best leave words which the text or the grammar has elsewhere. */
function likeliestCuts({ terminals, signatures }: Grammar, snippet: Snippet, wholeText: string): number[] {
  const uses = new Map(terminals.map(({ text }) => [text, 2]));
  for (const word of wholeText.match(WORD) ?? []) uses.set(word, (uses.get(word) ?? 0) + 1);
  const isKnown = (word: string, own = 0) =>
    (uses.get(word) ?? 0) > own || signatures?.functions.has(signatures.keyOf(word));
  const cuts = snippet.tokens.flatMap((token) => {
    const typed = textOf(snippet, token);
    const start = WORD_START.exec(typed)?.[0] ?? '';
    const length = isKnown(typed, 1) ? 0 : Math.min(start.length, typed.length - 1);
    return Array.from({ length: Math.max(length, 0) }, (_, at) => {
      const known = [start.slice(0, at + 1), start.slice(at + 1)].filter((half) => isKnown(half));
      return { offset: token.from + at + 1, merit: known.join('').length + Number(SEAM.test(typed.slice(at, at + 2))) };
    });
  });
  const ranked = cuts.filter(({ merit }) => merit > 0).sort((a, b) => b.merit - a.merit);
  return ranked.slice(0, MOST_CUTS).map(({ offset }) => offset);
}

/** Every closing bracket that the indentation asks for. The search has too many ways to place several to find this one. */
function alignedClosers(grammar: Grammar, snippet: Snippet): TextEdit[] {
  return misalignedIn(grammar, snippet).flatMap(({ at, opener }) => {
    const pair = grammar.lexicon.brackets.find(([open]) => open === opener);
    const from = snippet.tokens[at].from;
    return pair ? { from, to: from, insert: grammar.terminals[pair[1]].text ?? '' } : [];
  });
}

/** On the error's line, a quote with no partner may have had one at the edge of any word. */
function lostQuotes(pass: Pass): TextEdit[] {
  const [{ text }, offset] = [pass.snippet, errorOffsetOf(pass)];
  const before =
    text
      .slice(Math.max(offset - LONGEST_QUOTE, 0), offset)
      .split(LINE_BREAK)
      .at(-1) ?? '';
  const line = before + text.slice(offset, offset + LONGEST_QUOTE).split(LINE_BREAK)[0];
  const isOpenAfter = (part: string, quote: string) => part.replace(/\\./g, '').split(quote).length % 2 === 0;
  return ['"', "'"]
    .filter((quote) => isOpenAfter(line, quote))
    .flatMap((insert) =>
      Array.from(line.matchAll(WORD_EDGE), ({ index }) => index)
        // A string seldom opens on a space.
        .filter((index) => line[index] !== ' ' || isOpenAfter(line.slice(0, index), insert))
        .map((index) => offset - before.length + index)
        .map((from) => ({ from, to: from, insert })),
    );
}
