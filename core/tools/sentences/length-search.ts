import type { Work } from '../../base/budget.ts';
import { LimitError } from '../../base/errors.ts';
import { TIME_RAN_OUT, type Reach } from './reach.ts';

/** The longest sentences that a search looks at, however easy they are. */
export const LONGEST_SEARCHED = 64;

/** A search goes length by length, and may be dropped at any pause. So until it ends, it says that time ran out. */
export abstract class LengthSearch implements Reach {
  checkedUpTo = -1;
  inconclusive: string | null = TIME_RAN_OUT;

  *run(longest = LONGEST_SEARCHED): Work<void> {
    try {
      yield* this.search(longest);
      this.inconclusive = null;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.inconclusive = error.message;
    }
  }

  protected abstract search(longest: number): Work<void>;
}
