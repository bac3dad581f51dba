import { weightRange, type Lattice } from '../lattice.ts';

export const LARGEST_BYTE = 255;

/**
 * How a weight is fitted into a byte: less `base` for each edit, shifted right, and capped.
 * Any scale gives the same words. The less it rounds away, the fewer entries the decoder opens.
 */
export interface Scale {
  base: number;
  shift: number;
}

/** Up to this many edits, each edit of a likely repair weighs about the average. In longer repairs they weigh less. */
const AVERAGE_EDITS = 3;

export function scaleOf(lattice: Lattice): Scale {
  const { least, spread } = weightRange(lattice);
  const range = spread * Math.sqrt(AVERAGE_EDITS * lattice.radius);
  return { base: least, shift: Math.max(0, Math.ceil(Math.log2(range / LARGEST_BYTE))) };
}
