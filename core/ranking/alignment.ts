import { readingWeight, weightAt, type Lattice } from '../automata/lattice.ts';
import type { SymbolId, Word } from '../grammar/grammar.ts';

export interface TokenEdit {
  kind: 'insert' | 'substitute' | 'delete';
  /** The token that is replaced or deleted, or before which one is inserted. */
  at: number;
  /** The terminal that is written, or for a deletion the one removed. */
  terminal: SymbolId;
}

/** The lightest edits from the lattice's word to another within its radius. Of equals, it takes the latest. */
export function align(lattice: Lattice, target: Word): TokenEdit[] {
  const { word, radius, terminalCount, insert, remove } = lattice;
  // Only a band around the diagonal is kept, with a dead cell at each side of a row.
  const width = 2 * radius + 3;
  const cell = (i: number, j: number) => i * width + j - i + radius + 1;
  const least = new Float32Array((word.length + 1) * width).fill(Infinity);
  const byInsertion = (i: number, j: number) =>
    j > 0 ? least[cell(i, j - 1)] + weightAt(insert, i * terminalCount + target.charCodeAt(j - 1)) : Infinity;
  const byDeletion = (i: number, j: number) => (i > 0 ? least[cell(i - 1, j)] + weightAt(remove, i - 1) : Infinity);
  const byReading = (i: number, j: number) =>
    i > 0 && j > 0 ? least[cell(i - 1, j - 1)] + readingWeight(lattice, i - 1, target.charCodeAt(j - 1)) : Infinity;

  for (let i = 0; i <= word.length; i++) {
    for (let j = Math.max(0, i - radius); j <= Math.min(target.length, i + radius); j++) {
      least[cell(i, j)] = i + j === 0 ? 0 : Math.min(byInsertion(i, j), byDeletion(i, j), byReading(i, j));
    }
  }

  const edits: TokenEdit[] = [];
  for (let i = word.length, j = target.length; i + j > 0;) {
    if (byInsertion(i, j) === least[cell(i, j)])
      edits.push({ kind: 'insert', at: i, terminal: target.charCodeAt(--j) });
    else if (byDeletion(i, j) === least[cell(i, j)])
      edits.push({ kind: 'delete', at: --i, terminal: word.charCodeAt(i) });
    else if (word[--i] !== target[--j]) edits.push({ kind: 'substitute', at: i, terminal: target.charCodeAt(j) });
  }
  return edits.reverse();
}

/** How many units two words share at the start, and then at the end. */
export function sharedEnds(a: Word, b: Word): [prefix: number, suffix: number] {
  const shortest = Math.min(a.length, b.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < shortest && a.charCodeAt(prefix) === b.charCodeAt(prefix)) prefix++;
  while (prefix + suffix < shortest && a.charCodeAt(a.length - 1 - suffix) === b.charCodeAt(b.length - 1 - suffix))
    suffix++;
  return [prefix, suffix];
}

/** The Levenshtein distance, by the furthest point that each number of edits reaches on each diagonal. */
export function editDistance(a: Word, b: Word): number {
  let furthest = new Map([[0, -1]]);
  for (let edits = 0; ; edits++) {
    const next = new Map<number, number>();
    const reached = (diagonal: number) => furthest.get(diagonal) ?? -Infinity;
    for (let diagonal = Math.max(-edits, -a.length); diagonal <= Math.min(edits, b.length); diagonal++) {
      const start = Math.max(reached(diagonal) + 1, reached(diagonal + 1) + 1, reached(diagonal - 1));
      let i = Math.min(start, a.length, b.length - diagonal);
      while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i + diagonal)) i++;
      if (i === a.length && i + diagonal === b.length) return edits;
      next.set(diagonal, i);
    }
    furthest = next;
  }
}
