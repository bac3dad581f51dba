// What an LR parser does in each state, with conflicts settled as Bison settles them.
import { membersOf, type BitSet } from '../../base/bit-set.ts';
import { getOrAdd } from '../../base/collections.ts';
import type { RuleSet, SymbolId } from '../../grammar/grammar.ts';
import type { Precedence } from '../../grammar/syntax.ts';
import type { LrState } from './lr0.ts';

export interface Precedences {
  ofRule: readonly (Precedence | undefined)[];
  ofTerminal: readonly (Precedence | undefined)[];
}

/** What is left for one state and one terminal. With more than one choice, it is a conflict, and the first is taken. */
export interface Cell {
  shifts: boolean;
  reductions: number[];
  /** The reductions that precedence weighed against the shift. */
  settled: { rule: number; winner: 'shift' | 'reduce' | 'error' }[];
}

function winnerOf(
  rule: Precedence | undefined,
  token: Precedence | undefined,
): Cell['settled'][0]['winner'] | undefined {
  if (!rule || !token) return undefined;
  if (rule.level !== token.level) return rule.level > token.level ? 'reduce' : 'shift';
  return ({ left: 'reduce', right: 'shift', nonassoc: 'error' } as const)[token.associativity];
}

/** Only the terminals that some reduction looks ahead to have a cell. Any other is shifted, or is an error. */
export function cellsOf(
  { next, reductions }: LrState,
  lookaheads: readonly BitSet[],
  precedences?: Precedences,
): Map<SymbolId, Cell> {
  const cells = new Map<SymbolId, Cell>();
  reductions.forEach((rule, at) => {
    for (const terminal of membersOf(lookaheads[at])) {
      const cell = getOrAdd(cells, terminal, (): Cell => ({ shifts: next.has(terminal), reductions: [], settled: [] }));
      const winner = cell.shifts ? winnerOf(precedences?.ofRule[rule], precedences?.ofTerminal[terminal]) : undefined;
      if (winner) cell.settled.push({ rule, winner });
      cell.shifts &&= (winner ?? 'shift') === 'shift';
      if ((winner ?? 'reduce') === 'reduce') cell.reductions.push(rule);
    }
  });
  return cells;
}

/** A parser that reduces this often with no shift is in a loop of empty rules. */
const MOST_REDUCTIONS = 100_000;

/** The index of the terminal that the parser refuses, or -1. The last terminal is the end, which may be read many times. */
export function refusalOf(
  { rules, root }: RuleSet,
  states: readonly LrState[],
  cellsIn: (state: LrState) => ReadonlyMap<SymbolId, Cell>,
  terminals: readonly SymbolId[],
): number {
  const stack = [states[0]];
  for (let at = 0, idle = 0; ; idle++) {
    const state = stack[stack.length - 1];
    const terminal = terminals[at];
    if (state.reductions.some((rule) => rules[rule].left === root)) return -1;
    const cell = cellsIn(state).get(terminal);
    const isBarred = idle > MOST_REDUCTIONS || cell?.settled.some(({ winner }) => winner === 'error');
    const rule = cell && !cell.shifts ? rules[cell.reductions[0]] : undefined;
    if (isBarred || (!rule && !state.next.has(terminal))) return at;
    if (rule) stack.length -= rule.right.length;
    else if (at + 1 < terminals.length) {
      at = at + 1;
      idle = 0;
    }
    stack.push(states[stack[stack.length - 1].next.get(rule?.left ?? terminal) as number]);
  }
}
