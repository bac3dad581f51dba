import type { Budget } from '../../base/budget.ts';
import { NearmissError } from '../../base/errors.ts';
import type { WeightedWord } from '../decoding/decoded.ts';
import { grammarTablesOf } from './grammar-tables.ts';
import { ngramTablesOf, NO_NGRAM } from './ngram-tables.ts';
import { DeviceError, TooLargeError, type Gpu, type GpuAnswer } from './search.ts';
import { compactForm } from '../../grammar/compact.ts';
import type { Word } from '../../grammar/grammar.ts';
import { takeWords, type Answerer, type Engine, type Query, type Search } from '../engine.ts';

/** A long list is asked for in growing parts, so that a search that is stopped has the lightest words to show. */
const FIRST_PART = 1_024;
const PART_GROWTH = 8;
const LARGEST_PART = FIRST_PART * PART_GROWTH ** 4;

/** The engine of the `gpu` backend. It takes any adapter, and never falls back to the CPU. */
export function gpuEngine(gpu: Gpu | undefined): Engine {
  const present = async () => {
    const adapter = await gpu?.adapter();
    if (!gpu || !adapter)
      throw new NearmissError('The gpu backend is not available: WebGPU found no adapter. Use auto, cpu or reference');
    return { gpu, answerer: { backend: 'gpu', adapter: adapter.name } as const };
  };
  return {
    identify: async () => (await present()).answerer,
    async search(query, budget) {
      const { gpu, answerer } = await budget.exemptWait(present);
      const attempt = async () => {
        await budget.exemptWait(() => gpu.prepare());
        return searchOnGpu(gpu, answerer, query, budget);
      };
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof DeviceError)) throw error;
        return { ...(await attempt()), note: `${error.message}. The search was repeated.` };
      }
    },
  };
}

/** Throws a `TooLargeError` if not even the first part fits. If a later one does not, it says so in its note. */
export async function searchOnGpu(
  gpu: Gpu,
  answerer: Answerer,
  query: Query,
  budget: Budget,
  signal?: AbortSignal,
): Promise<Search> {
  const { lattice, count } = query;
  const tables = budget.exempt(() => ({
    grammar: grammarTablesOf(compactForm(query.grammar)),
    ngram: query.ngram ? ngramTablesOf(query.ngram) : NO_NGRAM,
  }));
  const search: Search = { answerer, distance: null, words: [], exhaustive: false };
  const seen = new Set<Word>();
  for (let part = FIRST_PART; part <= LARGEST_PART; part *= PART_GROWTH) {
    // Asking for one extra word shows whether the list is exhaustive.
    const wanted = count > part ? part : count && count + 1;
    let answer: GpuAnswer | undefined;
    try {
      answer = await budget.wait('gpu', (stop) => gpu.search({ ...tables, lattice, count: wanted }, stop), signal);
    } catch (error) {
      if (!(error instanceof TooLargeError) || part === FIRST_PART) throw error;
      search.note = `${error.message}.`;
    }
    if (!answer) break;
    search.distance = answer.distance;
    // Words of equal weight may come in another order than before.
    const fresh = answer.words.filter(({ word }) => !seen.has(word));
    for (const { word } of fresh) seen.add(word);
    const taken = await takeWords(listed(fresh), { ...query, count: count - search.words.length }, budget);
    search.words = search.words.concat(taken.words);
    search.exhaustive = taken.exhaustive && answer.words.length < wanted;
    if (answer.words.length < wanted || !taken.exhaustive) break;
  }
  return search;
}

function* listed(words: readonly WeightedWord[]): Generator<WeightedWord, 'exhausted'> {
  yield* words;
  return 'exhausted';
}
