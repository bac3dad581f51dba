import { plural } from '../../base/text.ts';
import type { Patch } from './suggest.ts';

/** What a patch does to the language, in words. */
export function effectsOf({ gained, lost, checkedUpTo, inconclusive, ambiguity }: Patch): string[] {
  const inWords = (names: string[]) => names.join(' ') || 'the empty text';
  const nothing = (claim: string) => {
    const shown = `${claim}, up to ${plural(checkedUpTo, 'token')}`;
    if (checkedUpTo < 0) return `${claim}? Inconclusive`;
    return inconclusive ? `${shown}. Inconclusive beyond that` : shown;
  };
  return [
    ...(gained || lost
      ? [
          gained ? `Gains: ${inWords(gained)}` : nothing('Gains nothing'),
          lost ? `Loses: ${inWords(lost)}` : nothing('Loses nothing'),
        ]
      : [nothing('The same sentences')]),
    ...(ambiguity ? [`Makes this ambiguous: ${inWords(ambiguity)}`] : []),
  ];
}
