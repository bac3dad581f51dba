// What stands in a text's strings. Brackets pair there too, further apart than an n-gram can see.
import { cachedPer } from '../../base/collections.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { stringPiecesOf } from '../../lexer/interpolation.ts';
import type { Snippet, Token } from '../../lexer/token.ts';
import { marksOf } from '../marks.ts';
import { isQuoted } from '../quotes.ts';

/** With the pieces of those that have fields. */
export function stringsIn(grammar: Grammar, { text, tokens }: Snippet): Token[] {
  const pieces = stringPiecesOf(grammar);
  const marks = marksOf(grammar);
  return tokens.filter((token) => !marks[token.terminal] && (isQuoted(text, token) || pieces.has(token.terminal)));
}

/** By ASCII code: 0 for no bracket, and otherwise the number of its pair, with a minus for a closer. */
const pairsOf = cachedPer(({ lexicon, terminals }: Grammar) => {
  const pairs = new Int8Array(0x80);
  lexicon.brackets.forEach((pair, index) => {
    const [open, close] = pair.map((terminal) => terminals[terminal].text ?? '');
    if (open.length !== 1 || close.length !== 1) return;
    pairs[open.charCodeAt(0)] = index + 1;
    pairs[close.charCodeAt(0)] = -index - 1;
  });
  return pairs;
});

/** How many strings have a bracket of the grammar's, or an opening quote, with no partner. A piece has a field's, and is left out. */
export function unpairedInStringsOf(grammar: Grammar, snippet: Snippet): number {
  const pairs = pairsOf(grammar);
  const pieces = stringPiecesOf(grammar);
  const isUnpaired = ({ from, to, terminal }: Token) => {
    let balance = 0;
    for (let at = from; at < to; at++) {
      const code = snippet.text.charCodeAt(at);
      if (code < pairs.length) balance += pairs[code];
    }
    return (balance !== 0 || opensQuotation(snippet.text.slice(from, to))) && !pieces.has(terminal);
  };
  return stringsIn(grammar, snippet).filter(isUnpaired).length;
}

/** A quote before a word has to be closed. One after a word may be an inch mark. */
function opensQuotation(string: string): boolean {
  return /\\"\w/.test(string) && string.split('"').length % 2 === 0;
}
