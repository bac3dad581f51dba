// How often each n-gram of symbols occurs, in an open hash table.
// A slot has the n-gram's hash, its count, and how many different symbols follow it.
import { EMPTY, Grams } from './grams.ts';
import { SOURCE } from '../tuning.ts';
import { ORDER } from './symbols.ts';

const FIELDS = 3;

export class GramCounts {
  private table = new Int32Array(FIELDS);
  private mask = 0;
  private size = 0;

  add(symbols: Uint16Array): void {
    this.makeRoom(2 * this.size + ORDER * symbols.length + 2);
    const { table } = this;
    const place = new Grams();
    // By length, the slots of the n-grams that end at the symbol before. They are the contexts of those that end here.
    const contexts = new Int32Array(ORDER + 1).fill(this.claim(EMPTY));
    for (let at = 0; at < symbols.length; at++) {
      place.read(symbols[at]);
      let context = contexts[0];
      table[context + 1]++;
      for (let length = 1; length <= Math.min(ORDER, at + 1); length++) {
        const slot = this.claim(place.grams[length]);
        if (table[slot + 1]++ === 0) table[context + 2]++;
        context = contexts[length];
        contexts[length] = slot;
      }
      place.advance();
    }
  }

  /** Takes the n-grams that end between two indices out of the counts, or with 1 puts them back. */
  recount(symbols: Uint16Array, start: number, end: number, times: 1 | -1): void {
    const { table } = this;
    const place = new Grams();
    place.moveTo(symbols, start);
    for (let at = start; at < Math.min(end, symbols.length); at++) {
      place.read(symbols[at]);
      for (let length = 1; length <= ORDER; length++) {
        const slot = this.slotOf(place.grams[length]);
        if (table[slot] !== 0) table[slot + 1] += times;
      }
      place.advance();
    }
  }

  /** Where an n-gram is, or would go. */
  slotOf(hash: number): number {
    const { table, mask } = this;
    let index = hash & mask;
    while (table[FIELDS * index] !== hash && table[FIELDS * index] !== 0) index = (index + 1) & mask;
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
  const escape = SOURCE.escape * followers + 1;
  return (count + escape * shorter) / (total + escape);
}
