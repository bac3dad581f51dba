/** SplitMix64, so that a seed gives the same sample everywhere. */
export function randomBits(seed: number): () => bigint {
  let state = BigInt(seed);
  const mix = (value: bigint, shift: bigint, factor: bigint) => BigInt.asUintN(64, (value ^ (value >> shift)) * factor);
  return () => {
    state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n);
    return mix(mix(mix(state, 30n, 0xbf58476d1ce4e5b9n), 27n, 0x94d049bb133111ebn), 31n, 1n);
  };
}

/** Gives whole numbers from 0 up to a limit, which is left out. */
export function randomBelow(seed: number): (limit: number) => number {
  const next = randomBits(seed);
  return (limit) => (limit > 0 ? Number(next() % BigInt(limit)) : 0);
}

/**
 * The first `count` numbers of a uniform shuffle of 0 to `size`. Only swapped places are stored, so `size` may be huge.
 */
export function sampleIndices(size: bigint, count: number, seed: number): bigint[] {
  const next = randomBits(seed);
  const swapped = new Map<bigint, bigint>();
  const sample: bigint[] = [];
  for (let place = 0n; place < size && place < count; place++) {
    // Drawing 64 extra bits makes the modulo bias negligible.
    let bits = next();
    for (let rest = size; rest > 0n; rest >>= 64n) bits = (bits << 64n) | next();
    const other = place + (bits % (size - place));
    sample.push(swapped.get(other) ?? other);
    swapped.set(other, swapped.get(place) ?? place);
  }
  return sample;
}
