// The middle of a very long token can be left out, as long as the lexer reads the rest in the same way.
import type { Span } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { Scanner } from './scanner.ts';
import { modesAt, type Snippet, type Token } from './token.ts';

const LONGEST_UNFOLDED = 10_000;
/** So many characters stay at each end of a token, and as many on each side of it are shown to the lexer. */
const MARGIN = 500;
/** A cut may fall inside an escape, so each of its ends is tried at this many places. */
const SHIFTS = 12;

export function foldsInTokens(grammar: Grammar, snippet: Snippet): Span[] {
  const long = snippet.tokens.filter(({ from, to }) => to - from > LONGEST_UNFOLDED);
  return long.flatMap((token) => foldIn(grammar, snippet, token) ?? []);
}

function foldIn(grammar: Grammar, snippet: Snippet, token: Token): Span | undefined {
  const { text } = snippet;
  const start = Math.max(token.from - MARGIN, 0);
  for (let shift = 0; shift < SHIFTS * SHIFTS; shift++) {
    const fold = { from: token.from + MARGIN + Math.floor(shift / SHIFTS), to: token.to - MARGIN - (shift % SHIFTS) };
    const folded = text.slice(start, fold.from) + text.slice(fold.to, token.to + MARGIN);
    const read = new Scanner(grammar, folded).peek(token.from - start, undefined, modesAt(snippet, token.from));
    const isSame = read?.terminal === token.terminal && read.mend?.terminal === token.mend?.terminal;
    if (isSame && start + read.to + fold.to - fold.from === token.to) return fold;
  }
  return undefined;
}
