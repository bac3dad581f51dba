// What else the lexer could have made of a place in a text.
import { distinctBy } from '../base/collections.ts';
import type { Span } from '../base/text.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { byLength, Matches } from './matches.ts';
import { modesAt, stepBefore, type Snippet, type Step } from './token.ts';

export interface Rival {
  rule: string;
  /** Absent for a rule that gives the parser nothing. */
  terminal?: SymbolId;
  to: number;
}

/** The rules that match where a token or a skip begins, and that lost to it. The longest come first. */
export function rivalsOf({ lexicon: { lexer } }: Grammar, snippet: Snippet, { from }: Span): Rival[] {
  const { text, steps } = snippet;
  const step = steps[stepBefore(steps, from + 1)] as Step | undefined;
  const winner = step?.from === from ? step : undefined;
  const mode = winner?.mode ?? modesAt(snippet, from)?.top ?? lexer.firstMode;
  const rivals = byLength(new Matches(lexer, text).all(from, mode)).flatMap(({ rule, to }) => {
    const { name, fate, terminals } = lexer.rules[rule];
    const isRival = fate !== 'mend' && fate !== 'blank' && (!winner || name !== lexer.rules[winner.rule].name);
    return isRival ? { rule: name.text, terminal: terminals.at(0), to } : [];
  });
  return distinctBy(rivals, ({ rule, terminal, to }) => `${rule} ${terminal} ${to}`);
}
