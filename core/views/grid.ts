/** A square matrix of small counts, row by row, with a character for each. As JSON it is short, and needs no decoding. */
export type Grid = string;

const ZERO = 48;
const CHUNK = 8_192;

/** A matrix of zeros is the empty string. */
export function gridOf(values: Uint8Array | Uint16Array): Grid {
  let grid = '';
  if (values.every((value) => value === 0)) return grid;
  for (let at = 0; at < values.length; at += CHUNK) {
    grid += String.fromCharCode(...Array.from(values.subarray(at, at + CHUNK), (value) => value + ZERO));
  }
  return grid;
}

export function valueIn(grid: Grid, index: number): number {
  return index < grid.length ? grid.charCodeAt(index) - ZERO : 0;
}
