// What shows that a text is broken, with no parse.
import { hasBit } from '../../base/bit-set.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { lookaheadOf } from '../../grammar/lookahead.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import type { Snippet } from '../../lexer/token.ts';

/** Whether some sentence has the two side by side. `terminalCount` is the end of the text. What is no terminal may be any. */
export function mayFollow(grammar: Grammar, before: SymbolId | undefined, after: SymbolId): boolean {
  const { terminalCount } = grammar;
  return (
    before === undefined ||
    before >= terminalCount ||
    after > terminalCount ||
    hasBit(lookaheadOf(grammar).follow[before], after)
  );
}

/** The unknown tokens, and those that no sentence has after the one before. */
export function misfitsIn(grammar: Grammar, { tokens }: Snippet): number[] {
  const misfits: number[] = [];
  for (let at = 0; at <= tokens.length; at++) {
    const terminal = tokens.at(at)?.terminal ?? grammar.terminalCount;
    if (terminal > grammar.terminalCount || !mayFollow(grammar, tokens[at - 1]?.terminal, terminal)) misfits.push(at);
  }
  return misfits;
}

/** Those, and the brackets with no partner. */
export function flawCountOf(grammar: Grammar, snippet: Snippet): number {
  const partners = matchBrackets(grammar.lexicon, snippet.tokens);
  const lone = snippet.tokens.filter(
    ({ terminal }, at) => partners[at] === NO_PARTNER && bracketSide(grammar.lexicon, terminal) !== 0,
  );
  return misfitsIn(grammar, snippet).length + lone.length;
}
