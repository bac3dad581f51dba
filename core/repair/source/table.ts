// A learned model of symbols, in back-off form. Its bytes are its file, so it takes no time to load.
// It is an open hash table. A slot has four bytes: two of the n-gram's hash, the chance of its last symbol after the
// others, and the weight by which a symbol that it does not know falls back. Both are in steps of a logarithm.
import { blended, GramCounts } from './counts.ts';
import { Grams } from './grams.ts';
import { ORDER } from './symbols.ts';

export const SLOT_BYTES = 4;
const STEPS_PER_NAT = 16;
const FULLEST = 0.7;
const CHANCES = Float64Array.from({ length: 256 }, (_, steps) => Math.exp(-steps / STEPS_PER_NAT));
const ABSENT = -1;
/** The chance of a symbol of which nothing is known. */
export const UNIFORM = 1 / 128;

export class GramTable {
  private readonly mask: number;

  /** The number of slots is a power of two. */
  constructor(readonly bytes: Uint8Array) {
    this.mask = bytes.length / SLOT_BYTES - 1;
  }

  /** Throws unless it is the base 64 of a table. One with no free slot would never end a search. */
  static fromText(text: string): GramTable {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    const table = new GramTable(bytes);
    const hasFreeSlot = bytes.some((_, at) => at % SLOT_BYTES === 0 && table.markAt(at / SLOT_BYTES) === 0);
    if (!Number.isInteger(Math.log2(table.mask + 1)) || table.mask < 0 || !hasFreeSlot)
      throw new RangeError('No table');
    return table;
  }

  toText(): string {
    return btoa(Array.from(this.bytes, (byte) => String.fromCharCode(byte)).join(''));
  }

  /** Of the symbol that was read last, by n-grams of at most so many symbols. */
  chanceOf({ grams, contexts }: Grams, order = ORDER): number {
    let chance = CHANCES[CHANCES.length - 1];
    let length = 1;
    for (; length <= order; length++) {
      const slot = this.find(grams[length]);
      if (slot === ABSENT) break;
      chance = CHANCES[this.bytes[slot + 2]];
    }
    for (length = Math.max(length - 1, 1); length < order; length++) {
      const slot = this.find(contexts[length]);
      if (slot === ABSENT) break;
      chance *= CHANCES[this.bytes[slot + 3]];
    }
    return chance;
  }

  /** Keeps the commonest n-grams of the texts, in at most so many slots. */
  static learn(texts: readonly Uint16Array[], mostSlots: number): GramTable {
    const counts = new GramCounts();
    for (const symbols of texts) counts.add(symbols);
    const grams = commonestIn(texts, counts, FULLEST * mostSlots);
    const slots = 2 ** Math.ceil(Math.log2((grams.size + 1) / FULLEST));
    const table = new GramTable(new Uint8Array(SLOT_BYTES * Math.min(slots, mostSlots)));
    for (const [hash, { chance, kept, keptBefore }] of grams)
      table.put(hash, chance, Math.min((1 - kept) / (1 - keptBefore), 1));
    return table;
  }

  private find(hash: number): number {
    const mark = markOf(hash);
    for (let index = hash & this.mask; ; index = (index + 1) & this.mask) {
      const found = this.markAt(index);
      if (found === 0) return ABSENT;
      if (found === mark) return SLOT_BYTES * index;
    }
  }

  private markAt(index: number): number {
    return this.bytes[SLOT_BYTES * index] | (this.bytes[SLOT_BYTES * index + 1] << 8);
  }

  private put(hash: number, chance: number, backOff: number): void {
    const stepsOf = (share: number) => Math.min(Math.round(-STEPS_PER_NAT * Math.log(share)), CHANCES.length - 1);
    let index = hash & this.mask;
    while (this.markAt(index) !== 0) index = (index + 1) & this.mask;
    const mark = markOf(hash);
    this.bytes.set([mark & 0xff, mark >> 8, stepsOf(chance), stepsOf(backOff)], SLOT_BYTES * index);
  }
}

/** Two bytes of a hash that its slot does not tell. They are never 0. */
function markOf(hash: number): number {
  return Math.imul(hash, 0x85ebca6b) >>> 16 || 1;
}

interface Gram {
  chance: number;
  /** The total chance of the symbols that are kept after it, and of the same symbols by the shorter context. */
  kept: number;
  keptBefore: number;
}

/** By hash. An n-gram is no commoner than its parts, so those are kept with it. */
function commonestIn(texts: readonly Uint16Array[], counts: GramCounts, most: number): Map<number, Gram> {
  // What occurs once says little, and may be a secret.
  const least = Math.max(counts.leastCountAmong(most), 2);
  const kept = new Map<number, Gram>();
  const place = new Grams();
  for (const symbols of texts)
    for (let at = 0; at < symbols.length; at++) {
      place.read(symbols[at]);
      let shorter = UNIFORM;
      for (let length = 1; length <= Math.min(ORDER, at + 1); length++) {
        const hash = place.grams[length];
        const count = counts.countAt(counts.slotOf(hash));
        if (count < least) break;
        let gram = kept.get(hash);
        if (!gram) {
          const context = place.contexts[length - 1];
          gram = { chance: chanceAfter(counts, context, count, shorter), kept: 0, keptBefore: 0 };
          kept.set(hash, gram);
          const before = kept.get(context);
          if (before) {
            before.kept += gram.chance;
            before.keptBefore += shorter;
          }
        }
        shorter = gram.chance;
      }
      place.advance();
    }
  return kept;
}

function chanceAfter(counts: GramCounts, context: number, count: number, shorter: number): number {
  const slot = counts.slotOf(context);
  return blended(count, counts.countAt(slot), counts.followersAt(slot), shorter);
}
