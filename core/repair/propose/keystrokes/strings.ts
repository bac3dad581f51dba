// The slips of a string that take several keys. A text that is put between quotes as it is lacks all of its escapes,
// and that is one slip, however many they are.
import { cachedPer, distinctBy, getOrAdd } from '../../../base/collections.ts';
import { isWordLike, linesOf, type TextEdit } from '../../../base/text.ts';
import type { Grammar } from '../../../grammar/grammar.ts';
import { endingOfToken } from '../../../lexer/token-endings.ts';
import { lex } from '../../../lexer/lexer.ts';
import { modesAt, textOf, type Snippet, type Token } from '../../../lexer/token.ts';
import { isQuoted, quoteOf } from '../../quotes.ts';
import { EFFORT_LIMITS, SOURCE } from '../../tuning.ts';
import { mostHopeful, type Proposer, type Rewrite } from '../proposal.ts';

const LONGEST_ESCAPE = 10;

/** The string that holds the error, or ends just before it, may really end at any later quote of its kind. */
export const proposeEscapes: Proposer = (request, { snippet, errorAt }, source) => {
  const { grammar } = request;
  const { text, tokens } = snippet;
  const strings = tokens.slice(Math.max(errorAt - 2, 0), errorAt + 1).filter((token) => isQuoted(text, token));
  const rewrites = strings.flatMap((token) => {
    const quote = quoteOf(textOf(snippet, token));
    const from = text.indexOf(quote, token.from) + 1;
    return closersAfter(text, from, quote).flatMap((to) => escapingsOf(grammar, text.slice(from, to), from, quote));
  });
  return mostHopeful(request, snippet, source, rewrites);
};

/** A string may have lost a closer of several characters, at the end of any of its lines. One of one character is a keystroke. */
export const proposeClosers: Proposer = (request, { snippet, errorAt }, source) => {
  const closers = lastStringsOf(snippet, errorAt).flatMap(({ from, to }) => {
    const body = snippet.text.slice(from, Math.min(to, from + SOURCE.learned));
    const lines = linesOf(body).filter((line) => body.slice(line.from, line.to).trim() !== '');
    return lines.slice(0, EFFORT_LIMITS.places).flatMap((line): Rewrite[] => {
      const insert = endingOfToken(request.grammar, body.slice(0, line.to), modesAt(snippet, from)?.top) ?? '';
      const edits = [{ from: from + line.to, to: from + line.to, insert }];
      return insert.length > 1 ? [{ edits, features: { unclosed: 1 }, reason: 'It is not closed' }] : [];
    });
  });
  return mostHopeful(request, snippet, source, closers);
};

/** Those that may be misread, up to the error. */
export function lastStringsOf({ text, tokens }: Snippet, errorAt: number): Token[] {
  const near = tokens.slice(Math.max(errorAt - EFFORT_LIMITS.reach, 0), errorAt + 1);
  return near.filter((token) => isQuoted(text, token)).slice(-EFFORT_LIMITS.strings);
}

/** A quote with a word right after it closes nothing. */
function closersAfter(text: string, from: number, quote: string): number[] {
  const closers: number[] = [];
  for (let at = text.indexOf(quote, from); at >= 0 && at < from + SOURCE.learned; at = text.indexOf(quote, at + 1))
    if (!isWordLike(text.charAt(at + 1)) && closers.push(at) === EFFORT_LIMITS.places) break;
  return closers;
}

/** With only those backslashes doubled that begin no escape, and with all that stand alone: they may begin one by chance. */
function escapingsOf(grammar: Grammar, body: string, offset: number, quote: string): Rewrite[] {
  const rewrites = [false, true].flatMap((isRaw) => {
    const edits: TextEdit[] = [];
    for (let at = 0; at < body.length; at++) {
      const next = body.charAt(at + 1);
      if (body[at] === '\\' && isEscape(grammar, quote, body.slice(at, at + LONGEST_ESCAPE), isRaw)) {
        at++;
        continue;
      }
      if (body[at] !== quote && body[at] !== '\\' && body[at] >= ' ') continue;
      const from = at;
      if (body[at] === '\r' && next === '\n') at++;
      const insert = escapeOf(grammar, quote, body[at]);
      if (insert === undefined) return [];
      if (insert !== body[at]) edits.push({ from: offset + from, to: offset + at + 1, insert });
    }
    const features = { unescaped: 1, escapes: Math.log(edits.length), backslashes: Number(isRaw) };
    return edits.length > 0 ? { edits, features, reason: 'It needs an escape' } : [];
  });
  return distinctBy(rewrites, ({ edits }) => `${edits.length}`);
}

/** Of a text that begins with a backslash. In a raw one, only a backslash or a quote after it shows that it was meant so. */
function isEscape(grammar: Grammar, quote: string, begun: string, isRaw: boolean): boolean {
  if (begun.length < 2) return false;
  if (begun[1] === '\\' || begun[1] === quote) return true;
  const digits = /^[\da-f]*/i.exec(begun.slice(2))?.[0].length ?? 0;
  return !isRaw && holds(grammar, quote, begun.slice(0, 2) + '0'.repeat(digits));
}

/** How a string of the grammar holds a character: as it is, after a backslash, or twice. */
function escapeOf(grammar: Grammar, quote: string, character: string): string | undefined {
  const named = character < ' ' ? JSON.stringify(character).slice(1, -1) : `\\${character}`;
  return [character, named, character + character].find((written) => holds(grammar, quote, written));
}

const knownContents = cachedPer<Grammar, Map<string, boolean>>(() => new Map());

/** Whether the lexer reads a string with this at its end as one token. */
function holds(grammar: Grammar, quote: string, content: string): boolean {
  const string = `${quote}a${content}${quote}`;
  return getOrAdd(knownContents(grammar), string, () => {
    const [token] = lex(grammar, `${string} ${string}`).tokens;
    return token?.to === string.length && token.terminal < grammar.terminalCount;
  });
}
