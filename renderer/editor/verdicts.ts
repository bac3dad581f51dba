// A mark in the gutter beside each example that is a test.
import type { EditorState, StateEffect } from '@codemirror/state';
import type { Verdict } from '../../core/protocol/index.ts';
import { Mark, MarkedGutter } from './gutter-marks.ts';

const PASSED = new Mark('✓', 'passed', 'This example passes');
const FAILED = new Mark('✗', 'failed', 'This example fails');
const marks = new MarkedGutter('verdicts');

export const verdictGutter = marks.extension;

/** A line with several examples passes if they all do. */
export function setVerdicts({ doc }: EditorState, verdicts: readonly Verdict[]): StateEffect<unknown> {
  const spans = verdicts.map(({ from, passed }) => ({ from, holds: passed }));
  return marks.set(doc, spans, (all) => (all.every(Boolean) ? PASSED : FAILED));
}
