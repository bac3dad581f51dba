// Which alternatives a corpus uses: a mark in the gutter for each line, and a dotted line under those that it does not.
import type { EditorState, StateEffect } from '@codemirror/state';
import type { Span } from '../../core/protocol/index.ts';
import { Mark, MarkedGutter } from './gutter-marks.ts';
import { Layer, marking } from './layers.ts';

const ALL = new Mark('●', 'all', 'The corpus uses every alternative of this line');
const SOME = new Mark('◐', 'some', 'The corpus uses some alternatives of this line');
const NONE = new Mark('○', 'none', 'The corpus uses no alternative of this line');
const marks = new MarkedGutter('coverage');
const unused = new Layer();

export const coverageGutter = [marks.extension, unused.field];

export function setCoverage(
  { doc }: EditorState,
  alternatives: readonly (Span & { isUsed: boolean })[],
): StateEffect<unknown>[] {
  const spans = alternatives.map(({ from, isUsed }) => ({ from, holds: isUsed }));
  const idle = alternatives.filter(({ isUsed }) => !isUsed);
  return [
    marks.set(doc, spans, (all) => (all.every(Boolean) ? ALL : all.some(Boolean) ? SOME : NONE)),
    unused.set(marking('unused-alternative', idle, 'No text of the corpus uses this')),
  ];
}
