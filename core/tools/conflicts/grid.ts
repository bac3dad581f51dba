// A parse table as rows of text.
import type { TextTable } from '../../base/table-text.ts';
import { ruleText } from '../../parsers/tables/form.ts';
import type { Action, Table } from '../../parsers/tables/table.ts';

export interface Grid extends Required<TextTable> {
  /** By column after the first. */
  symbols: number[];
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
  const firstGoto = symbols.findIndex((symbol) => symbol >= form.terminalCount);
  const halves = [{ title: 'Action', from: 1 }, ...(firstGoto < 0 ? [] : [{ title: 'Goto', from: firstGoto + 1 }])];
  return {
    halves: kind === 'll1' ? [] : halves,
    head: [kind === 'll1' ? '' : 'State', ...symbols.map((symbol) => form.names[symbol])],
    rows,
    legend,
    symbols,
    conflicts,
  };
}
