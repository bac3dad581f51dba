import { plural } from '../../base/text.ts';
import type { Patch } from './suggest.ts';

/** What a patch does to the language, in words. */
export function effectsOf({ gained, lost, checkedUpTo, ambiguity }: Patch): string[] {
  const inWords = (names: string[]) => names.join(' ') || 'the empty text';
  const reach = `up to ${plural(Math.max(checkedUpTo, 0), 'token')}`;
  return [
    ...(gained || lost
      ? [
          gained ? `Gains: ${inWords(gained)}` : `Gains nothing, ${reach}`,
          lost ? `Loses: ${inWords(lost)}` : `Loses nothing, ${reach}`,
        ]
      : [`The same sentences, ${reach}`]),
    ...(ambiguity ? [`Makes this ambiguous: ${inWords(ambiguity)}`] : []),
  ];
}
