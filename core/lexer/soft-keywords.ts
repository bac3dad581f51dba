import type { Problem } from '../base/errors.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { problems } from '../grammar/problems.ts';
import { Scanner } from './scanner.ts';

/** A soft keyword must be a text that its token would match, were the keyword not there. */
export function softKeywordProblems(grammar: Grammar): Problem[] {
  const { rules, terminals, lexicon } = grammar;
  return rules.flatMap(({ readAs, right, origin }) => {
    if (readAs === undefined) return [];
    const { text = '' } = terminals[right[0]];
    const modes = lexicon.lexer.rules.flatMap((rule) => (rule.terminals.includes(readAs) ? rule.modes : []));
    const isMatched = modes.some((top) => {
      const token = new Scanner(grammar, text).peek(0, (terminal) => terminal === readAs, { top, below: undefined });
      return token?.terminal === readAs && token.from === 0 && token.to === text.length;
    });
    return isMatched ? [] : problems.notSoft({ text, span: origin }, terminals[readAs].name);
  });
}
