// Each region of a file is judged by itself first. This judges them together.
import type { TextEdit } from '../../base/text.ts';
import { differencesOf } from '../differences.ts';
import type { Sureness } from './sureness.ts';

export interface JudgedRegion {
  sureness: Sureness;
  doubts: string[];
  /** Of the input: its first repair, or else the lines that were hidden to get past it. */
  edits: readonly TextEdit[];
}

/** About four lines. A text with a broken place more often than that is in another language, or is no code at all. */
const CHARACTERS_PER_SLIP = 120;

/** `read` is as much of the text as was checked. */
export function surenessInCompany(read: string, regions: readonly JudgedRegion[]): Sureness[] {
  const differences = regions.map(({ edits }) => differencesOf(read, edits));
  const places = differences.reduce((sum, own) => sum + Math.max(own.length, 1), 0);
  const isForeign = regions.length > 1 && places * CHARACTERS_PER_SLIP > read.length;
  const isInDoubt = regions.some(({ doubts }) => doubts.length > 0);
  return regions.map(({ sureness }) => {
    if (!sureness.sure) return sureness;
    if (isInDoubt) return { sure: false, caution: 'another part of the text is in doubt' };
    if (isForeign) return { sure: false, caution: 'much of the text is not in this language' };
    return sureness;
  });
}
