// What else the lexer could have made of a place in a text.
import { distinctBy } from '../base/collections.ts';
import type { Span } from '../base/text.ts';
import { UNKNOWN, type Grammar, type SymbolId } from '../grammar/grammar.ts';
import { byLength, Matches, type Match } from './matches.ts';
import { modesAt, stepBefore, type Snippet, type Step } from './token.ts';

export interface Rival {
  rule: string;
  /** Absent for a rule that gives the parser nothing. */
  terminal?: SymbolId;
  to: number;
}

/** A token, or a skip in a snippet that has all its steps. */
type Place = Span & { terminal?: SymbolId };

/** The rules that match at a place, the longest first, and the one of them that won. */
export function contestAt(grammar: Grammar, snippet: Snippet, { from, terminal = UNKNOWN }: Place) {
  const { lexer } = grammar.lexicon;
  const { text, steps } = snippet;
  const latest = steps[stepBefore(steps, from + 1)] as Step | undefined;
  const step = latest?.from === from ? latest : undefined;
  const mode = step?.mode ?? modesAt(snippet, from)?.top ?? lexer.firstMode;
  const matches = byLength(new Matches(lexer, text).all(from, mode));
  const given = grammar.terminals.at(terminal)?.varietyOf ?? terminal;
  const gives = ({ rule }: Match) => lexer.rules[rule].fate !== 'mend' && lexer.rules[rule].terminals.includes(given);
  const won = step ?? matches.find(gives);
  return { matches, winner: won && lexer.rules[won.rule] };
}

/** The rules that match where a token or a skip begins, and that lost to it. The longest come first. */
export function rivalsOf(grammar: Grammar, snippet: Snippet, place: Place): Rival[] {
  const { matches, winner } = contestAt(grammar, snippet, place);
  const rivals = matches.flatMap(({ rule, to }) => {
    const { name, fate, terminals } = grammar.lexicon.lexer.rules[rule];
    const isRival = fate !== 'mend' && fate !== 'blank' && name !== winner?.name;
    return isRival ? { rule: name.text, terminal: terminals.at(0), to } : [];
  });
  return distinctBy(rivals, ({ rule, terminal, to }) => `${rule} ${terminal} ${to}`);
}
