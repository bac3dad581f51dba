import { cachedPer } from '../../base/collections.ts';
import type { Ngram } from '../decoding/decoded.ts';
import { TooLargeError } from './search.ts';
import { Struct } from './source.ts';

const NGRAM = new Struct('Ngram');
/** The kernel remembers eight tokens. */
const HIGHEST_ORDER = 9;

export const NO_NGRAM = new Uint32Array(NGRAM.size + 1);

/** A model's own hash tables, one after the other, as score.wgsl reads them. */
export const ngramTablesOf = cachedPer(({ order, discount, longer, counts, totals, kinds }: Ngram): Uint32Array => {
  if (order > HIGHEST_ORDER) throw new TooLargeError(`The GPU takes n-grams of up to ${HIGHEST_ORDER} tokens`);
  const contexts = longer.slots.length + counts.slots.length;
  const words = new Uint32Array(NGRAM.size + contexts + 2 * totals.length);
  words.set(
    NGRAM.pack({
      order,
      discount: new Uint32Array(Float32Array.of(discount).buffer)[0],
      longer: 0,
      longerMask: longer.mask,
      counts: longer.slots.length,
      countsMask: counts.mask,
      contexts,
    }),
  );
  const data = words.subarray(NGRAM.size);
  data.set(longer.slots);
  data.set(counts.slots, longer.slots.length);
  totals.forEach((total, context) => data.set([total, kinds[context]], contexts + 2 * context));
  return words;
});
