import { StateEffect, StateField, type Range } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { getOrAdd } from '../../core/base/collections.ts';
import type { Highlight, Role } from '../../core/grammar/highlight.ts';

/** Decorations that are set from outside. Until the next set arrives, they move with the text. */
export class Layer {
  private readonly effect = StateEffect.define<readonly Range<Decoration>[]>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, { changes, effects }) =>
      effects.reduce(
        (set, effect) => (effect.is(this.effect) ? Decoration.set([...effect.value], true) : set),
        decorations.map(changes),
      ),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(ranges: readonly Range<Decoration>[]): StateEffect<unknown> {
    return this.effect.of(ranges);
  }
}

export const colours = new Layer();

const marks = new Map<Role, Decoration>();

export function setColours(highlights: readonly Highlight[]): StateEffect<unknown> {
  return colours.set(
    highlights.map(({ from, to, role }) =>
      getOrAdd(marks, role, () => Decoration.mark({ class: `role-${role}` })).range(from, to),
    ),
  );
}
