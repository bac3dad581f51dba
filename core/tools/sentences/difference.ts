// What one grammar has that another lacks. Terminals are the same if their names are.
import { WordSets } from '../../engine/counting/word-sets.ts';
import type { Work } from '../../base/budget.ts';
import { getOrAdd } from '../../base/collections.ts';
import { LimitError } from '../../base/errors.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { LONGEST_SEARCHED, Slices, treeForm } from './slices.ts';

export interface Difference {
  /** A shortest sentence that is in just one of the two, as the names of its terminals. */
  witness: string[] | null;
  /** A shortest sentence that only the second grammar has (`gained`), and one that only the first has (`lost`). */
  gained: string[] | null;
  lost: string[] | null;
  /** All sentences of up to this many tokens were compared. */
  checkedUpTo: number;
}

/** `result` may be read at any time. */
export class Comparison {
  readonly result: Difference = { witness: null, gained: null, lost: null, checkedUpTo: -1 };

  constructor(private readonly grammars: readonly [before: Grammar, after: Grammar]) {}

  *run(longest = LONGEST_SEARCHED): Work<void> {
    const { result } = this;
    const sets = new WordSets();
    const letters = new Map<string, number>();
    const [before, after] = this.grammars.map(
      (grammar) =>
        new Slices(treeForm(grammar), sets, (terminal) =>
          getOrAdd(letters, grammar.terminals[terminal].name, () => letters.size),
        ),
    );
    const surplus = (a: number, b: number) =>
      sets
        .surplus(a, b)
        ?.split('')
        .map((letter) => [...letters.keys()][letter.charCodeAt(0)]) ?? null;
    try {
      for (let length = 0; length <= longest && !(result.gained && result.lost); result.checkedUpTo = length++) {
        const old = yield* before.grow(length);
        const fresh = yield* after.grow(length);
        result.gained ??= surplus(fresh, old);
        result.lost ??= surplus(old, fresh);
        result.witness ??= result.gained ?? result.lost;
      }
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }
}
