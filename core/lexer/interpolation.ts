// A string with fields in it is several tokens, each of which may end one field and begin the next.
import { cachedPer } from '../base/collections.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { bracketSide } from './brackets.ts';

/** The tokens that are opening brackets and enter a mode, and the tokens of those modes. */
export const stringPiecesOf = cachedPer(({ lexicon, terminals }: Grammar): ReadonlySet<SymbolId> => {
  const tokens = lexicon.lexer.rules.filter((rule) => terminals[rule.terminals[0]]?.kind === 'token');
  const openers = tokens.filter((rule) => rule.changes.length > 0 && bracketSide(lexicon, rule.terminals[0]) > 0);
  const entered = openers.flatMap(({ changes }) => changes.flatMap((change) => ('mode' in change ? change.mode : [])));
  const inside = tokens.filter(({ modes }) => modes[0] !== lexicon.lexer.firstMode && entered.includes(modes[0]));
  return new Set([...openers, ...inside].map((rule) => rule.terminals[0]));
});
