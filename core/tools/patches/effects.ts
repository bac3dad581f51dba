import { plural } from '../../base/text.ts';
import type { Patch } from './consequences.ts';

/** What a patch does to the language, in words. */
export function effectsOf(patch: Patch): string[] {
  const { gained, lost, checkedUpTo, inconclusive, ambiguity, onlyAdds, demanded, reserved = [] } = patch;
  const inWords = (names: string[]) => names.join(' ') || 'the empty text';
  const nothing = (claim: string) => {
    const shown = `${claim}, up to ${plural(checkedUpTo, 'token')}`;
    if (checkedUpTo < 0) return `${claim}? Inconclusive`;
    return inconclusive ? `${shown}. Inconclusive beyond that` : shown;
  };
  const kept = onlyAdds ? 'Loses nothing' : nothing('Loses nothing');
  return [
    ...(gained || lost
      ? [gained ? `Gains: ${inWords(gained)}` : nothing('Gains nothing'), lost ? `Loses: ${inWords(lost)}` : kept]
      : [nothing('The same sentences')]),
    ...(demanded ? ['The examples call for that loss'] : []),
    ...(reserved.length > 0 ? [`Reserves: ${reserved.join(' ')}`] : []),
    ...(ambiguity ? [`Makes this ambiguous: ${inWords(ambiguity)}`] : []),
  ];
}
