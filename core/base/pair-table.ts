/** What `get` gives for a pair that has no value. */
export const ABSENT = -1;

const SLOT = 3;

/** A hash table from pairs of 32-bit integers to integers from 0 up. A Map is several times slower and larger. */
export class PairTable {
  /** Each slot is the two keys, then the value. shaders/score.wgsl reads them too. */
  slots = new Int32Array(SLOT * 16).fill(ABSENT);
  mask = 15;
  private size = 0;

  get(first: number, second: number): number {
    return this.slots[this.find(first, second) + 2];
  }

  set(first: number, second: number, value: number): void {
    const { slots } = this;
    const slot = this.find(first, second);
    if (slots[slot + 2] === ABSENT) this.size++;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = value;
    if (2 * this.size > this.mask) this.grow();
  }

  private find(first: number, second: number): number {
    const { slots, mask } = this;
    const hash = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    for (let index = hash ^ (hash >>> 15); ; index++) {
      const slot = (index & mask) * SLOT;
      if (slots[slot + 2] === ABSENT || (slots[slot] === first && slots[slot + 1] === second)) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length).fill(ABSENT);
    this.mask = 4 * this.mask + 3;
    this.size = 0;
    for (let slot = 0; slot < old.length; slot += SLOT)
      if (old[slot + 2] !== ABSENT) this.set(old[slot], old[slot + 1], old[slot + 2]);
  }
}
