import { FORBIDDEN, type Lattice } from '../../automata/lattice.ts';

export const LARGEST_BYTE = 255;

/**
 * How a weight is fitted into a byte: less `base` for each edit, shifted right, and capped.
 * Any scale gives the same words. The less it rounds away, the fewer entries the decoder opens.
 */
export interface Scale {
  base: number;
  shift: number;
}

/** The likeliest repairs of up to this many edits weigh about what as many average arcs do. Longer ones weigh less. */
const AVERAGE_EDITS = 3;

export function scaleOf({ insert, substitute, remove, radius }: Lattice): Scale {
  let [base, sum, count] = [FORBIDDEN, 0, 0];
  for (const table of [insert, substitute, remove]) {
    for (let arc = table.length - 1; arc >= 0; arc--) {
      const weight = table[arc];
      if (weight === FORBIDDEN) continue;
      base = Math.min(base, weight);
      sum += weight;
      count++;
    }
  }
  const range = count === 0 ? 0 : (sum / count - base) * Math.sqrt(AVERAGE_EDITS * radius);
  return { base, shift: Math.max(0, Math.ceil(Math.log2(range / LARGEST_BYTE))) };
}
