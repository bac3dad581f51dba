import { ruleNames, type Grammar } from '../grammar/grammar.ts';
import { readTextbook, type Guess } from '../notations/textbook/textbook.ts';

/** How a textbook grammar was read. */
export interface Reading {
  start: string;
  nonterminals: string[];
  terminals: string[];
  guesses: Guess[];
}

/** Undefined in the other notations, which leave nothing to guess. */
export function readingOf(grammar: Grammar, source: string): Reading | undefined {
  if (grammar.notation !== 'textbook') return undefined;
  return {
    start: grammar.nonterminals[grammar.root - grammar.terminalCount].name,
    nonterminals: ruleNames(grammar),
    terminals: grammar.terminals.map(({ name }) => name),
    guesses: readTextbook(source).guesses,
  };
}
