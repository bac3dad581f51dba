// Finite sets of words, as the states of one acyclic DFA. No two states accept the same words,
// so what a state reaches is its minimal DFA, and equal sets are equal numbers.
import { enforceLimit } from '../../base/limits.ts';
import { ABSENT, PairTable } from '../../base/pair-table.ts';
import type { SymbolId, Word } from '../../grammar/grammar.ts';

export const NO_WORDS = 0;
export const ONLY_EMPTY = 1;

export class WordSets {
  /** Pairs of a terminal and a state, by state and then by terminal. State s has `starts[s]` up to `starts[s + 1]`. */
  private arcs = new Int32Array(1024);
  private readonly starts = [0, 0, 0];
  private readonly finals = [false, true];
  private readonly byHash = new PairTable();
  private readonly unions = new PairTable();
  private readonly products = new PairTable();
  private readonly intersections = new PairTable();
  /** The pairs of sets that are known to share no word. */
  private readonly commons = new PairTable();

  /** How many arcs all the sets have. */
  get size(): number {
    return this.starts[this.starts.length - 1] / 2;
  }

  isFinal(state: number): boolean {
    return this.finals[state];
  }

  arcsOf(state: number): { terminal: SymbolId; to: number }[] {
    const found = [];
    for (let at = this.starts[state]; at < this.starts[state + 1]; at += 2)
      found.push({ terminal: this.arcs[at], to: this.arcs[at + 1] });
    return found;
  }

  single(word: Word): number {
    let state = ONLY_EMPTY;
    for (let at = word.length - 1; at >= 0; at--) state = this.state(false, [word.charCodeAt(at), state]);
    return state;
  }

  union(a: number, b: number): number {
    if (a > b) return this.union(b, a);
    if (a === NO_WORDS || a === b) return b;
    let result = this.unions.get(a, b);
    if (result !== ABSENT) return result;
    const { starts, arcs } = this;
    const merged: number[] = [];
    for (let i = starts[a], j = starts[b]; i < starts[a + 1] || j < starts[b + 1];) {
      const order = i === starts[a + 1] ? 1 : j === starts[b + 1] ? -1 : arcs[i] - arcs[j];
      merged.push(
        arcs[order <= 0 ? i : j],
        this.union(order <= 0 ? arcs[i + 1] : NO_WORDS, order >= 0 ? arcs[j + 1] : NO_WORDS),
      );
      if (order <= 0) i += 2;
      if (order >= 0) j += 2;
    }
    this.unions.set(a, b, (result = this.state(this.finals[a] || this.finals[b], merged)));
    return result;
  }

  concatenation(a: number, b: number): number {
    if (a === NO_WORDS || b === ONLY_EMPTY) return a;
    if (b === NO_WORDS || a === ONLY_EMPTY) return b;
    let result = this.products.get(a, b);
    if (result !== ABSENT) return result;
    const { starts, arcs } = this;
    const longer: number[] = [];
    for (let at = starts[a]; at < starts[a + 1]; at += 2) longer.push(arcs[at], this.concatenation(arcs[at + 1], b));
    this.products.set(a, b, (result = this.union(this.state(false, longer), this.finals[a] ? b : NO_WORDS)));
    return result;
  }

  intersection(a: number, b: number): number {
    if (a > b) return this.intersection(b, a);
    if (a === NO_WORDS || a === b) return a;
    let result = this.intersections.get(a, b);
    if (result !== ABSENT) return result;
    const others = new Map(this.arcsOf(b).map(({ terminal, to }) => [terminal, to]));
    const shared = this.arcsOf(a).flatMap(({ terminal, to }) => {
      const rest = this.intersection(to, others.get(terminal) ?? NO_WORDS);
      return rest === NO_WORDS ? [] : [terminal, rest];
    });
    const isFinal = this.finals[a] && this.finals[b];
    const plain = isFinal ? ONLY_EMPTY : NO_WORDS;
    this.intersections.set(a, b, (result = shared.length > 0 ? this.state(isFinal, shared) : plain));
    return result;
  }

  /** Some word that is in both sets, or undefined. */
  common(a: number, b: number): Word | undefined {
    if (a === NO_WORDS || b === NO_WORDS || this.commons.get(a, b) !== ABSENT) return undefined;
    if (this.finals[a] && this.finals[b]) return '';
    const others = new Map(this.arcsOf(b).map(({ terminal, to }) => [terminal, to]));
    for (const { terminal, to } of this.arcsOf(a)) {
      const rest = this.common(to, others.get(terminal) ?? NO_WORDS);
      if (rest !== undefined) return String.fromCharCode(terminal) + rest;
    }
    this.commons.set(a, b, 0);
    return undefined;
  }

  /** Some word that is in the first set and not in the second, or undefined. */
  surplus(a: number, b: number): Word | undefined {
    if (this.union(a, b) === b) return undefined;
    if (this.finals[a] && !this.finals[b]) return '';
    const others = new Map(this.arcsOf(b).map(({ terminal, to }) => [terminal, to]));
    for (const { terminal, to } of this.arcsOf(a)) {
      const rest = this.surplus(to, others.get(terminal) ?? NO_WORDS);
      if (rest !== undefined) return String.fromCharCode(terminal) + rest;
    }
    return undefined;
  }

  private state(isFinal: boolean, arcs: readonly number[]): number {
    const { starts } = this;
    let hash = Number(isFinal);
    for (const part of arcs) hash = Math.imul(hash ^ (hash >>> 13), 0x01000193) + part + 1;
    let rival = 0;
    for (let known; (known = this.byHash.get(hash | 0, rival)) !== ABSENT; rival++) {
      const isSame = this.finals[known] === isFinal && starts[known + 1] - starts[known] === arcs.length;
      if (isSame && arcs.every((part, index) => part === this.arcs[starts[known] + index])) return known;
    }
    const start = starts[starts.length - 1];
    if (start + arcs.length > this.arcs.length) {
      const larger = new Int32Array(2 * (start + arcs.length));
      larger.set(this.arcs);
      this.arcs = larger;
    }
    enforceLimit('dfaArcs', (start + arcs.length) / 2);
    for (let index = 0; index < arcs.length; index++) this.arcs[start + index] = arcs[index];
    starts.push(start + arcs.length);
    this.byHash.set(hash | 0, rival, this.finals.length);
    return this.finals.push(isFinal) - 1;
  }
}
