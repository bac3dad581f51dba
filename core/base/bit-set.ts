/** A set of small whole numbers, 32 to an element. */
export type BitSet = Uint32Array;

export function emptyBits(size: number): BitSet {
  return new Uint32Array((size + 31) >>> 5);
}

export function hasBit(set: BitSet, member: number): boolean {
  return (set[member >>> 5] & (1 << member)) !== 0;
}

export function addBit(set: BitSet, member: number): void {
  set[member >>> 5] |= 1 << member;
}

export function addBits(set: BitSet, members: BitSet): void {
  for (let index = 0; index < members.length; index++) set[index] |= members[index];
}

export function membersOf(set: BitSet): number[] {
  const members: number[] = [];
  set.forEach((bits, index) => {
    for (; bits !== 0; bits &= bits - 1) members.push(32 * index + 31 - Math.clz32(bits & -bits));
  });
  return members;
}
