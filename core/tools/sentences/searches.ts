// The bounded searches that the window runs. Each runs once per grammar, and resumes after a cancellation.
import { shared, type Work } from '../../base/budget.ts';
import { cachedPer } from '../../base/collections.ts';
import { LimitError } from '../../base/errors.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { AmbiguitySearch } from './ambiguity.ts';
import { LengthCounts } from './length-counts.ts';

const SEARCH_MS = 1_500;
const LONGEST_PLOTTED = 24;

/** Runs work until it has used `milliseconds`, not counting its pauses, or has hit a limit. */
export function* bounded(work: Work<unknown>, milliseconds = SEARCH_MS): Work<void> {
  try {
    for (let start = performance.now(); !work.next().done; start = performance.now()) {
      if ((milliseconds -= performance.now() - start) <= 0) return;
      yield;
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}

export const ambiguityOf = cachedPer((grammar: Grammar) =>
  shared(function* () {
    const search = new AmbiguitySearch(grammar);
    yield* bounded(search.run());
    return search;
  }),
);

export const talliesOf = cachedPer((grammar: Grammar) =>
  shared(function* () {
    const lengthCounts = new LengthCounts(grammar);
    yield* bounded(lengthCounts.run(LONGEST_PLOTTED));
    return lengthCounts.tallies;
  }),
);
