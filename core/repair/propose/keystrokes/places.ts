// Which keystrokes may have caused an error. Most slips show at once, so any is tried on the error's own line.
// A bracket's slip can show much later, and a quote's turns code into the text of a string.
import { isWordLike, lineAround, type Span, type TextEdit } from '../../../base/text.ts';
import type { Grammar } from '../../../grammar/grammar.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../../lexer/brackets.ts';
import { stringPiecesOf } from '../../../lexer/interpolation.ts';
import { textOf, type Snippet } from '../../../lexer/token.ts';
import { spellingCandidatesOf } from '../../channel/spelling-candidates.ts';
import { differencesOf } from '../../differences.ts';
import { isQuote, isQuoted, quoteOf } from '../../quotes.ts';
import type { Letters } from '../../source/letters.ts';
import { misalignedIn } from '../../source/misalignment.ts';
import type { Source } from '../../source/source.ts';
import { EFFORT_LIMITS, SOURCE } from '../../tuning.ts';
import { errorOffsetOf, type Pass } from '../../verify/verdict.ts';
import { lastStringsOf } from './strings.ts';

const KEYS = Array.from({ length: 0x7f - 0x20 }, (_, at) => String.fromCharCode(0x20 + at));
/** A backslash is put in only with all the others that its string lacks. */
const MARKS = ['\n', ...KEYS.filter((key) => !isWordLike(key) && key !== '\\')];
const LETTERS = KEYS.filter((key) => /[a-z0_]/.test(key));

const insertion = (from: number, insert: string): TextEdit => ({ from, to: from, insert });
const removal = (from: number): TextEdit => ({ from, to: from + 1, insert: '' });

/** In no order. */
export function keystrokesNear(grammar: Grammar, pass: Pass, source: Source): TextEdit[] {
  const { snippet, errorAt } = pass;
  const { text, tokens } = snippet;
  const letters = source.lettersOf(text);
  const error = errorOffsetOf(pass);
  const farthest = Math.max(tokens[Math.max(errorAt - EFFORT_LIMITS.reach, 0)]?.from ?? 0, error - SOURCE.learned);
  const before = tokens.findLast((token, at) => at < errorAt && !token.isLayout)?.from ?? error;
  const nearest = tokens[Math.max(errorAt - EFFORT_LIMITS.reach / 4, 0)]?.from ?? 0;
  const near = {
    from: Math.max(lineAround(text, before).from, nearest, farthest),
    to: Math.min((tokens.at(errorAt + 1) ?? tokens.at(errorAt))?.to ?? text.length, error + SOURCE.learned),
  };
  const isProse = proseIn(grammar, snippet);
  const brackets = wantedBrackets(grammar, snippet);
  const line = lineAround(text, error);
  // A string that is not closed may have lost its opening quote, before the error.
  const quotes = tokens.flatMap((token) =>
    token.terminal >= grammar.terminalCount && token.from >= error && token.from < line.to && isQuoted(text, token)
      ? quoteOf(textOf(snippet, token))
      : [],
  );
  const starts = tokens.slice(Math.max(errorAt - 2, 0), errorAt + 1).map(({ from }) => from);
  const margin = line.from + text.slice(line.from, line.to).search(/\S|$/);
  const edits = [
    ...inCode(
      text,
      near,
      isProse,
      letters,
      [...brackets, ...new Set(quotes)],
      [error, tokens[errorAt - 1]?.to ?? 0, margin, ...starts],
    ),
    ...ofBrackets(text, { from: farthest, to: near.from }, isProse, letters, brackets),
    ...ofSeams(grammar, snippet, { from: farthest, to: near.to }, source, brackets),
    ...ofQuotes(pass, letters),
    ...ofKeywords(grammar, snippet, near),
    ...ofIndentation(grammar, pass, farthest),
  ];
  const distinct = new Map(edits.map((edit) => [`${edit.from} ${edit.to} ${edit.insert}`, edit]));
  return [...distinct.values()];
}

/** By character: whether only a quote beside it could change the tokens. So it is inside a string or a comment, or is indentation. */
function proseIn(grammar: Grammar, { text, tokens, skipped }: Snippet): Uint8Array {
  const isProse = new Uint8Array(text.length + 1);
  for (const token of tokens)
    if (token.terminal < grammar.terminalCount && !stringPiecesOf(grammar).has(token.terminal) && isQuoted(text, token))
      isProse.fill(1, token.from + 2, token.to - 1);
  for (const { from, to } of skipped) if (text[from].trim() !== '') isProse.fill(1, from + 2, to);
  for (const { index, 0: blanks } of text.matchAll(/^[ \t]+/gm)) isProse.fill(1, index, index + blanks.length);
  return isProse;
}

/** Both brackets of each kind that has one with no partner. */
function wantedBrackets({ lexicon, terminals }: Grammar, { tokens }: Snippet): string[] {
  const partners = matchBrackets(lexicon, tokens);
  const lone = tokens.filter(({ terminal }, at) => partners[at] === NO_PARTNER && bracketSide(lexicon, terminal) !== 0);
  // One that is a piece of a string, or is malformed, may lack any.
  const isVague =
    tokens.some(
      (token) =>
        token.mend &&
        terminals[token.mend.terminal].kind === 'token' &&
        bracketSide(lexicon, token.mend.terminal) !== 0,
    ) || lone.some(({ terminal }) => terminals[terminal].text === undefined);
  const pairs = lexicon.brackets.filter((pair) => isVague || lone.some(({ terminal }) => pair.includes(terminal)));
  return pairs.flat().flatMap((bracket) => terminals[bracket].text ?? []);
}

/** The places in a span that are not in prose, the most surprising first. */
function surprisingIn({ from, to }: Span, isProse: Uint8Array, letters: Letters): number[] {
  const places: { at: number; surprise: number }[] = [];
  for (let at = from; at <= to; at++) if (!isProse[at]) places.push({ at, surprise: letters.surpriseAt(at) });
  places.sort((a, b) => b.surprise - a.surprise);
  return places.slice(0, EFFORT_LIMITS.places).map(({ at }) => at);
}

function inCode(
  text: string,
  span: Span,
  isProse: Uint8Array,
  letters: Letters,
  wanted: readonly string[],
  atError: readonly number[],
): TextEdit[] {
  const edits: TextEdit[] = [];
  // A letter more or less in a word leaves it a word. Keywords are looked after by their spellings.
  const isLetter = (at: number) => /\p{L}/u.test(text.charAt(at));
  const isEdge = (at: number) => /^[\r\n]?$/.test(text.charAt(at));
  for (let at = span.from; at < span.to; at++) {
    if (text[at] === text[at + 1] || (isProse[at] && isProse[at + 1])) continue;
    if (!isProse[at] && !(isLetter(at) && (isLetter(at - 1) || isLetter(at + 1)))) edits.push(removal(at));
    // The source does not see a blank at either end of a line, so none is moved there.
    const hidesBlank = (text[at] === ' ' && isEdge(at + 2)) || (text[at + 1] === ' ' && isEdge(at - 1));
    if (at + 1 < text.length && !hidesBlank && !(isLetter(at) && isLetter(at + 1)))
      edits.push({ from: at, to: at + 2, insert: text[at + 1] + text[at] });
  }
  for (const at of new Set([...atError, ...surprisingIn(span, isProse, letters)])) {
    const marks = letters.likeliestAt(at, MARKS, EFFORT_LIMITS.marks);
    const [letter] = letters.likeliestAt(at, LETTERS, 1);
    const startsLine = at === 0 || isProse[at - 1] || text[at - 1] === '\n';
    for (const key of [...marks, ...wanted])
      if (key !== text[at] && !(startsLine && key === '\n')) edits.push(insertion(at, key));
    if (!isLetter(at - 1) && !isLetter(at)) edits.push(insertion(at, letter));
    const partsWords = isWordLike(text.charAt(at - 1)) && isWordLike(text.charAt(at + 1));
    if (at < text.length && !isWordLike(text[at]) && text[at].trim() !== '')
      for (const insert of [...marks, letter])
        if (insert !== text[at] && (insert.trim() !== '' || partsWords)) edits.push({ from: at, to: at + 1, insert });
  }
  return edits;
}

function ofBrackets(
  text: string,
  span: Span,
  isProse: Uint8Array,
  letters: Letters,
  brackets: readonly string[],
): TextEdit[] {
  if (brackets.length === 0 || span.from === span.to) return [];
  const edits = surprisingIn(span, isProse, letters).flatMap((at) => brackets.map((each) => insertion(at, each)));
  for (let at = span.from; at < span.to; at++) if (!isProse[at] && brackets.includes(text[at])) edits.push(removal(at));
  return edits;
}

/** A bracket where two words may have run together, and where the indentation asks for one. */
function ofSeams(
  grammar: Grammar,
  snippet: Snippet,
  span: Span,
  source: Source,
  brackets: readonly string[],
): TextEdit[] {
  if (brackets.length === 0) return [];
  const { text, tokens } = snippet;
  const inWords = tokens.flatMap((token) =>
    token.from >= span.from && token.from < span.to && isWordLike(text.charAt(token.from)) && !isQuoted(text, token)
      ? source
          .vocabulary()
          .seamsOf(textOf(snippet, token))
          .map((at) => token.from + at)
      : [],
  );
  const atLineBreaks = misalignedIn(grammar, snippet).flatMap(({ at }) => [
    tokens.findLast((token, index) => index < at && !token.isLayout)?.to ?? 0,
    tokens[at].from,
  ]);
  const places = [...inWords, ...atLineBreaks.filter((at) => at < span.to)];
  return places.flatMap((at) => brackets.map((each) => insertion(at, each)));
}

/** In the last strings up to the error: its own quote at the likeliest places, and the slips of each quote that it has. */
function ofQuotes({ snippet, errorAt }: Pass, letters: Letters): TextEdit[] {
  const { text, tokens } = snippet;
  return lastStringsOf(snippet, errorAt).flatMap((token) => {
    const quote = quoteOf(textOf(snippet, token));
    // A quote that no rule matches is a token by itself, and its string is the rest of the line.
    const to = Math.min(Math.max(token.to, lineAround(text, token.from).to), token.from + SOURCE.learned);
    const edits: TextEdit[] = [];
    const places: { at: number; promise: number }[] = [];
    for (let at = token.from; at <= (token === tokens[errorAt] ? to : Math.min(token.to, to)); at++) {
      places.push({ at, promise: letters.surpriseAt(at) + letters.fitOf(quote, at) });
      if (!isQuote(text.charAt(at))) continue;
      if (text[at + 1] !== text[at]) edits.push(removal(at));
      if (text[at] !== quote) edits.push({ from: at, to: at + 1, insert: quote });
      if (text[at - 1] === '\\') edits.push(removal(at - 1));
    }
    const best = places.sort((a, b) => b.promise - a.promise).slice(0, EFFORT_LIMITS.places);
    return [...edits, ...best.map(({ at }) => insertion(at, quote))];
  });
}

/** A word that is one keystroke from a keyword. */
function ofKeywords(grammar: Grammar, snippet: Snippet, near: Span): TextEdit[] {
  const words = snippet.tokens.filter(
    ({ from, to }) => from >= near.from && to <= near.to && isWordLike(snippet.text[from] ?? ''),
  );
  return words.flatMap((token) =>
    spellingCandidatesOf(grammar, snippet, token)
      .filter(({ distance }) => distance <= 1)
      .flatMap(({ text }) => differencesOf(snippet.text, [{ from: token.from, to: token.to, insert: text }])),
  );
}

/** One blank more or less before each line up to the error, where the indentation is what the parser refuses. */
function ofIndentation({ lexicon }: Grammar, { snippet, errorAt }: Pass, from: number): TextEdit[] {
  const { text, tokens } = snippet;
  if (!lexicon.layout || !(tokens.at(errorAt)?.isLayout || tokens[errorAt - 1]?.isLayout)) return [];
  const start = lineAround(text, from).from;
  const end = tokens.find((token, at) => at >= errorAt && !token.isLayout)?.to ?? text.length;
  return [...text.slice(start, end).matchAll(/^[ \t]*(?=\S)/gm)].flatMap(({ index, 0: blanks }) => {
    const first = start + index + blanks.length;
    return blanks === '' ? [insertion(first, ' ')] : [insertion(first, ' '), removal(first - 1)];
  });
}
