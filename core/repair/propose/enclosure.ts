// A string seldom holds its language's own punctuation, least of all beside a quote. One that does may be misread.
import { cachedPer } from '../../base/collections.ts';
import { isWordLike } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { stringPiecesOf } from '../../lexer/interpolation.ts';
import type { Snippet, Token } from '../../lexer/token.ts';
import { isQuoted, QUOTES } from '../quotes.ts';
import { ENCLOSED } from '../score/costs.ts';

const BRACKETS = ['()', '[]', '{}'];
const BESIDE_QUOTE = new RegExp(`(?<=[${QUOTES}] ?)[,:;)\\]}=+&]|[,:;([{=+&]\\s*\\\\?[${QUOTES}]|(?<=") \\\\"`, 'y');

const BETWEEN_QUOTES = /(?<=\\")[,:][[{]?\\?"|(?<=\\"): ?[\\"[{]/y;

const signsOf = cachedPer(
  ({ terminals }: Grammar) =>
    new Set(terminals.flatMap(({ kind, text }) => (kind === 'literal' && text && !isWordLike(text) ? text[0] : []))),
);

/** In nats, for one character inside quotes. */
export function enclosingCost(grammar: Grammar, text: string, at: number): number {
  if (text[at] === '\n' || text.startsWith('\\n', at)) return ENCLOSED.lineBreak;
  const isSign = signsOf(grammar).has(text[at]) && !QUOTES.includes(text[at]);
  BESIDE_QUOTE.lastIndex = BETWEEN_QUOTES.lastIndex = at;
  if (isSign && BETWEEN_QUOTES.test(text)) return ENCLOSED.betweenQuotes;
  return (isSign || text[at] === ' ') && BESIDE_QUOTE.test(text) ? ENCLOSED.besideQuote : isSign ? ENCLOSED.sign : 0;
}

/** In nats, for all the strings of a text. A bracket or a quote with no partner in its string adds more. */
export function enclosedIn(grammar: Grammar, { text, tokens }: Pick<Snippet, 'text' | 'tokens'>): number {
  let sum = 0;
  for (const token of tokens) {
    const own = stringIn(grammar, text, token);
    if (own.length < 2) continue;
    for (let at = 1; at < own.length; at++) sum += enclosingCost(grammar, own, at);
    const countOf = (character: string) => (own.includes(character) ? own.split(character).length - 1 : 0);
    for (const [open, close] of BRACKETS) sum += ENCLOSED.loneBracket * Math.abs(countOf(open) - countOf(close));
    // After a digit, it is an inch mark.
    if (own.split(/(?<!\d)\\"/).length % 2 === 0) sum += ENCLOSED.loneQuote;
    if (/\w[,;]?\s["']$|^["']\s\S|(?<!\d)\\["']["']$|[^\d"]"""$(?<!^\w*"""[^]*)|[^\\]\\["']$/.test(own))
      sum += ENCLOSED.oddEnd;
  }
  return sum;
}

/** Empty if it is no string. A piece of one is given with a letter for each edge of a field, which is not its text. */
function stringIn(grammar: Grammar, text: string, token: Token): string {
  const isPiece = stringPiecesOf(grammar).has(token.terminal);
  if (!isPiece && !isQuoted(text, token)) return '';
  const own = text.slice(token.from, token.to);
  if (!isPiece) return own;
  const begun = isQuoted(text, token) ? own : `x${own.replace('}', 'x')}`;
  return begun.replace(/\{$/, 'x');
}

/** A lost or stray quote leaves an unknown token, or a word or a quote just where a string ends. */
export function readsCleanly(grammar: Grammar, { text, tokens }: Snippet): boolean {
  const pieces = stringPiecesOf(grammar);
  const runsOn = (token: Token) =>
    token.to - token.from > 2 && isQuoted(text, token) && /[\p{L}\p{N}"'/]/u.test(text[token.to] ?? '');
  return tokens.every(
    (token) => token.terminal < grammar.terminalCount && (pieces.has(token.terminal) || !runsOn(token)),
  );
}
