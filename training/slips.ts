// One wrong keystroke, anywhere in a valid text.
import type { TextEdit } from '../core/base/text.ts';
import type { Random } from '../core/base/random.ts';

export type SlipKind = 'lost' | 'doubled' | 'swapped' | 'stray' | 'wrong' | 'indent' | 'cut';

const MARKS = '()[]{}<>.,;:\'"=+-*/ ';

export function slipIn(text: string, kind: SlipKind, random: Random): TextEdit {
  const at = kind === 'indent' ? random.pick(indentsIn(text)) : placeIn(text, random);
  switch (kind) {
    case 'lost':
      return { from: at, to: at + 1, insert: '' };
    case 'doubled':
      return { from: at, to: at, insert: text[at] };
    case 'swapped':
      return { from: at, to: at + 2, insert: text[at + 1] + text[at] };
    case 'stray':
      return { from: at, to: at, insert: random.pick(MARKS) };
    case 'wrong':
      return { from: at, to: at + 1, insert: random.pick(MARKS) };
    case 'indent':
      return text[at] === ' ' && random.chance(0.5)
        ? { from: at, to: at + 1, insert: '' }
        : { from: at, to: at, insert: ' ' };
    case 'cut':
      return { from: at, to: text.length, insert: '' };
  }
}

/** Where each line that is not blank begins. */
function indentsIn(text: string): number[] {
  return Array.from(text.matchAll(/^ *\S/gm), ({ index }) => index);
}

/** Editors write the indentation, so a finger slips elsewhere. */
function placeIn(text: string, random: Random): number {
  for (;;) {
    const at = random.below(text.length - 1);
    if (text.slice(text.lastIndexOf('\n', at) + 1, at + 1).trim() !== '') return at;
  }
}
