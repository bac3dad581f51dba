// The questions that can be asked of a compiled grammar as a whole.
import { Budget } from '../base/budget.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Word } from '../grammar/grammar.ts';
import type { Compiled } from '../language/compile.ts';
import { checkCount } from '../language/options.ts';
import { LengthCounts, type Tally } from './length-counts.ts';
import { searchBudget, type SearchOptions } from './check.ts';
import { Comparison, type Difference } from './difference.ts';
import { listShortest, sampleWords, sentenceOf, type SampleOptions, type Sentence } from './sentences.ts';
import { LONGEST_SEARCHED } from './slices.ts';
import { convert, type Converted, type Target } from './writing.ts';

export interface Design {
  /** Counts the sentences and the trees that have exactly so many tokens. */
  count(length: number, options?: { signal?: AbortSignal }): Promise<Tally>;
  /** Gives random sentences, or with `shortest` the first by length. */
  sample(options?: SampleOptions & { shortest?: boolean; signal?: AbortSignal }): Promise<Sentence[]>;
  /** Writes the grammar in the native notation, in the plain one, or in Chomsky normal form. */
  convert(target: Target): Converted;
}

export function designOf({ grammar }: Compiled): Design {
  return {
    async count(length, { signal } = {}) {
      checkCount('length', length ?? NaN, 0);
      enforceLimit('countedLength', length);
      return (await new Budget(Infinity, signal).finish('count', new LengthCounts(grammar).run(length)))[length];
    },
    async sample({ shortest, signal, ...options } = {}) {
      const { count = 10, longest, seed } = options;
      for (const [name, value] of Object.entries({ count, longest, seed })) checkCount(name, value, 0);
      enforceLimit('tokens', longest ?? 0);
      enforceLimit('samples', count);
      const [budget, listed] = [new Budget(Infinity, signal), new Set<Word>()];
      if (shortest)
        await budget.finish(
          'sample',
          listShortest(grammar, count, Math.min(longest ?? Infinity, LONGEST_SEARCHED), listed),
        );
      const words = shortest ? [...listed] : await budget.finish('sample', sampleWords(grammar, options));
      return words.map((word) => sentenceOf(grammar, word));
    },
    convert: (target) => convert(grammar, target),
  };
}

export async function compare(before: Compiled, after: Compiled, options: SearchOptions): Promise<Difference> {
  const comparison = new Comparison([before.grammar, after.grammar]);
  await searchBudget(options).run('diff', comparison.run(options.length));
  return comparison.result;
}
