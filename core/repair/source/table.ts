// A learned model of characters, in back-off form. Its bytes are its file, so it takes no time to load.
// It is an open hash table. A slot has four bytes: two of the n-gram's hash, the chance of its last symbol after the
// others, and the weight by which a symbol that it does not know falls back. Both are in steps of a logarithm.
import { blended, GramCounts } from './counts.ts';
import { EMPTY, longer, ORDER, SYMBOL_COUNT, symbolsOf } from './symbols.ts';

export const SLOT_BYTES = 4;
const STEPS_PER_NAT = 16;
const FULLEST = 0.7;
const CHANCES = Float64Array.from({ length: 256 }, (_, steps) => Math.exp(-steps / STEPS_PER_NAT));
const ABSENT = -1;

export class CharacterTable {
  private readonly mask: number;

  /** The number of slots is a power of two. */
  constructor(readonly bytes: Uint8Array) {
    this.mask = bytes.length / SLOT_BYTES - 1;
  }

  /** The chance of a symbol. By length, `grams` has the hashes of the n-grams that end in it, and `contexts` of those before it. */
  chanceOf(grams: Int32Array, contexts: Int32Array): number {
    let chance = CHANCES[CHANCES.length - 1];
    let length = 1;
    for (; length <= ORDER; length++) {
      const slot = this.find(grams[length]);
      if (slot === ABSENT) break;
      chance = CHANCES[this.bytes[slot + 2]];
    }
    for (length = Math.max(length - 1, 1); length < ORDER; length++) {
      const slot = this.find(contexts[length]);
      if (slot === ABSENT) break;
      chance *= CHANCES[this.bytes[slot + 3]];
    }
    return chance;
  }

  /** Keeps the commonest n-grams of the texts, in at most so many slots. */
  static learn(texts: readonly string[], mostSlots: number): CharacterTable {
    const learned = texts.map((text) => symbolsOf(`\n${text}\n`).symbols);
    const counts = new GramCounts();
    for (const symbols of learned) counts.add(symbols);
    const grams = commonestIn(learned, counts, FULLEST * mostSlots);
    const slots = 2 ** Math.ceil(Math.log2((grams.size + 1) / FULLEST));
    const table = new CharacterTable(new Uint8Array(SLOT_BYTES * Math.min(slots, mostSlots)));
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
function commonestIn(texts: readonly Uint8Array[], counts: GramCounts, most: number): Map<number, Gram> {
  const least = counts.leastCountAmong(most);
  const grams = new Map<number, Gram>();
  for (const symbols of texts)
    for (let at = 0; at < symbols.length; at++) {
      let hash = EMPTY;
      let context = EMPTY;
      let shorter = 1 / SYMBOL_COUNT;
      for (let length = 1; length <= Math.min(ORDER, at + 1); length++) {
        if (length > 1) context = longer(context, symbols[at + 1 - length]);
        hash = longer(hash, symbols[at + 1 - length]);
        const count = counts.countAt(counts.slotOf(hash));
        if (count < least) break;
        const chance = grams.get(hash)?.chance ?? chanceAfter(counts, context, count, shorter);
        const before = grams.has(hash) ? undefined : grams.get(context);
        if (before) {
          before.kept += chance;
          before.keptBefore += shorter;
        }
        if (!grams.has(hash)) grams.set(hash, { chance, kept: 0, keptBefore: 0 });
        shorter = chance;
      }
    }
  return grams;
}

function chanceAfter(counts: GramCounts, context: number, count: number, shorter: number): number {
  const slot = counts.slotOf(context);
  return blended(count, counts.countAt(slot), counts.followersAt(slot), shorter);
}
