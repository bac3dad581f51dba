// A table of words, as a file.
import { partition } from './collections.ts';
import { texText } from './latex.ts';

export const TABLE_FORMATS = ['text', 'csv', 'latex'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export interface TextTable {
  head: readonly string[];
  /** Each begins with its own name. */
  rows: readonly (readonly string[])[];
  /** Lines that explain what the cells abbreviate. */
  legend?: readonly string[];
  /** Titles over runs of columns. Each runs up to the next. */
  halves?: readonly { title: string; from: number }[];
  /** Cells to mark. Each is the index of a row, a space, and that of a column after the first. */
  conflicts?: readonly string[];
}

/** What fits on a page of an article, in lines and in typewriter characters. */
const PAGE = { rows: 36, width: 62, gap: 2.4, widestCell: 26 };

export function tableText(table: TextTable, format: TableFormat): string {
  return { text: alignedText, csv: csvText, latex: latexText }[format](table);
}

export function columnWidths({ head, rows }: TextTable): number[] {
  return head.map((title, at) => rows.reduce((most, row) => Math.max(most, row[at].length), title.length));
}

function alignedText(table: TextTable): string {
  const { head, rows, legend = [] } = table;
  const widths = columnWidths(table);
  const aligned = (row: readonly string[]) => row.map((cell, at) => cell.padEnd(widths[at])).join('  ');
  const lines = [head, ...rows].map((row) => aligned(row).trimEnd());
  return [...lines, ...(legend.length > 0 ? ['', ...legend] : []), ''].join('\n');
}

/** A spreadsheet would run a cell that begins as a formula does, so such a cell gets a blank before it. */
function csvText({ head, rows }: TextTable): string {
  const field = (text: string) => {
    const inert = text.replace(/^[=+@\-\t\r](?=[^])/, ' $&');
    return /[",;\r\n]|^ /.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  return [head, ...rows].map((row) => `${row.map(field).join()}\r\n`).join('');
}

/** A table that is larger than a page comes in numbered parts, each with the heading and the first column. */
function latexText(table: TextTable): string {
  const { head, rows, legend = [] } = table;
  const natural = columnWidths(table);
  const widths = natural.map((width) => Math.min(width, PAGE.widestCell));
  const others = [...head.keys()].slice(1);
  const runsOfColumns = partition(others, (at) => widths[at] + PAGE.gap, PAGE.width - widths[0] - PAGE.gap);
  const typeset = (cell: string) => cell && `\\texttt{${texText(cell)}}`;
  const parts = runsOfColumns.flatMap((run) => {
    const columns = [0, ...run];
    const line = (row: readonly string[]) => `${columns.map((at) => typeset(row[at])).join(' & ')} \\\\\n`;
    const [first, ...rest] = columns.map((at) => (natural[at] > widths[at] ? `p{${0.525 * widths[at]}em}` : 'l'));
    const heightOf = (row: readonly string[]) =>
      Math.max(...columns.map((at) => Math.ceil(row[at].length / widths[at]) || 1));
    return partition(rows, heightOf, PAGE.rows).map(
      (own) =>
        `\\begin{tabular}{${first}|${rest.join('')}}\n${line(head)}\\hline\n${own.map(line).join('')}\\end{tabular}\n`,
    );
  });
  const titled = (part: string, at: number) =>
    `\\par\\medskip\\noindent Part ${at + 1} of ${parts.length}\\\\*\n${part}`;
  const key = legend.map((line) => `\\par\\noindent${typeset(line)}\n`);
  return [...(parts.length > 1 ? parts.map(titled) : parts), ...key].join('');
}
