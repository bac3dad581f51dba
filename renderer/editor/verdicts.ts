// A mark in the gutter beside each example that is a test.
import { RangeSet, StateEffect, StateField, type EditorState } from '@codemirror/state';
import { gutter, GutterMarker } from '@codemirror/view';
import type { Verdict } from '../../core/protocol/index.ts';

class Mark extends GutterMarker {
  constructor(private readonly passed: boolean) {
    super();
  }

  override toDOM(): HTMLElement {
    const [textContent, className, title] = this.passed
      ? ['✓', 'passed', 'This example passes']
      : ['✗', 'failed', 'This example fails'];
    return Object.assign(document.createElement('span'), { textContent, className, title });
  }
}

const PASSED = new Mark(true);
const FAILED = new Mark(false);
const replace = StateEffect.define<RangeSet<Mark>>();

const marks = StateField.define<RangeSet<Mark>>({
  create: () => RangeSet.empty,
  update: (known, { changes, effects }) =>
    effects.reduce((set, effect) => (effect.is(replace) ? effect.value : set), known.map(changes)),
});

export const verdictGutter = [marks, gutter({ class: 'verdicts', markers: ({ state }) => state.field(marks) })];

/** A line with several examples passes if they all do. */
export function setVerdicts({ doc }: EditorState, verdicts: readonly Verdict[]): StateEffect<unknown> {
  const lines = new Map<number, boolean>();
  for (const { from, passed } of verdicts)
    lines.set(doc.lineAt(from).from, passed && lines.get(doc.lineAt(from).from) !== false);
  return replace.of(
    RangeSet.of(
      Array.from(lines, ([from, passed]) => (passed ? PASSED : FAILED).range(from)),
      true,
    ),
  );
}
