// A run and the two conversions, each as a table with a row for each step.
import type { TextTable } from '../../base/table-text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { tripleRules, type TripleRule } from '../../grammar/triples.ts';
import { moveText, type Pushdown } from '../../regular/pushdown.ts';
import type { Configuration } from './run.ts';
import { topDownOf } from './top-down.ts';

export interface Steps {
  table: TextTable;
  /** By row, the move that it is about. */
  moves: (number | null)[];
}

/** Of a deeper stack or a longer input, the far end is left out. */
const SYMBOLS_SHOWN = 20;

const PURPOSES: Record<NonNullable<TripleRule['purpose']>, string> = {
  start: 'From the first state, all of the stack must go',
  'several symbols': 'The top symbol goes first, and then the others',
  'rest of a pop': 'A move that pops several symbols takes the next',
  acceptance: 'On accepting, the stack is cleared, down to the mark ⊥ under it',
};

function rowText(symbols: readonly string[]): string {
  return (symbols.length > SYMBOLS_SHOWN ? [...symbols.slice(0, SYMBOLS_SHOWN), '…'] : symbols).join(' ') || 'ε';
}

function arcText({ states, arcs }: Pushdown, move: number): string {
  const arc = arcs[move];
  return `${states[arc.from].name} → ${states[arc.to].name}: ${moveText(arc)}`;
}

export function stepsOfRun(pushdown: Pushdown, input: readonly string[], run: readonly Configuration[]): Steps {
  const rows = run.map(({ state, read, stack, move }) => [
    move === undefined ? '' : moveText(pushdown.arcs[move]),
    pushdown.states[state].name,
    rowText(input.slice(read, read + SYMBOLS_SHOWN + 1)),
    rowText(stack),
  ]);
  return { table: { head: ['Move', 'State', 'Input', 'Stack'], rows }, moves: run.map(({ move }) => move ?? null) };
}

/** From an automaton to its grammar, or from a grammar to its automaton. */
export function stepsOfConversion(grammar: Grammar): Steps {
  const given = grammar.syntax.pushdown;
  if (!given) {
    const { pushdown, reasons } = topDownOf(grammar);
    const rows = reasons.map((reason, move) => [arcText(pushdown, move), reason]);
    return { table: { head: ['Move', 'Why'], rows }, moves: [...reasons.keys()] };
  }
  const rankOf = ({ move, purpose }: TripleRule) => move ?? (purpose === 'start' ? -1 : given.arcs.length);
  const rules = tripleRules(given).sort((a, b) => rankOf(a) - rankOf(b));
  const rows = rules.map(({ left, read, children, move, purpose = 'start' }) => [
    `${left} → ${[...read, ...children].join(' ') || 'ε'}`,
    move === undefined ? PURPOSES[purpose] : `The move ${arcText(given, move)}`,
  ]);
  return { table: { head: ['Rule', 'Why'], rows }, moves: rules.map(({ move }) => move ?? null) };
}
