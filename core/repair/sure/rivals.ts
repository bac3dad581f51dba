// A ranker weighs whole tokens, so it cannot see that `has,attr` may be one name. A rival is another keystroke at a
// repair's place that cuts the text into other tokens, and mends it as well. Where one exists, the repair is a guess.
import type { Work } from '../../base/budget.ts';
import { applied } from '../../base/edits.ts';
import { isInsideWord, isWordLike, lineAround, wordsIn, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import { isQuote } from '../quotes.ts';
import { readingOf } from '../score/merging.ts';
import { IncrementalRecognizer } from '../verify/incremental-recognizer.ts';
import { errorOffsetOf, type Pass } from '../verify/verdict.ts';
import { quoteIn, type Difference } from '../differences.ts';

/** How many characters from a repair's quote its other places are tried. */
const QUOTE_REACH = 60;

/** The first rival, in the place of one of the differences. */
export function* rivalOf(
  grammar: Grammar,
  snippet: Snippet,
  differences: readonly Difference[],
): Work<TextEdit | undefined> {
  const { text } = snippet;
  const recognizer = new IncrementalRecognizer(grammar);
  let repaired: Pass | undefined;
  for (const own of differences) {
    const others = differences.filter((other) => other !== own);
    for (const rival of keystrokesNear(grammar, snippet, own)) {
      if (others.some(({ from, to }) => from <= rival.to && rival.from <= to)) continue;
      repaired ??= yield* recognizer.read(applied(text, differences));
      const edits = [...others, rival].sort((a, b) => a.from - b.from);
      const pass = yield* recognizer.read(applied(text, edits));
      if (getsAsFar(pass, repaired) && isAsLikely(pass.snippet, repaired.snippet)) return rival;
    }
  }
  return undefined;
}

function keystrokesNear(grammar: Grammar, snippet: Snippet, own: Difference): TextEdit[] {
  const { text } = snippet;
  const quote = quoteIn(own);
  return [
    ...recutsNear(text, own),
    ...(quote === undefined ? longerSigns(grammar, snippet, own) : otherQuotes(text, own, quote)),
    ...slighterBlanks(text, own),
    ...letterInPlaceOf(text, own),
  ];
}

/** A mark removed, or two characters swapped, where that makes other words or strings than the repair has. */
function recutsNear(text: string, own: Difference): TextEdit[] {
  const from = Math.max(own.from - 2, 0);
  const to = Math.min(own.to + 2, text.length);
  const wordsAfter = (edit: TextEdit) =>
    wordsIn(text.slice(from, edit.from) + edit.insert + text.slice(edit.to, to)).join(' ');
  const keystrokes: TextEdit[] = [];
  for (let at = from; at < to; at++) {
    if (at >= own.from - 1 && at <= own.to && !isWordLike(text[at]))
      keystrokes.push({ from: at, to: at + 1, insert: '' });
    if (at + 2 <= to) keystrokes.push({ from: at, to: at + 2, insert: text[at + 1] + text[at] });
  }
  const movesQuote = ({ from: start, to: end }: TextEdit) => [...text.slice(start, end)].some(isQuote);
  return keystrokes.filter((each) => movesQuote(each) || movesQuote(own) || wordsAfter(each) !== wordsAfter(own));
}

/** A mark that the repair takes from a word may have been typed for a letter. `_` stands for any. */
function letterInPlaceOf(text: string, { from, to, removed, added }: Difference): TextEdit[] {
  const neighbours = [text.charAt(from - 1), text.charAt(to)];
  const isLoneMark = removed.length === 1 && to - from === 1 && !isWordLike(removed) && !neighbours.includes(removed);
  return isLoneMark && added === '' && neighbours.some(isWordLike) ? [{ from, to, insert: '_' }] : [];
}

/** Where the repair lengthens a sign, as from `=` to `==`: the other signs that are one character longer than it. */
function longerSigns({ terminals }: Grammar, snippet: Snippet, own: Difference): TextEdit[] {
  if (own.removed !== '' || own.insert.length !== 1 || isWordLike(own.insert)) return [];
  const signs = terminals.flatMap(({ text }) => text ?? []);
  return snippet.tokens
    .filter(({ from, to, isLayout }) => !isLayout && from <= own.from && own.from <= to)
    .flatMap((token) => {
      const { from, to } = token;
      const typed = textOf(snippet, token);
      const written = snippet.text.slice(from, own.from) + own.insert + snippet.text.slice(own.to, to);
      const isLonger = (sign: string) => sign.slice(1) === typed || sign.slice(0, -1) === typed;
      return signs.includes(written) ? signs.filter(isLonger).map((insert) => ({ from, to, insert })) : [];
    });
}

/** The quote added at another place of its line or in the place of a mark, or one of its kind removed. */
function otherQuotes(text: string, own: Difference, quote: string): TextEdit[] {
  const line = lineAround(text, own.from, QUOTE_REACH);
  // Of two quotes that end a string, the first may be its last character.
  const first = text[own.from - 1] === quote ? own.from - 1 : own.from;
  const isDoubled = own.insert === '' && text[first + 1] === quote;
  const keystrokes: TextEdit[] = isDoubled ? [{ from: first, to: first, insert: '\\' }] : [];
  for (let at = line.from; at <= line.to; at++) {
    // Blanks before a quote are spacing, and no string is meant to begin with them.
    const isInSpacing = at < own.from && text.slice(at, own.from).trim() === '';
    if (!isInSpacing && !isInsideWord(text, at)) keystrokes.push({ from: at, to: at, insert: quote });
    if (text[at] === quote) keystrokes.push({ from: at, to: at + 1, insert: '' });
    const isBeside = at === own.from - 1 || at === own.to;
    if (isBeside && at < line.to && !isWordLike(text[at])) keystrokes.push({ from: at, to: at + 1, insert: quote });
  }
  return keystrokes;
}

/** Where the repair changes an indentation by several blanks: one more, and one fewer. */
function slighterBlanks(text: string, own: Difference): TextEdit[] {
  const { from, to, insert, removed, added } = own;
  const line = lineAround(text, from, QUOTE_REACH);
  const isIndentation = removed + added === '' && text.slice(line.from, from).trim() === '';
  if (!isIndentation || to - from + insert.length < 2) return [];
  const more = { from: line.from, to: line.from, insert: ' ' };
  return text[line.from] === ' ' ? [more, { from: line.from, to: line.from + 1, insert: '' }] : [more];
}

function getsAsFar(pass: Pass, repaired: Pass): boolean {
  const restOf = (each: Pass) => each.snippet.text.length - errorOffsetOf(each);
  return pass.valid || (!repaired.valid && restOf(pass) <= restOf(repaired));
}

/** It has to read otherwise than the repair, and to have no more words that the text has nowhere else. */
function isAsLikely(rival: Snippet, repaired: Snippet): boolean {
  return readingOf(rival) !== readingOf(repaired) && loneWordCount(rival) <= loneWordCount(repaired);
}

function loneWordCount(snippet: Snippet): number {
  const counts = new Map<string, number>();
  for (const token of snippet.tokens) {
    const own = textOf(snippet, token);
    if (isWordLike(own)) counts.set(own, (counts.get(own) ?? 0) + 1);
  }
  return [...counts.values()].filter((count) => count === 1).length;
}
