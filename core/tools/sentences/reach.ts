import { plural } from '../../base/text.ts';

export const TIME_RAN_OUT = 'Time ran out';

export const OVERLAP_CAVEAT =
  'What two context-free languages share need not be context-free, and whether it is empty is undecidable. So this says nothing of longer sentences';

/** How far a search of sentences got. */
export interface Reach {
  /** Every sentence of up to this many tokens was looked at. It is -1 if none was. */
  checkedUpTo: number;
  /** Why the search stopped short of the length that was asked for. It is null if it did not. */
  inconclusive: string | null;
}

/** What a search that found nothing can say. `claim` is given a length, as in "9 tokens". */
export function findingOf({ checkedUpTo, inconclusive }: Reach, claim: (length: string) => string): string {
  const shown = claim(plural(checkedUpTo, 'token'));
  if (inconclusive === null) return shown;
  return `Inconclusive. ${inconclusive}. ${checkedUpTo < 0 ? 'No sentence was looked at' : `${shown}, and longer ones were not looked at`}`;
}
