import { POINTS_PER_NAT, type ArcWeights, type Lattice } from '../engine/lattice.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import type { SymbolId, Word } from '../grammar/grammar.ts';
import type { Span } from '../base/text.ts';

export interface TokenEdit {
  kind: 'insert' | 'substitute' | 'delete';
  /** The token that is replaced or deleted, or before which one is inserted. */
  at: number;
  /** The terminal that is written, or for a deletion the one removed. */
  terminal: SymbolId;
}

/** An extra arc of a lattice. It spans some tokens, and reads `word` in their place for a cost in nats. */
export interface Arc extends Span {
  word: Word;
  cost: number;
}

export function weightOfEdit(weights: ArcWeights, { kind, at, terminal }: TokenEdit): number {
  return kind === 'delete' ? weights.remove[at] : weights[kind][at * weights.terminalCount + terminal];
}

export function setWeight(weights: ArcWeights, { kind, at, terminal }: TokenEdit, points: number): void {
  if (kind === 'delete') weights.remove[at] = points;
  else weights[kind][at * weights.terminalCount + terminal] = points;
}

const NO_WAY = 1 << 28;
const NO_ARCS: readonly Arc[] = [];
const arcsByEnd = cachedPer((arcs: readonly Arc[]) => {
  const byEnd = new Map<number, Arc[]>();
  for (const arc of arcs) getOrAdd(byEnd, arc.to, () => []).push(arc);
  return byEnd;
});
/** Reused, since every candidate is aligned. */
let least = new Int32Array(1024);

/** The lightest edits from the lattice's word to another within its radius. Of equals, it takes the latest. */
export function align(lattice: Lattice, target: Word): TokenEdit[] {
  return route(lattice, target, NO_ARCS) as TokenEdit[];
}

/** The same, with more arcs to choose from. */
export function route<Extra extends Arc>(
  lattice: Lattice,
  target: Word,
  arcs: readonly Extra[],
): (TokenEdit | Extra)[] {
  const { word, radius, terminalCount, insert, substitute, remove } = lattice;
  // Only the diagonals j − i that the radius can reach and leave are kept, with a dead one on each side.
  const growth = target.length - word.length;
  const slack = (radius - Math.abs(growth)) >> 1;
  const lowest = Math.min(growth, 0) - slack;
  const highest = Math.max(growth, 0) + slack;
  const width = highest - lowest + 3;
  const size = (word.length + 2) * width;
  if (least.length < size) least = new Int32Array(size);
  least.fill(NO_WAY, 0, size);
  const cellOf = (i: number, j: number) => (i + 1) * width + j - i - lowest + 1;

  const byArc = ({ from, word: read, cost }: Arc, j: number) => {
    const start = j - read.length;
    const isOpen = start >= Math.max(0, from + lowest) && start <= from + highest && target.startsWith(read, start);
    return isOpen ? least[cellOf(from, start)] + Math.round(cost * POINTS_PER_NAT) : NO_WAY;
  };

  const byEnd = arcsByEnd(arcs);
  least[cellOf(0, 0)] = 0;
  for (let i = 0; i <= word.length; i++) {
    const read = i > 0 ? word.charCodeAt(i - 1) : -1;
    const arriving = byEnd.get(i) ?? NO_ARCS;
    for (let j = Math.max(0, i + lowest), cell = cellOf(i, j); j <= Math.min(target.length, i + highest); j++, cell++) {
      const written = j > 0 ? target.charCodeAt(j - 1) : -1;
      let best = least[cell];
      if (j > 0) best = Math.min(best, least[cell - 1] + insert[i * terminalCount + written]);
      if (i > 0) best = Math.min(best, least[cell - width + 1] + remove[i - 1]);
      if (i > 0 && j > 0)
        best = Math.min(
          best,
          least[cell - width] + (read === written ? 0 : substitute[(i - 1) * terminalCount + written]),
        );
      for (let each = 0; each < arriving.length; each++) best = Math.min(best, byArc(arriving[each], j));
      least[cell] = best;
    }
  }

  const edits: (TokenEdit | Extra)[] = [];
  for (let i = word.length, j = target.length; i + j > 0;) {
    const cell = cellOf(i, j);
    const arc = byEnd.get(i)?.find((each) => byArc(each, j) === least[cell]);
    if (arc) {
      edits.push(arc as Extra);
      i = arc.from;
      j = j - arc.word.length;
    } else if (j > 0 && least[cell] === least[cell - 1] + insert[i * terminalCount + target.charCodeAt(j - 1)]) {
      edits.push({ kind: 'insert', at: i, terminal: target.charCodeAt(--j) });
    } else if (i > 0 && least[cell] === least[cell - width + 1] + remove[i - 1]) {
      edits.push({ kind: 'delete', at: --i, terminal: word.charCodeAt(i) });
    } else if (word.charCodeAt(--i) !== target.charCodeAt(--j)) {
      edits.push({ kind: 'substitute', at: i, terminal: target.charCodeAt(j) });
    }
  }
  return edits.reverse();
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
