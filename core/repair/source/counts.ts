// How often each n-gram of symbols occurs, in an open hash table.
// A slot has the n-gram's hash, its count, and how many different symbols follow it.
import { EMPTY, longer, ORDER } from './symbols.ts';

const FIELDS = 3;

export class GramCounts {
  private table = new Int32Array(FIELDS);
  private mask = 0;
  private size = 0;

  add(symbols: Uint8Array): void {
    this.makeRoom(2 * this.size + ORDER * symbols.length + 2);
    const { table } = this;
    // By length, the slots of the n-grams that end at the symbol before. They are the contexts of those that end here.
    const contexts = new Int32Array(ORDER + 1).fill(this.claim(EMPTY));
    for (let at = 0; at < symbols.length; at++) {
      let context = contexts[0];
      let hash = EMPTY;
      table[context + 1]++;
      for (let length = 1; length <= Math.min(ORDER, at + 1); length++) {
        hash = longer(hash, symbols[at + 1 - length]);
        const slot = this.claim(hash);
        if (table[slot + 1]++ === 0) table[context + 2]++;
        context = contexts[length];
        contexts[length] = slot;
      }
    }
  }

  /** Where an n-gram is, or would go. */
  slotOf(hash: number): number {
    let index = hash & this.mask;
    while (this.table[FIELDS * index] !== hash && this.table[FIELDS * index] !== 0) index = (index + 1) & this.mask;
    return FIELDS * index;
  }

  countAt(slot: number): number {
    return this.table[slot + 1];
  }

  followersAt(slot: number): number {
    return this.table[slot + 2];
  }

  /** The least count that no more than so many n-grams reach. */
  leastCountAmong(most: number): number {
    const counts = Int32Array.from({ length: this.mask + 1 }, (_, index) => this.countAt(FIELDS * index)).sort();
    return (counts.at(-Math.floor(most) - 1) ?? 0) + 1;
  }

  private claim(hash: number): number {
    const slot = this.slotOf(hash);
    if (this.table[slot] === 0) this.size++;
    this.table[slot] = hash;
    return slot;
  }

  private makeRoom(grams: number): void {
    if (grams <= this.mask) return;
    const old = this.table;
    this.mask = 2 ** Math.ceil(Math.log2(grams + 1)) - 1;
    this.table = new Int32Array(FIELDS * (this.mask + 1));
    for (let slot = 0; slot < old.length; slot += FIELDS)
      if (old[slot] !== 0) this.table.set(old.subarray(slot, slot + FIELDS), this.slotOf(old[slot]));
  }
}

/** Blends a context's own counts with the chance by the shorter context, as Witten and Bell do. */
export function blended(count: number, total: number, followers: number, shorter: number): number {
  return (count + (followers + 1) * shorter) / (total + followers + 1);
}
