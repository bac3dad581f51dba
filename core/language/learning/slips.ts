// Makes slips in valid texts, for any grammar. What was meant is then known, so weights can be fitted and repairs scored.
import { runToEnd } from '../../base/budget.ts';
import { applied } from '../../base/edits.ts';
import { LimitError } from '../../base/errors.ts';
import type { Random } from '../../base/random.ts';
import { lineAround, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import { lex } from '../../lexer/lexer.ts';
import { textOf, type Snippet, type Token } from '../../lexer/token.ts';
import { isMark } from '../../repair/marks.ts';
import { isQuoted, quoteOf } from '../../repair/quotes.ts';
import { readingOf } from '../../repair/score/merging.ts';
import { stringsIn } from '../../repair/source/strings.ts';
import { judge } from '../../repair/verify/verdict.ts';

/** A broken text whose right repair is known. */
export interface Case {
  broken: string;
  isRight(repaired: string): boolean;
}

export type Keystroke = 'lost' | 'doubled' | 'swapped' | 'stray' | 'wrong' | 'indent' | 'cut';

const STRAY_MARKS = '()[]{}<>.,;:\'"=+-*/ ';

export function keystrokeIn(text: string, kind: Keystroke, random: Random): TextEdit {
  const at = kind === 'indent' ? random.pick(indentsIn(text)) : placeIn(text, random);
  switch (kind) {
    case 'lost':
      return { from: at, to: at + 1, insert: '' };
    case 'doubled':
      return { from: at, to: at, insert: text[at] };
    case 'swapped':
      return { from: at, to: Math.min(at + 2, text.length), insert: text.charAt(at + 1) + text[at] };
    case 'stray':
      return { from: at, to: at, insert: random.pick(STRAY_MARKS) };
    case 'wrong':
      return { from: at, to: at + 1, insert: random.pick(STRAY_MARKS) };
    case 'indent':
      return text[at] === ' ' && random.chance(0.5)
        ? { from: at, to: at + 1, insert: '' }
        : { from: at, to: at, insert: ' ' };
    case 'cut':
      return { from: at, to: text.length, insert: '' };
  }
}

/** Where each line that is not blank begins. */
function indentsIn(text: string): number[] {
  return Array.from(text.matchAll(/^[ \t]*\S/gm), ({ index }) => index);
}

/** Editors write the indentation, so a finger slips elsewhere. The text is not blank. */
function placeIn(text: string, random: Random): number {
  for (;;) {
    const at = random.below(text.length);
    if (text.slice(lineAround(text, at).from, at + 1).trim() !== '') return at;
  }
}

/** Undefined if the text has no place for it. */
type Slip = (grammar: Grammar, snippet: Snippet, random: Random) => TextEdit[] | undefined;

const keystroke =
  (kind: Keystroke): Slip =>
  (_, { text }, random) => [keystrokeIn(text, kind, random)];

function tokensOf(grammar: Grammar, snippet: Snippet, sort: 'marks' | 'words' | 'any'): Token[] {
  const isWanted = (token: Token) => sort === 'any' || isMark(grammar, snippet, token) === (sort === 'marks');
  return snippet.tokens.filter((token) => !token.isLayout && token.from < token.to && isWanted(token));
}

/** Puts something in the place of one token. It is given that token's text, and another's of its sort. */
const inPlaceOf =
  (sort: 'marks' | 'words' | 'any', typed: (own: string, other: string) => string): Slip =>
  (grammar, snippet, random) => {
    const tokens = tokensOf(grammar, snippet, sort);
    if (tokens.length === 0) return undefined;
    const token = random.pick(tokens);
    const insert = typed(textOf(snippet, token), textOf(snippet, random.pick(tokens)));
    return [{ from: token.from, to: token.to, insert }];
  };

/** The same mark, at two or three places that are near one another. */
const lostAgain: Slip = (_, { text }, random) => {
  const marks = [...text.matchAll(/[^\w\s]/g)];
  const first = random.below(marks.length);
  const alike = marks.filter(
    (mark, at) => at === first || (at > first && mark[0] === marks[first][0] && random.chance(0.5)),
  );
  const lost = alike.slice(0, 2 + random.below(2));
  return lost.length > 1 ? lost.map(({ index }) => ({ from: index, to: index + 1, insert: '' })) : undefined;
};

const swappedTokens: Slip = (grammar, snippet, random) => {
  const words = tokensOf(grammar, snippet, 'words');
  const at = random.below(words.length - 1);
  const [first, second] = words.slice(at, at + 2);
  if (!second || snippet.text.slice(first.to, second.from).trim().length > 1) return undefined;
  return [
    { from: first.from, to: first.to, insert: textOf(snippet, second) },
    { from: second.from, to: second.to, insert: textOf(snippet, first) },
  ];
};

const closedTooSoon: Slip = (grammar, snippet, random) => {
  const tokens = tokensOf(grammar, snippet, 'any');
  const closers = tokens.filter(({ terminal }) => bracketSide(grammar.lexicon, terminal) < 0);
  const closer = random.pick(closers) as Token | undefined;
  const earlier = closer && (tokens[tokens.indexOf(closer) - 3 - random.below(4)] as Token | undefined);
  if (!closer || !earlier) return undefined;
  return [
    { from: earlier.to, to: earlier.to, insert: textOf(snippet, closer) },
    { from: closer.from, to: closer.to, insert: '' },
  ];
};

const unclosed: Slip = (grammar, snippet, random) => {
  const string = random.pick(stringsIn(grammar, snippet)) as Token | undefined;
  const closer = string && /(\W)\1*$/.exec(textOf(snippet, string).slice(1));
  return string && closer ? [{ from: string.to - closer[0].length, to: string.to, insert: '' }] : undefined;
};

/** An operator of several signs gets a blank, or has two of them swapped. */
const brokenOperator: Slip = (grammar, snippet, random) => {
  const operators = tokensOf(grammar, snippet, 'marks').filter(({ from, to }) => to - from > 1);
  const from = (random.pick(operators) as Token | undefined)?.from;
  if (from === undefined) return undefined;
  const [first, second] = snippet.text.slice(from, from + 2);
  return [{ from, to: from + 2, insert: random.chance(0.5) ? `${first} ${second}` : second + first }];
};

const LOOKALIKES: Record<string, string> = { '-': '−', ' ': '\u00a0', '(': '（', ',': '，' };

const lookalike: Slip = (_, { text }, random) => {
  const from = random.below(text.length);
  return text[from] in LOOKALIKES ? [{ from, to: from + 1, insert: LOOKALIKES[text[from]] }] : undefined;
};

const lostMark = inPlaceOf('marks', () => '');

/** How often each is made, out of their sum. The marks' share is near to what people's errors in Python and C have. */
const SLIPS: [share: number, slip: Slip][] = [
  [24, lostMark],
  [10, keystroke('lost')],
  [6, keystroke('doubled')],
  [8, keystroke('swapped')],
  [8, keystroke('stray')],
  [2, keystroke('wrong')],
  [4, keystroke('indent')],
  [2, keystroke('cut')],
  [4, inPlaceOf('marks', (_, other) => other)],
  [2, inPlaceOf('words', () => '')],
  [1, inPlaceOf('words', (own, other) => `${own} ${other}`)],
  [1, inPlaceOf('words', (_, other) => other)],
  [5, lostAgain],
  [1, swappedTokens],
  [1, closedTooSoon],
  [1, lookalike],
  [2, brokenOperator],
  [2, unclosed],
];
const DRAWS = SLIPS.flatMap(([share, slip]) => new Array<Slip>(share).fill(slip));
/** The share of texts with a second slip, and of those with a string that lacks its escapes. */
const TWO_SLIPS = 0.1;
const UNESCAPED = 0.02;
/** Most keystrokes fall in a name or a string, and break nothing. */
const MOST_DRAWS = 30;

/** Undefined if the text is past a limit. */
export function isValid(grammar: Grammar, text: string): boolean | undefined {
  try {
    return runToEnd(judge(grammar, lex(grammar, text))).valid;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** A repair is right if it has the tokens of the text that was meant, as they were spelt. */
export function caseOf(grammar: Grammar, broken: string, meant: string): Case {
  const reading = readingOf(lex(grammar, meant));
  return { broken, isRight: (repaired) => readingOf(lex(grammar, repaired)) === reading };
}

/** A valid text with a slip that breaks it. Undefined if the kind that is drawn cannot. */
export function seededCase(grammar: Grammar, valid: string, random: Random): Case | undefined {
  if (valid.trim() === '') return undefined;
  if (random.chance(UNESCAPED)) return unescapedCase(grammar, valid, random);
  const first = slipped(grammar, valid, random);
  if (!first) return undefined;
  const broken = applied(valid, first);
  // What was cut off cannot come back, so a repair is right if it keeps what is left.
  if (first[0].to === valid.length && first[0].to - first[0].from > 1 && first[0].insert === '') {
    const kept = broken.replace(/[^\p{L}\p{N}]*$/u, '');
    return { broken, isRight: (repaired) => repaired.startsWith(kept) && !isShorter(repaired, broken) };
  }
  const second = random.chance(TWO_SLIPS) ? slipped(grammar, valid, random) : undefined;
  const isApart = second && second[0].from > first[first.length - 1].to && second[0].to < valid.length;
  const both = isApart ? applied(valid, [...first, ...second]) : broken;
  return caseOf(grammar, isValid(grammar, both) === false ? both : broken, valid);
}

/** The same, with the commonest of people's errors. */
export function lostMarkCase(grammar: Grammar, valid: string, random: Random): Case | undefined {
  const edits = slipped(grammar, valid, random, lostMark);
  return edits && caseOf(grammar, applied(valid, edits), valid);
}

const isShorter = (one: string, other: string) => one.trimEnd().length < other.trimEnd().length;

function slipped(grammar: Grammar, valid: string, random: Random, slip = random.pick(DRAWS)): TextEdit[] | undefined {
  const snippet = lex(grammar, valid);
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const edits = slip(grammar, snippet, random);
    const broken = edits && applied(valid, edits);
    if (broken?.trim() && isValid(grammar, broken) === false) return edits;
  }
  return undefined;
}

/** What people put in a string as it is. */
const UNESCAPED_WORDS: ((word: string, quote: string) => string)[] = [
  (word, quote) => quote + word + quote,
  (word, quote) => (quote === '"' ? `${word.length}" ${word}` : `${word}${quote}s`),
  (word) => `\\alpha \\times ${word}`,
  (word) => `D:\\${word}\\new`,
  (word) => `C:\\${word}\\${word}`,
  (word) => `\\${word} \\d`,
  (word) => `${word}\n${word}`,
  (word) => `${word},\n\n${word}.\n${word}`,
];

export function unescapedCase(grammar: Grammar, valid: string, random: Random): Case | undefined {
  const snippet = lex(grammar, valid);
  const strings = snippet.tokens.filter(
    (token) => isQuoted(valid, token) && /^[^\\\n]* [^\\\n]*$/.test(textOf(snippet, token)),
  );
  const string = random.pick(strings) as Token | undefined;
  const word = string && random.pick([...textOf(snippet, string).matchAll(/(?<=[ "'])[a-z]+\b/gi)]);
  if (!string || !word) return undefined;
  const quote = quoteOf(textOf(snippet, string));
  const from = string.from + word.index;
  const withWord = (insert: string) => applied(valid, [{ from, to: from + word[0].length, insert }]);
  const typed = random.pick(UNESCAPED_WORDS)(word[0], quote);
  const meant = withWord(typed.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replaceAll('\n', '\\n'));
  const isCase = isValid(grammar, withWord(typed)) === false && isValid(grammar, meant) === true;
  return isCase ? caseOf(grammar, withWord(typed), meant) : undefined;
}
