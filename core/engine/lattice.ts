// A weighted Levenshtein automaton in compact form. Its arcs are the same at every edit count,
// so three tables by position describe it at any radius.
import { HOLE, type Grammar, type Word } from '../grammar/grammar.ts';

/** Weights are whole numbers, so that sums are exact and every engine orders words alike. */
export const POINTS_PER_NAT = 64;
/** The weight of an edit that may not be made. */
export const FORBIDDEN = 0xffff;

export interface ArcWeights {
  terminalCount: number;
  /** To insert terminal t before token i, at `i * terminalCount + t`. It has a row for the end too. */
  insert: Uint16Array;
  /** To put terminal t in the place of token i, at `i * terminalCount + t`. A match is free whatever this says. */
  substitute: Uint16Array;
  /** To delete token i. */
  remove: Uint16Array;
}

export interface Lattice extends ArcWeights {
  word: Word;
  radius: number;
}

export function uniformWeights(terminalCount: number, length: number, weight: number): ArcWeights {
  return {
    terminalCount,
    insert: new Uint16Array((length + 1) * terminalCount).fill(weight),
    substitute: new Uint16Array(length * terminalCount).fill(weight),
    remove: new Uint16Array(length).fill(weight),
  };
}

/** A table's entry, with `FORBIDDEN` as Infinity so that sums stay forbidden. */
export function weightAt(table: Uint16Array, index: number): number {
  return table[index] === FORBIDDEN ? Infinity : table[index];
}

/** The weight of reading token `at` as a terminal. */
export function readingWeight({ word, substitute, terminalCount }: Lattice, at: number, terminal: number): number {
  return word.charCodeAt(at) === terminal ? 0 : weightAt(substitute, at * terminalCount + terminal);
}

/** The weight of the lightest edit, and how much heavier the average one is. */
export function weightRange({ insert, substitute, remove }: ArcWeights): { least: number; spread: number } {
  let least = FORBIDDEN;
  let sum = 0;
  let count = 0;
  for (const table of [insert, substitute, remove]) {
    for (let arc = table.length - 1; arc >= 0; arc--) {
      const weight = table[arc];
      if (weight === FORBIDDEN) continue;
      least = Math.min(least, weight);
      sum += weight;
      count++;
    }
  }
  return { least, spread: count === 0 ? 0 : sum / count - least };
}

export function forbidStubs(grammar: Grammar, { insert, substitute, terminalCount }: ArcWeights): void {
  grammar.terminals.forEach(({ kind }, terminal) => {
    if (kind !== 'stub') return;
    for (const table of [insert, substitute])
      for (let at = terminal; at < table.length; at += terminalCount) table[at] = FORBIDDEN;
  });
}

/** The lattice of a completion: each hole must be substituted, and no other edit is allowed. */
export function holeLattice(word: Word, { terminalCount, substitute }: ArcWeights): Lattice {
  const lattice = { ...uniformWeights(terminalCount, word.length, FORBIDDEN), word, radius: 0 };
  for (let at = 0; at < word.length; at++) {
    if (word.charCodeAt(at) !== HOLE) continue;
    lattice.substitute.set(substitute.subarray(at * terminalCount, (at + 1) * terminalCount), at * terminalCount);
    lattice.radius++;
  }
  return lattice;
}
