// What may be sure, for every grammar and every host. A sure repair is made with nobody looking, so it has to be likely,
// to lose nothing, and to take back a slip that can be read in no other way.
import { isWordLike, LINE_BREAK, lineAround } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Snippet } from '../../lexer/token.ts';
import { isQuote } from '../quotes.ts';
import type { Repair } from '../result.ts';
import { SURE } from '../tuning.ts';
import { reachesEnd, type Pass } from '../verify/verdict.ts';
import { differencesOf, isKeystroke, quoteIn, type Difference } from '../differences.ts';
import { piecesIn } from './pieces.ts';

export interface Sureness {
  /** Whether the first repair can be made without a look. False if there is none. */
  sure: boolean;
  /** Why a first repair that is likely and loses nothing is still a guess. */
  caution?: string;
}

/** What is known of a text besides its characters. */
export interface Circumstances {
  /** Whether the search ran out of time, or the verdict itself is in doubt. */
  isInDoubt: boolean;
  guessedEncoding: boolean;
}

/** More slips than this in one region are a habit, or another format. */
const MOST_SLIPS = 3;
/** A slip stands among tokens that are right. With fewer for each, the text may be anything. */
const TOKENS_PER_SLIP = 4;

/** The repair's edits are of the snippet. */
export function surenessOf(
  grammar: Grammar,
  pass: Pass,
  first: Pick<Repair, 'chance' | 'edits' | 'placeholders' | 'losses'> | undefined,
  { isInDoubt, guessedEncoding }: Circumstances,
): Sureness {
  if (!first || isInDoubt || first.chance < SURE) return { sure: false };
  if (first.losses.length > 0 || first.placeholders.length > 0) return { sure: false };
  const { snippet } = pass;
  const { text } = snippet;
  const differences = differencesOf(text, first.edits);
  const guess = (caution: string) => ({ sure: false, caution });

  if (!areSlips(grammar, snippet, differences)) return guess('it changes more than a slip would');
  if (isUnsupported(grammar, snippet, differences)) return guess('too little of the text is right as it is');
  if (guessedEncoding && differences.some((each) => hasNonAsciiLine(text, each)))
    return guess("the file's encoding is a guess, and the line is not ASCII");
  if (differences.some((each) => mayBeCutShort(pass, each))) return guess('the text may be cut short');
  return { sure: true };
}

/** Keystrokes that lie apart. Two that change the nesting make a structure that was never typed, as brackets round a call's arguments do. */
function areSlips(grammar: Grammar, { tokens }: Snippet, differences: readonly Difference[]): boolean {
  if (differences.length > MOST_SLIPS) return false;
  const areApart = (earlier: Difference, later: Difference) =>
    tokens.filter(({ from }) => earlier.to <= from && from < later.from).length >= TOKENS_PER_SLIP;
  return (
    differences.every((each) => isKeystroke(each) || onlyCloses(grammar, each)) &&
    differences.slice(1).every((each, at) => areApart(differences[at], each)) &&
    differences.filter((each) => changesNesting(grammar, each)).length <= 1
  );
}

/** A short line that loses a sign and keeps a name may be a line of another language, however long the text is. */
function isUnsupported(grammar: Grammar, snippet: Snippet, differences: readonly Difference[]): boolean {
  const isInShortLine = ({ from, removed, added }: Difference) => {
    const pieces =
      removed === '' || isWordLike(removed) || added !== ''
        ? []
        : piecesIn(grammar, snippet, lineAround(snippet.text, from));
    return pieces.length < TOKENS_PER_SLIP && pieces.some(({ role }) => role === 'name');
  };
  return snippet.tokens.length < TOKENS_PER_SLIP * differences.length || differences.some(isInShortLine);
}

/** To stop short of several closers is one slip. */
function onlyCloses({ lexicon, terminals }: Grammar, { removed, added }: Difference): boolean {
  const closers = lexicon.brackets.map(([, closer]) => terminals[closer].text);
  return removed === '' && [...added].every((each, at) => closers.includes(each) || (at === 0 && isQuote(each)));
}

/** By a bracket, or by the blanks. */
function changesNesting({ lexicon, terminals }: Grammar, { removed, added }: Difference): boolean {
  const changed = removed + added;
  return changed === '' || lexicon.brackets.flat().some((bracket) => changed.includes(terminals[bracket].name));
}

/** In a wrongly guessed encoding, even what looks like ASCII may be half of a character. */
function hasNonAsciiLine(text: string, { from, to }: Difference): boolean {
  return /\P{ASCII}/u.test(text.slice(lineAround(text, from).from, lineAround(text, to).to));
}

/** What is right as far as it goes has nothing to remove. A string that is open to the end may have lost more than its quote. */
function mayBeCutShort(pass: Pass, difference: Difference): boolean {
  if (difference.added === '' && difference.removed !== '') return !pass.parses && reachesEnd(pass);
  const { text } = pass.snippet;
  const quote = quoteIn(difference) ?? [...difference.added].find(isQuote);
  const rest = text.slice(difference.to).trimEnd();
  const closes = quote !== undefined && difference.removed === '' && !rest.includes(quote);
  return closes && rest !== '' && !LINE_BREAK.test(rest);
}
