import { plural } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Automaton } from './automaton.ts';
import { readJflapMachine } from '../notations/jflap/automaton.ts';
import { automatonOf, terminalsByName } from './machine-automaton.ts';
import { AutomatonError, type Machine } from '../regular/machine.ts';
import { readRegex } from '../regular/regex.ts';
import { readTyped } from '../regular/typed.ts';

/** A regular expression, or an automaton that is typed or saved by JFLAP. */
export type AutomatonSource = { regex: string } | { automaton: string };

export interface ReadAutomaton {
  /** As it was given. A regular expression's is its minimal DFA, unless Glushkov's automaton is smaller. */
  machine: Machine;
  automaton: Automaton;
  /** What may have been misread. */
  notes: string[];
}

/** Throws an `AutomatonError` for a text that cannot be read. */
export function readAutomaton(source: AutomatonSource, grammar: Grammar): ReadAutomaton {
  const names = [...terminalsByName(grammar).keys()];
  const { machine, notes } =
    'regex' in source
      ? readRegex(source.regex, names)
      : {
          machine: /^\s*<[?!s]/.test(source.automaton)
            ? readJflapMachine(source.automaton, names)
            : readTyped(source.automaton),
          notes: [],
        };
  if (machine.states.length === 0) throw new AutomatonError('The automaton has no states', 0);
  const { automaton, strange } = automatonOf(machine, grammar);
  const lacking = `The grammar has no ${plural(strange.length, 'terminal').replace(/^\S+ /, '')} ${strange.join(' ')}, so no sentence has ${strange.length > 1 ? 'them' : 'it'}`;
  const isEndless = 'automaton' in source && !machine.states.some(({ final }) => final);
  return {
    machine,
    automaton,
    notes: [...notes, ...(strange.length > 0 ? [lacking] : []), ...(isEndless ? ['No state is final'] : [])],
  };
}
