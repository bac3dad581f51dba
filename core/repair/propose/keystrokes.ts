// Proposes to take back one keystroke, anywhere before the error: in a name, a quote, a blank or an indentation.
// The source model finds the few that make the text likelier, and the parser then says which of those mend it.
import { cachedPer } from '../../base/collections.ts';
import { isWordLike, linesOf, type Span, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import { lexedExamples } from '../../lexer/lexer.ts';
import { isQuote, isQuoted } from '../quotes.ts';
import type { Source } from '../source/source.ts';
import { errorOffsetOf, type Pass } from '../verify/verdict.ts';

/** The slip that an edit takes back. Each has its own fitted rate. */
export const KEYSTROKES = [
  'lostMark',
  'lostLetter',
  'lostBlank',
  'strayMark',
  'strayLetter',
  'strayBlank',
  'doubled',
  'swapped',
  'wrong',
] as const;
export type Keystroke = (typeof KEYSTROKES)[number];

export interface Undoing {
  edit: TextEdit;
  keystroke: Keystroke;
  /** By the source model. */
  gain: number;
}

/** How many characters before the error position a slip is looked for. */
const REACH = 400;
/** Only at so many places, the most surprising, is every mark tried. */
const MOST_PLACES = 24;
/** In nats. An edit that makes the text less likely than this is left to the lattice. */
const LEAST_GAIN = -2;

/** What no finger slips on. A tab is a whole level of indentation, and a sign beyond ASCII was pasted. */
const NO_KEY = /[^ -~\r\n\p{L}]|[\u{10000}-\u{10ffff}]/u;

/** Undefined unless the edit takes back just one keystroke. */
export function keystrokeOf(text: string, { from, to, insert }: TextEdit): Keystroke | undefined {
  const removed = text.slice(from, to);
  const classOf = (character: string) => (isWordLike(character) ? 'Letter' : /\s/.test(character) ? 'Blank' : 'Mark');
  if (NO_KEY.test(removed + insert)) return undefined;
  if (removed.length === 2) return insert === removed[1] + removed[0] ? 'swapped' : undefined;
  if (removed.length > 1 || insert.length > 1) return undefined;
  if (removed === '') return `lost${classOf(insert)}`;
  if (insert !== '') return 'wrong';
  const isDoubled = removed !== ' ' && (text[from - 1] === removed || text[to] === removed);
  return isDoubled ? 'doubled' : `stray${classOf(removed)}`;
}

/** The signs that a grammar is written with, as far as its fixed texts and its samples show them. */
const marksOf = cachedPer((grammar: Grammar): string[] => {
  const texts = [
    ...grammar.terminals.map(({ text, sample }) => text ?? sample?.text ?? ''),
    ...lexedExamples(grammar).map(({ text }) => text),
  ];
  return [...new Set(` ${texts.join('')}`.match(/[ -/:-@[-^`{-~]/g))];
});

/** In no order. With `isCutShort`, more text follows. */
export function undoingsIn(grammar: Grammar, pass: Pass, source: Source, isCutShort: boolean): Undoing[] {
  const { text, tokens } = pass.snippet;
  const to = Math.min((tokens.at(pass.errorAt)?.to ?? text.length) + 1, text.length);
  const span = { from: Math.max(errorOffsetOf(pass) - REACH, 0), to: Math.min(to, errorOffsetOf(pass) + REACH) };
  const mayMend = necessityTest(grammar, pass, isCutShort);
  const found: Undoing[] = [];
  const consider = (edit: TextEdit) => {
    const keystroke = keystrokeOf(text, edit);
    const gain = keystroke && mayMend(edit) ? source.gainOf(edit, LEAST_GAIN) : -Infinity;
    if (keystroke && gain >= LEAST_GAIN) found.push({ edit, keystroke, gain });
  };

  const places: { at: number; surprise: number }[] = [];
  for (const line of linesOf(text.slice(span.from, span.to))) {
    const start = span.from + line.from;
    const end = span.from + line.to;
    const first = start + Math.max(text.slice(start, end).search(/[^ \t]|$/), 0);
    if (grammar.lexicon.layout && tokens.at(pass.errorAt)?.isLayout && first < text.length) {
      consider({ from: first, to: first, insert: ' ' });
      if (first > start) consider({ from: first - 1, to: first, insert: '' });
    }
    for (let at = first; at <= end; at++) {
      places.push({ at, surprise: source.surpriseAt({ from: at, to: at }) });
      if (at < text.length && text[at] !== text[at + 1]) {
        consider({ from: at, to: at + 1, insert: '' });
        if (at + 1 < text.length) consider({ from: at, to: at + 2, insert: text[at + 1] + text[at] });
      }
    }
  }
  places.sort((a, b) => b.surprise - a.surprise);
  for (const { at, surprise } of places.slice(0, MOST_PLACES))
    for (const insert of marksOf(grammar)) {
      const logChance = source.logChanceOf(insert, at);
      if (insert !== text[at] && surprise + logChance >= LEAST_GAIN) consider({ from: at, to: at, insert });
      const isMark = at < text.length && insert !== text[at] && /[^\p{L}\p{N}\s]/u.test(text[at]);
      if (isMark && insert !== ' ') consider({ from: at, to: at + 1, insert });
    }
  return found;
}

/** What an edit has to do to mend the text, as far as that can be told without lexing it. */
function necessityTest(grammar: Grammar, pass: Pass, isCutShort: boolean): (edit: TextEdit) => boolean {
  const { lexicon, terminals, terminalCount } = grammar;
  const { text, tokens, skipped } = pass.snippet;
  const isProse = new Uint8Array(text.length + 1);
  for (const token of tokens)
    if (token.terminal < terminalCount && isQuoted(text, token)) isProse.fill(1, token.from + 1, token.to - 1);
  for (const { from, to } of skipped) if (text[from].trim() !== '') isProse.fill(1, from + 1, to);

  const brackets = new Set(lexicon.brackets.flat().map((terminal) => terminals[terminal].text));
  const partners = matchBrackets(lexicon, tokens);
  const hasLoneBracket = tokens.some(
    ({ terminal }, at) => partners[at] === NO_PARTNER && bracketSide(lexicon, terminal) !== 0,
  );
  const isReadRightly = !isCutShort && tokens.every(({ terminal }) => terminal < terminalCount);
  const near: Span = { from: tokens[Math.max(pass.errorAt - 2, 0)]?.from ?? 0, to: text.length };

  return ({ from, to, insert }) => {
    const touched = [...(text.slice(from, to) + insert)];
    if (touched.some(isQuote)) return true;
    if (isProse[from] && isProse[Math.max(to - 1, from)]) return false;
    if (touched.every(isWordLike)) return from >= near.from;
    const changesBrackets = to - from < 2 && touched.some((each) => brackets.has(each));
    return !isReadRightly || changesBrackets === hasLoneBracket || to - from === 2;
  };
}
