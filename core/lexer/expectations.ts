import type { Work } from '../base/budget.ts';
import { Earley } from '../parsers/earley.ts';
import type { Grammar, Rule, SymbolId, Word } from '../grammar/grammar.ts';
import { spellingsOf } from './spellings.ts';

/** A terminal that could come next. */
export interface Expectation {
  token: string;
  /** How it is written. Absent for layout. */
  text?: string;
  /** The rules that would take it. */
  rules: string[];
}

/** What may follow a word that begins some sentence. `mayEnd` is whether it is one itself. */
export function* expectationsAfter(grammar: Grammar, prefix: Word): Work<{ expected: Expectation[]; mayEnd: boolean }> {
  const parser = new Earley(grammar);
  for (let at = 0; at < prefix.length; at++) {
    parser.shift(prefix.charCodeAt(at), at + 1 < prefix.length ? prefix.charCodeAt(at + 1) : undefined);
    yield;
  }
  const expected = grammar.terminals.flatMap(({ name, kind }, terminal: SymbolId) => {
    if (kind === 'stub' || !parser.expects(terminal)) return [];
    const rules = [...new Set(parser.expectingRules(terminal).map((rule) => ownerOf(grammar, rule)))];
    return [{ token: name, text: spellingsOf(grammar)[terminal], rules }];
  });
  return { expected, mayEnd: parser.hasRoot() };
}

/** The name of the author's rule that a rule of any normal form comes from. */
export function ownerOf({ nonterminals, terminalCount, rules }: Grammar, { left, origin }: Rule): string {
  const named =
    left - terminalCount < nonterminals.length
      ? left
      : (rules.find((rule) => rule.origin === origin)?.left ?? terminalCount);
  return nonterminals[named - terminalCount].name;
}
