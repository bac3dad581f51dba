import { StateEffect, StateField, type Range, type Transaction } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { getOrAdd, type Highlight, type Span } from '../../core/protocol/index.ts';

/** False also where a text is put in its own place, since the engine is then asked nothing. */
export function changesText({ docChanged, newDoc, startState }: Transaction): boolean {
  return docChanged && !newDoc.eq(startState.doc);
}

/** Decorations that are set from outside. Until the next set arrives, they move with the text. */
export class Layer {
  private readonly effect = StateEffect.define<readonly Range<Decoration>[]>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, transaction) =>
      transaction.effects.reduce(
        (set, effect) => (effect.is(this.effect) ? Decoration.set([...effect.value], true) : set),
        changesText(transaction) ? decorations.map(transaction.changes) : decorations,
      ),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(ranges: readonly Range<Decoration>[]): StateEffect<unknown> {
    return this.effect.of(ranges);
  }
}

export const colours = new Layer();

const marks = new Map<string, Decoration>();

export function setColours(highlights: readonly Highlight[]): StateEffect<unknown> {
  return colours.set(
    highlights.map(({ from, to, role, isCut }) => {
      const classes = `role-${role}${isCut ? ' cut' : ''}`;
      return getOrAdd(marks, classes, () => Decoration.mark({ class: classes })).range(from, to);
    }),
  );
}

/** The stages' highlights: everything related to the selected result, and the one span that a view points at. */
export const related = new Layer();
export const pointed = new Layer();

export function marking(className: string, spans: readonly Span[], title?: string): Range<Decoration>[] {
  const mark = Decoration.mark({ class: className, attributes: title ? { title } : {} });
  return spans.flatMap(({ from, to }) => (to > from ? [mark.range(from, to)] : []));
}

/** Scrolls to the span, unless the user is at work in the editor. */
export function pointAt(view: EditorView, span: Span | undefined): void {
  const spans = span && span.to <= view.state.doc.length ? [span] : [];
  const scroll = view.hasFocus ? [] : spans.map(({ from }) => EditorView.scrollIntoView(from, { yMargin: 24 }));
  view.dispatch({ effects: [pointed.set(marking('pointed', spans)), ...scroll] });
}
