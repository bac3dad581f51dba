import type { Grammar } from '../grammar/grammar.ts';
import type { Automaton } from './automaton.ts';
import { readJflapMachine } from '../notations/jflap/automaton.ts';
import { automatonOf, terminalsByName } from './machine-automaton.ts';
import { AutomatonError, type Machine } from '../regular/machine.ts';
import { readRegex } from '../regular/regex.ts';
import { readTyped } from '../regular/typed.ts';

/** A regular expression, or an automaton that is typed or saved by JFLAP. */
export type AutomatonSource = { regex: string } | { automaton: string };

export const NO_FINAL_STATE = 'No state is final';

export interface ReadAutomaton {
  /** As it was given. A regular expression's is its minimal DFA, unless Glushkov's automaton is smaller. */
  machine: Machine;
  automaton: Automaton;
  /** What may have been misread. */
  notes: string[];
}

/** `names` are the terminals. Throws an `AutomatonError` for a text that cannot be read. */
export function readMachine(
  source: AutomatonSource,
  names: readonly string[],
): Pick<ReadAutomaton, 'machine' | 'notes'> {
  if ('regex' in source) return readRegex(source.regex, names);
  const text = source.automaton;
  const machine = /^\s*<[?!s]/.test(text) ? readJflapMachine(text, names) : readTyped(text);
  if (machine.states.length === 0) throw new AutomatonError('The automaton has no states', 0);
  return { machine, notes: [] };
}

/** Of labels that are no terminals. */
export function notesOnLacking(labels: readonly string[]): string[] {
  const [noun, pronoun] = labels.length > 1 ? ['terminals', 'them'] : ['terminal', 'it'];
  return labels.length > 0 ? [`The grammar has no ${noun} ${labels.join(' ')}, so no sentence has ${pronoun}`] : [];
}

export function readAutomaton(source: AutomatonSource, grammar: Grammar): ReadAutomaton {
  const { machine, notes } = readMachine(source, [...terminalsByName(grammar).keys()]);
  const { automaton, strange } = automatonOf(machine, grammar);
  const isEndless = 'automaton' in source && !machine.states.some(({ final }) => final);
  return {
    machine,
    automaton,
    notes: [...notes, ...notesOnLacking(strange), ...(isEndless ? [NO_FINAL_STATE] : [])],
  };
}
