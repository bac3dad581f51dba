// Where a rule's code would choose, the scanner asks what the parser can take next.
import { hasBit } from '../base/bit-set.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import { Earley } from '../parsers/earley.ts';
import type { Token } from './token.ts';

/** `tokens` grows as the scan goes on. The parser catches up only when it is asked. After an error, the token before has to do. */
export function expectationAfter(grammar: Grammar, tokens: readonly Token[]): (terminal: SymbolId) => boolean {
  let parser: Earley | undefined;
  let isLost = false;
  return (terminal) => {
    if (grammar.lexicon.layout) return true;
    parser ??= new Earley(grammar);
    while (!isLost && parser.length < tokens.length) {
      const next = tokens[parser.length].terminal;
      isLost = !parser.expects(next);
      if (!isLost) parser.shift(next, tokens.at(parser.length + 1)?.terminal);
    }
    if (!isLost) return parser.expects(terminal);
    const last = tokens[tokens.length - 1].terminal;
    return last >= grammar.terminalCount || hasBit(lookaheadOf(grammar).follow[last], terminal);
  };
}
