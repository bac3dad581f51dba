// One indentation is deeper than another, or level with it, only if that holds however wide a tab is.
const TAB_STOP = 8;

export function columnOf(indentation: string): number {
  if (!indentation.includes('\t')) return indentation.length;
  let column = 0;
  for (const blank of indentation) column += blank === '\t' ? TAB_STOP - (column % TAB_STOP) : 1;
  return column;
}

export function isDeeper(indentation: string, other: string): boolean {
  return indentation.length > other.length && columnOf(indentation) > columnOf(other);
}

export function isLevelWith(indentation: string, other: string): boolean {
  return indentation.length === other.length && columnOf(indentation) === columnOf(other);
}
