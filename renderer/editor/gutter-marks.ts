import { RangeSet, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import { gutter, GutterMarker } from '@codemirror/view';
import { getOrAdd } from '../../core/protocol/index.ts';

export class Mark extends GutterMarker {
  constructor(
    private readonly textContent: string,
    private readonly className: string,
    private readonly title: string,
  ) {
    super();
  }

  override toDOM(): HTMLElement {
    const { textContent, className, title } = this;
    return Object.assign(document.createElement('span'), { textContent, className, title });
  }
}

/** A gutter whose marks are set from outside. Until the next set arrives, they move with the text. */
export class MarkedGutter {
  private readonly replace = StateEffect.define<RangeSet<Mark>>();
  readonly extension: Extension;

  constructor(className: string) {
    const marks = StateField.define<RangeSet<Mark>>({
      create: () => RangeSet.empty,
      update: (known, { changes, effects }) =>
        effects.reduce((set, effect) => (effect.is(this.replace) ? effect.value : set), known.map(changes)),
    });
    this.extension = [marks, gutter({ class: className, markers: ({ state }) => state.field(marks) })];
  }

  /** `markOf` is given what holds of each span that begins on one line. */
  set(
    doc: Text,
    spans: readonly { from: number; holds: boolean }[],
    markOf: (all: boolean[]) => Mark,
  ): StateEffect<unknown> {
    const lines = new Map<number, boolean[]>();
    for (const { from, holds } of spans) getOrAdd(lines, doc.lineAt(from).from, () => []).push(holds);
    const ranges = Array.from(lines, ([from, all]) => markOf(all).range(from));
    return this.replace.of(RangeSet.of(ranges, true));
  }
}
