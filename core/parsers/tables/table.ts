// The parse table of each kind. A row's cells are worked out when they are asked for, since most are never looked at.
import { addBit, emptyBits, membersOf, type BitSet } from '../../base/bit-set.ts';
import { shared, type Work } from '../../base/budget.ts';
import { cachedPer, getOrAdd, reachable } from '../../base/collections.ts';
import { NearmissError } from '../../base/errors.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { cellsOf } from '../lr/actions.ts';
import { lalrLookaheads } from '../lr/lalr.ts';
import { lr0States, type LrState } from '../lr/lr0.ts';
import { followSets, lr1States, restsOf, rulesOf } from '../lr/lr1.ts';
import { llFormOf, lrFormOf, type TableForm } from './form.ts';
import { TABLE_KINDS, type TableKind } from './kinds.ts';

/** `to` is a row for a shift or a goto, and a rule for the others. */
export interface Action {
  kind: 'shift' | 'goto' | 'reduce' | 'expand' | 'accept';
  to: number;
}

export interface Table {
  kind: TableKind;
  form: TableForm;
  /** By row: an LR state's index in `states`, or an LL table's nonterminal. */
  rows: number[];
  states: readonly LrState[];
  /** With more than one action in a cell, the first is the one that a parser takes. */
  cellsAt(row: number): Map<SymbolId, Action[]>;
  /** By an LR state's index, for each of its reductions. */
  lookaheads: readonly (readonly BitSet[])[];
}

export interface Clash {
  row: number;
  terminal: SymbolId;
  actions: Action[];
}

/** A state with no choice to make has no conflict. */
export function* clashesIn({ kind, rows, states, cellsAt }: Table): Generator<Clash> {
  for (const [row, own] of rows.entries()) {
    if (
      kind !== 'll1' &&
      (states[own].reductions.length === 0 || states[own].reductions.length + states[own].next.size === 1)
    )
      continue;
    for (const [terminal, actions] of cellsAt(row)) if (actions.length > 1) yield { row, terminal, actions };
  }
}

export const coresOf = cachedPer((form: TableForm) => lr0States(form, form.precedences ? 'symbols' : 'items'));
const tablesOf = cachedPer<Grammar, Map<TableKind, () => Work<Table>>>(() => new Map());

export function tableOf(grammar: Grammar, kind: TableKind): Work<Table> {
  if (!Object.hasOwn(TABLE_KINDS, kind))
    throw new NearmissError(`There is no table ${kind}. Use one of: ${Object.keys(TABLE_KINDS).join(', ')}`);
  return getOrAdd(tablesOf(grammar), kind, () =>
    shared(function* () {
      const form = kind === 'll1' ? llFormOf(grammar) : lrFormOf(grammar);
      if (form.rules.length === 0) throw new NearmissError('The grammar has no sentence, so it has no table');
      return kind === 'll1' ? llTableOf(form) : yield* lrTableOf(form, kind);
    }),
  )();
}

function llTableOf(form: TableForm): Table {
  const follow = followSets(form);
  const rows = [...new Set(form.rules.slice(1).map(({ left }) => left))];
  const cellsAt = (row: number) => {
    const cells = new Map<SymbolId, Action[]>();
    for (const rule of rulesOf(form)[rows[row]]) {
      const [{ first, isNullable }] = restsOf(form)[rule];
      for (const terminal of new Set([...membersOf(first), ...(isNullable ? membersOf(follow[rows[row]]) : [])]))
        getOrAdd(cells, terminal, () => []).push({ kind: 'expand', to: rule });
    }
    return cells;
  };
  return { kind: 'll1', form, rows, states: [], cellsAt, lookaheads: [] };
}

function* lrTableOf(form: TableForm, kind: TableKind): Work<Table> {
  const { rules, terminalCount, end, precedences } = form;
  const canonical = kind === 'lr1' ? yield* lr1States(form, coresOf(form)) : undefined;
  const states = canonical ?? coresOf(form);
  const lookaheads =
    canonical?.map((state) => state.lookaheads) ??
    (kind === 'lalr1' ? lalrLookaheads(form, states) : coarseLookaheads(form, kind));
  const settledAt = (state: number) => cellsOf(states[state], lookaheads[state], precedences);
  const isFinal = (state: number) => states[state].reductions.includes(0);
  const successorsOf = (state: number) => {
    const mayLose = states[state].reductions.some((rule) => precedences?.ofRule[rule]) && states[state].next.size > 0;
    const cells = mayLose ? settledAt(state) : undefined;
    return [...states[state].next].flatMap(([symbol, to]) => (cells?.get(symbol)?.shifts === false ? [] : to));
  };
  // Bison drops the states that precedence cuts off, and has one after the end of the text. Books have none there.
  const rows = precedences
    ? [...reachable([0], successorsOf)].sort((a, b) => a - b)
    : [...states.keys()].filter((state) => !isFinal(state));
  const rowOf = new Map(rows.map((state, row) => [state, row]));
  const cellsAt = (row: number) => {
    const cells = new Map<SymbolId, Action[]>();
    for (const [symbol, to] of states[rows[row]].next)
      cells.set(symbol, [
        symbol === end && isFinal(to)
          ? { kind: 'accept', to: 0 }
          : { kind: symbol < terminalCount ? 'shift' : 'goto', to: rowOf.get(to) as number },
      ]);
    for (const [terminal, { shifts, reductions }] of settledAt(rows[row])) {
      const own = reductions.flatMap((rule): Action[] =>
        rules[rule].left === form.root ? [] : [{ kind: 'reduce', to: rule }],
      );
      const actions = [...((shifts && cells.get(terminal)) || []), ...own];
      if (actions.length > 0) cells.set(terminal, actions);
      else cells.delete(terminal);
    }
    return cells;
  };
  return { kind, form, rows, states, cellsAt, lookaheads };
}

function coarseLookaheads(form: TableForm, kind: TableKind): BitSet[][] {
  const follow = followSets(form);
  const any = emptyBits(form.terminalCount);
  for (const { right } of form.rules) for (const symbol of right) if (symbol < form.terminalCount) addBit(any, symbol);
  return coresOf(form).map(({ reductions }) =>
    reductions.map((rule) => (kind === 'lr0' ? any : follow[form.rules[rule].left])),
  );
}
