// The Q × Q × V chart of the paper. M[p, q] holds each nonterminal that derives a path from state p to state q.
import { arcReads, reachability, type Automaton } from '../automaton.ts';
import type { Work } from '../../base/budget.ts';
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import type { NormalForm } from '../../grammar/normalize.ts';

/** A right side B C, with every A for which A → B C. */
export interface Pair {
  first: SymbolId;
  second: SymbolId;
  lefts: SymbolId[];
}

/** The round of an entry that never appears. */
export const ABSENT = 0xffff;

export const pairsOf = cachedPer((chomsky: NormalForm): Pair[] => {
  const pairs = new Map<string, Pair>();
  for (const { left, right } of chomsky.rules) {
    if (right.length === 2)
      getOrAdd(pairs, right.join(), () => ({ first: right[0], second: right[1], lefts: [] })).lefts.push(left);
  }
  return [...pairs.values()];
});

export class ReferenceChart {
  /** How many squarings added an entry. */
  rounds = 0;
  readonly reach: number[][];
  /** `cells[p][q][A]` is the round in which A appeared. Round 0 reads the arcs. */
  private readonly cells: (Uint16Array | undefined)[][];

  constructor(
    readonly chomsky: NormalForm,
    readonly automaton: Automaton,
    /** Which terminals an `except` arc may stand for. */
    private readonly mayWrite: (terminal: SymbolId) => boolean = () => true,
  ) {
    enforceLimit('referenceStates', automaton.states.length);
    this.reach = reachability(automaton);
    this.cells = automaton.states.map(() => []);
    for (const { from, to } of automaton.arcs) {
      const terminals = new Set(this.terminalsBetween(from, to));
      for (const { left, right } of chomsky.rules)
        if (right.length === 1 && terminals.has(right[0])) this.add(from, to, left, 0);
    }
  }

  /** By nonterminal, the round in which it appeared. A cell with no entry has none. */
  cell(p: number, q: number): Uint16Array | undefined {
    return this.cells[p][q];
  }

  roundOf(p: number, q: number, symbol: SymbolId): number | undefined {
    const round = this.cells[p][q]?.[symbol] ?? ABSENT;
    return round === ABSENT ? undefined : round;
  }

  has(p: number, q: number, symbol: SymbolId): boolean {
    return this.roundOf(p, q, symbol) !== undefined;
  }

  terminalsBetween(p: number, q: number): SymbolId[] {
    const arcs = this.automaton.arcs.filter(({ from, to }) => from === p && to === q);
    const terminals = Array.from({ length: this.chomsky.terminalCount }, (_, terminal) => terminal);
    return terminals.filter((terminal) =>
      arcs.some((arc) => arcReads(arc, terminal) && (arc.reads === 'only' || this.mayWrite(terminal))),
    );
  }

  /**
   * Repeats M ← M + M² until nothing changes. The product is not associative, so a derivation
   * of height h takes h rounds, and no logarithmic number of squarings will do.
   */
  *fill(): Work<this> {
    for (let round = 1; this.rounds === round - 1; round++) {
      for (const [p, midpoints] of this.reach.entries()) {
        for (const r of midpoints) for (const q of this.reach[r]) this.multiply(p, r, q, round);
        yield;
      }
    }
    return this;
  }

  /** Adds M[p, r] ⊗ M[r, q] to M[p, q], from the entries of earlier rounds alone. */
  private multiply(p: number, r: number, q: number, round: number): void {
    const before = this.cells[p][r];
    const after = this.cells[r][q];
    if (!before || !after) return;
    for (const { first, second, lefts } of pairsOf(this.chomsky)) {
      // Two entries that are both older than the last round have been multiplied already.
      if (Math.max(before[first], after[second]) === round - 1) for (const left of lefts) this.add(p, q, left, round);
    }
  }

  private add(p: number, q: number, symbol: SymbolId, round: number): void {
    const cell = (this.cells[p][q] ??= new Uint16Array(this.chomsky.symbolCount).fill(ABSENT));
    if (cell[symbol] === ABSENT) cell[symbol] = this.rounds = round;
  }
}
