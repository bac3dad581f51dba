// The views of a grammar's parse tables.
import type { Stages } from '../tools/trace/stages.ts';
import { membersOf } from '../base/bit-set.ts';
import type { Work } from '../base/budget.ts';
import { cachedPer, reachable } from '../base/collections.ts';
import { classesOf, conflictOf, countsOf, type Conflict, type Counts } from '../tools/conflicts/conflicts.ts';
import { pathsIn } from '../tools/conflicts/approach.ts';
import { ruleText } from '../parsers/tables/form.ts';
import { gridOf, type Grid } from '../tools/conflicts/grid.ts';
import { stepsOf, type ParseStep } from '../parsers/tables/run.ts';
import type { TableKind } from '../parsers/tables/kinds.ts';
import { clashesIn, tableOf, type Table } from '../parsers/tables/table.ts';
import { rulesOf, type Lr1State } from '../parsers/lr/lr1.ts';
import { lex } from '../lexer/lexer.ts';
import { textOf } from '../lexer/token.ts';
import type { Graph } from './folding.ts';

export interface TableView extends Counts {
  rowCount: number;
  conflictCount: number;
  /** The index of the grid's first row. */
  from: number;
  grid: Grid;
  conflict?: Conflict;
}

const ROWS_SHOWN = 30;
const MOST_STATES = 20;
const MOST_LINES = 9;
const MOST_LOOKAHEADS = 6;

const clashesOf = cachedPer((table: Table) => [...clashesIn(table)]);

export function classesView({ grammar }: Stages): ReturnType<typeof classesOf> {
  return classesOf(grammar);
}

/** The page with a row on it. By default, that is the row of the chosen conflict. */
export function* tableView(
  { grammar }: Stages,
  { kind, conflict = 0, row }: { kind: TableKind; conflict?: number; row?: number },
): Work<TableView> {
  const table = yield* tableOf(grammar, kind);
  const clashes = clashesOf(table);
  const clash = clashes.at(conflict) ?? clashes.at(0);
  const from = ROWS_SHOWN * Math.floor(Math.min(row ?? clash?.row ?? 0, table.rows.length - 1) / ROWS_SHOWN);
  const grid = gridOf(table, from, from + ROWS_SHOWN);
  return {
    ...countsOf(clashes),
    rowCount: table.rows.length,
    conflictCount: clashes.length,
    from,
    grid,
    conflict: clash && (yield* conflictOf(grammar, table, clash)),
  };
}

export function* wholeTableView({ grammar }: Stages, { kind }: { kind: TableKind }): Work<Grid> {
  return gridOf(yield* tableOf(grammar, kind));
}

export function* parseStepsView(
  { grammar, snippet: { text } }: Stages,
  { kind }: { kind: TableKind },
): Work<{ tokens: string[]; steps: ParseStep[] }> {
  const snippet = lex(grammar, text);
  const tokens = snippet.tokens.map((token) =>
    token.isLayout ? (grammar.terminals[token.terminal]?.name ?? '?') : textOf(snippet, token),
  );
  return { tokens: [...tokens, '$'], steps: stepsOf(yield* tableOf(grammar, kind), snippet.word) };
}

/** A large automaton shows the end of a way to one state, and where that leads. A node's id is its row. */
export function* itemsView({ grammar }: Stages, { kind, row }: { kind: TableKind; row: number }): Work<Graph> {
  const table = yield* tableOf(grammar, kind);
  const { form, rows, states } = table;
  const rowOf = new Map(rows.map((state, at) => [state, at]));
  const centre = rows[row] ?? 0;
  const way = pathsIn(table)[centre].reduce(
    (own, symbol) => [...own, states[own[own.length - 1]].next.get(symbol) as number],
    [0],
  );
  const near =
    rows.length <= MOST_STATES
      ? rows
      : [...new Set([...way.slice(-4), ...states[centre].next.values()])]
          .filter((state) => rowOf.has(state))
          .slice(0, MOST_STATES / 2);
  const clashing = new Set(clashesOf(table).map((clash) => clash.row));
  const nodes = near.map((state) => {
    const id = rowOf.get(state) as number;
    const lines = itemsOf(table, state);
    const kept =
      lines.length > MOST_LINES
        ? [...lines.slice(0, MOST_LINES - 1), `and ${lines.length - MOST_LINES + 1} more`]
        : lines;
    return {
      id,
      label: `${id}`,
      note: '',
      lines: kept,
      shape: 'operator' as const,
      isLit: clashing.has(id),
      shown: 0,
      hidden: 0,
    };
  });
  const edges = near.flatMap((state) =>
    [...states[state].next].flatMap(([symbol, to]) =>
      near.includes(to)
        ? { from: rowOf.get(state) as number, to: rowOf.get(to) as number, label: form.names[symbol], isLit: false }
        : [],
    ),
  );
  return { nodes, edges };
}

/** The kernel, and then what it predicts. */
function itemsOf({ form, states, lookaheads, kind }: Table, number: number): string[] {
  const state = states[number];
  const startsOf = (symbol: number | undefined) => (symbol === undefined ? [] : rulesOf(form)[symbol]);
  const predicted = reachable(
    state.kernel.flatMap(({ rule, dot }) => startsOf(form.rules[rule].right.at(dot))),
    (rule) => startsOf(form.rules[rule].right.at(0)),
  );
  return [...state.kernel, ...Array.from(predicted, (rule) => ({ rule, dot: 0 }))].map(({ rule, dot }, at) => {
    const isComplete = dot === form.rules[rule].right.length && kind !== 'lr0';
    const own = isComplete
      ? lookaheads[number][state.reductions.indexOf(rule)]
      : (state as Partial<Lr1State>).kernelLookaheads?.at(at);
    const names = own ? membersOf(own).map((terminal) => form.names[terminal]) : [];
    return (
      ruleText(form, rule, dot) +
      (names.length > 0
        ? `, ${names.slice(0, MOST_LOOKAHEADS).join(' ')}${names.length > MOST_LOOKAHEADS ? ' …' : ''}`
        : '')
    );
  });
}
