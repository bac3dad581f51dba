// What `tables` and `check` say of a grammar's parse tables.
import type { Budget } from '../../base/budget.ts';
import { tableText, type TableFormat } from '../../base/table-text.ts';
import { distinctBy } from '../../base/collections.ts';
import { LimitError, type Problem } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { classesOf, conflictLines, conflictOf, countsOf, type Conflict, type Counts } from './conflicts.ts';
import { lrFormOf } from '../../parsers/tables/form.ts';
import { bisonOf } from '../../parsers/lr/bison.ts';
import { gridOf } from './grid.ts';
import { TABLE_KINDS, type TableKind } from '../../parsers/tables/kinds.ts';
import { clashesIn, tableOf, type Clash, type Table } from '../../parsers/tables/table.ts';

export interface TablesOptions {
  /** The default is `lalr1`. */
  kind?: TableKind;
  /** Adds the table itself to the result. */
  format?: TableFormat;
  signal?: AbortSignal;
}

export interface TablesResult extends Counts {
  kind: TableKind;
  /** An LL table has a row for each nonterminal. */
  states: number;
  /** The first thousand. */
  conflicts: Conflict[];
  /** Whether each table is free of conflicts, after precedence. Null where it is past its limit. */
  classes: Record<TableKind, boolean | null>;
  table?: string;
}

const MOST_LISTED = 1_000;
const MOST_CHECKED = 20;
/** After this, conflicts are listed without their causes. */
const SEARCH_MS = 3_000;

export async function tables(
  grammar: Grammar,
  { kind = 'lalr1', format }: TablesOptions,
  budget: Budget,
): Promise<TablesResult> {
  const table = await budget.finish('tables', tableOf(grammar, kind));
  const clashes = [...clashesIn(table)];
  return {
    kind,
    states: table.rows.length,
    ...countsOf(clashes),
    conflicts: await conflictsOf(grammar, table, clashes.slice(0, MOST_LISTED), budget),
    classes: await budget.finish('tables', classesOf(grammar)),
    ...(format && { table: tableText(gridOf(table), format) }),
  };
}

async function conflictsOf(
  grammar: Grammar,
  table: Table,
  clashes: readonly Clash[],
  budget: Budget,
): Promise<Conflict[]> {
  const conflicts = [] as Conflict[];
  const deadline = performance.now() + SEARCH_MS;
  for (const clash of clashes)
    conflicts.push(await budget.finish('conflicts', conflictOf(grammar, table, clash, performance.now() < deadline)));
  return conflicts;
}

/** Without a kind, they are those that Bison would report, if it is a Yacc grammar. */
export async function conflictProblems(
  grammar: Grammar,
  wanted: TableKind | undefined,
  budget: Budget,
): Promise<Problem[]> {
  const bison = bisonOf(grammar)?.syntax;
  const start = grammar.nonterminals[grammar.root - grammar.terminalCount].span;
  const own = bison && (bison.declared.isCanonical ? 'lr1' : 'lalr1');
  const kind = wanted ?? own;
  if (!kind || lrFormOf(grammar).rules.length === 0) return [];
  const table = await budget.finish('tables', tableOf(grammar, kind)).catch((error: unknown) => {
    if (error instanceof LimitError) return error;
    throw error;
  });
  if (table instanceof LimitError)
    return [
      {
        ...start,
        kind: 'unchecked',
        severity: 'warning',
        message: `Conflicts were not looked for, with ${table.message}`,
      },
    ];
  const clashes = [...clashesIn(table)];
  const counts = countsOf(clashes);
  const { shiftReduce, reduceReduce } = bison && kind === own ? bison.declared : ({} as Partial<Counts>);
  // Bison honours %expect-rr only in a GLR parser.
  const expected = { shiftReduce: shiftReduce ?? 0, reduceReduce: (bison?.isGeneral && reduceReduce) || 0 };
  if (counts.shiftReduce === expected.shiftReduce && counts.reduceReduce === expected.reduceReduce) return [];
  const isDeclared = shiftReduce !== undefined || (bison?.isGeneral && reduceReduce !== undefined);
  const summary: Problem = {
    ...start,
    kind: 'conflicts',
    severity: isDeclared ? 'error' : 'warning',
    message: `The ${TABLE_KINDS[kind]} table has ${inWords(counts, kind)}${isDeclared ? `, and %expect says ${inWords(expected, kind)}` : ''}`,
    hint: `\`nearmiss tables --kind ${kind}\` lists them.`,
  };
  // One rule often clashes on many tokens, and in many states.
  const distinct = distinctBy(clashes, ({ actions }) =>
    actions.map(({ kind, to }) => (kind === 'shift' ? '' : to)).join(),
  );
  const conflicts = await conflictsOf(grammar, table, distinct.slice(0, MOST_CHECKED), budget);
  return [
    summary,
    ...conflicts.map((conflict): Problem => {
      const [message, ...rest] = conflictLines(conflict);
      const { action, ...span } = conflict.choices[conflict.choices.length - 1];
      return {
        ...span,
        kind: 'conflict',
        severity: 'warning',
        message,
        hint: rest.join('\n'),
        witness: conflict.sentence ?? [...conflict.prefix, conflict.token],
      };
    }),
  ];
}

export function inWords({ shiftReduce, reduceReduce }: Counts, kind: TableKind): string {
  if (kind === 'll1' || shiftReduce + reduceReduce === 0)
    return reduceReduce === 0 ? 'no conflict' : plural(reduceReduce, 'conflict');
  const parts = [
    shiftReduce > 0 ? plural(shiftReduce, 'shift/reduce conflict') : [],
    reduceReduce > 0 ? plural(reduceReduce, 'reduce/reduce conflict') : [],
  ];
  return parts.flat().join(' and ');
}
