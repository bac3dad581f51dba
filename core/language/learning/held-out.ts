// How well a learned model does on slips that it has not seen.
import { plural } from '../../base/text.ts';

/** The shares are of the slips, but the last is of those that were sure. */
export interface HeldOut {
  slips: number;
  restored: number;
  sure: number;
  sureRight: number;
}

export function heldOutInWords({ slips, restored, sure, sureRight }: HeldOut): string {
  const percent = (share: number) => `${Math.round(100 * share)}%`;
  const trust =
    sure > 0 ? `It is sure of ${percent(sure)}, and right in ${percent(sureRight)} of those.` : 'It is sure of none.';
  return `Of ${plural(slips, 'slip')} in files that were held out, it restores ${percent(restored)}. ${trust}`;
}
