// A parse table as rows of text, and as a file.
import { latexTable } from '../../base/latex.ts';
import { ruleText } from '../../parsers/tables/form.ts';
import type { Action, Table } from '../../parsers/tables/table.ts';

export const GRID_FORMATS = ['text', 'csv', 'latex'] as const;
export type GridFormat = (typeof GRID_FORMATS)[number];

export interface Grid {
  head: string[];
  /** Each begins with its own name. */
  rows: string[][];
  /** The rules that its cells name by number. */
  legend: string[];
  /** By column after the first. */
  symbols: number[];
  /** Each is the index of a row, a space, and an index into `symbols`. */
  conflicts: string[];
}

/** Columns that are empty in these rows are left out. */
export function gridOf(table: Table, from = 0, to = table.rows.length): Grid {
  const { form, kind } = table;
  const used = new Set<number>();
  const cells = table.rows.slice(from, to).map((_, at) => table.cellsAt(from + at));
  const symbols = [...new Set(cells.flatMap((row) => [...row.keys()]))].sort((a, b) => a - b);
  const textOf = ({ kind, to }: Action) => {
    if (kind === 'reduce') used.add(to);
    return kind === 'expand'
      ? ruleText(form, to)
      : { shift: `s${to}`, goto: `${to}`, reduce: `r${to}`, accept: 'acc' }[kind];
  };
  const rows = cells.map((row, at) => [
    kind === 'll1' ? form.names[table.rows[from + at]] : `${from + at}`,
    ...symbols.map((symbol) => row.get(symbol)?.map(textOf).join(' / ') ?? ''),
  ]);
  const conflicts = cells.flatMap((row, at) =>
    symbols.flatMap((symbol, column) => ((row.get(symbol)?.length ?? 0) > 1 ? `${at} ${column}` : [])),
  );
  const legend = [...used].sort((a, b) => a - b).map((rule) => `r${rule}: ${ruleText(form, rule)}`);
  return {
    head: [kind === 'll1' ? '' : 'State', ...symbols.map((symbol) => form.names[symbol])],
    rows,
    legend,
    symbols,
    conflicts,
  };
}

export function gridText({ head, rows, legend }: Grid, format: GridFormat): string {
  const all = [head, ...rows];
  if (format === 'csv') {
    // A spreadsheet would run a cell that begins as a formula does.
    const field = (text: string) =>
      /[",\r\n]|^[=+@-]./.test(text) ? `"${text.replace(/^[=+@-]./, ' $&').replaceAll('"', '""')}"` : text;
    return all.map((row) => `${row.map(field).join()}\r\n`).join('');
  }
  if (format === 'latex') return latexTable(head, rows) + legend.map((line) => `% ${line}\n`).join('');
  const widths = head.map((_, at) => all.reduce((most, row) => Math.max(most, row[at].length), 0));
  const lines = all.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at]))
      .join('  ')
      .trimEnd(),
  );
  return [...lines, ...(legend.length > 0 ? ['', ...legend] : []), ''].join('\n');
}
