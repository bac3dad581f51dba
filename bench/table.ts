export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function milliseconds(time: number): string {
  return time.toFixed(time < 1 ? 2 : time < 100 ? 1 : 0);
}

/** Prints a Markdown table's header, and gives a function that prints a row. */
export function tablePrinter(header: readonly string[]): (cells: readonly string[]) => void {
  const widths = header.map((title) => Math.max(title.length, 5));
  const print = (cells: readonly string[]) =>
    console.log(`| ${widths.map((width, at) => (cells[at] ?? '').padStart(width)).join(' | ')} |`);
  print(header);
  print(widths.map((width) => `${'-'.repeat(width - 1)}:`));
  return print;
}
