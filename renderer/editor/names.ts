// Completion, go to definition, find uses, rename and hover, for the names in a grammar.
import { autocompletion, type CompletionContext } from '@codemirror/autocomplete';
import { EditorSelection, EditorState, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, hoverTooltip, keymap } from '@codemirror/view';
import { DIRECTIVE_NAMES } from '../../core/notations/native/directives.ts';
import { occurrencesIn, type Occurrence } from '../../core/notations/occurrences.ts';
import type { Dialect } from '../../core/grammar/syntax.ts';
import { TEXTBOOK_DIRECTIVES } from '../../core/notations/textbook/textbook.ts';

const DIRECTIVES: Partial<Record<Dialect, readonly string[]>> = {
  native: DIRECTIVE_NAMES,
  textbook: TEXTBOOK_DIRECTIVES,
};
const SAME_NAME = Decoration.mark({ class: 'same-name' });

/** A definition in another file of the grammar. */
export interface Elsewhere {
  file: string;
  text: string;
  occurrence: Occurrence;
}

export interface NameContext {
  dialect: () => Dialect;
  /** Gives the lines of a name's hover. */
  describe: (name: string) => Promise<string[]>;
  elsewhere: () => ReadonlyMap<string, Elsewhere>;
  goTo: (definition: Elsewhere) => void;
}

/** Dispatch it when the other files have changed. */
export const reindex = StateEffect.define();

export function names({ dialect, describe, elsewhere, goTo }: NameContext): Extension {
  const indexOf = (doc: Text) => occurrencesIn(doc.toString(), dialect(), (name) => elsewhere().has(name));
  const index = StateField.define<Occurrence[]>({
    create: ({ doc }) => indexOf(doc),
    update: (known, { docChanged, effects, newDoc }) =>
      docChanged || effects.some((each) => each.is(reindex)) ? indexOf(newDoc) : known,
  });
  const at = (state: EditorState, offset = state.selection.main.head) =>
    state.field(index).find(({ from, to }) => from <= offset && offset <= to);
  const allOf = (state: EditorState, offset?: number) => {
    const name = at(state, offset)?.name;
    return state.field(index).filter((other) => other.name === name);
  };
  const select = (view: EditorView, spans: readonly (Occurrence | undefined)[], main = 0) => {
    const ranges = spans.flatMap((span) => (span ? EditorSelection.range(span.from, span.to) : []));
    if (ranges.length > 0) view.dispatch({ selection: EditorSelection.create(ranges, main), scrollIntoView: true });
    return ranges.length > 0;
  };
  /** From a token's declaration, it goes on to the lexer's rule. */
  const goToDefinition = (view: EditorView, offset?: number) => {
    const here = at(view.state, offset);
    const own = allOf(view.state, offset).find(({ isDefinition }) => isDefinition);
    const other = here && (!own || own === here) && elsewhere().get(here.name);
    return other ? (goTo(other), true) : select(view, [own]);
  };
  const ownIndex = ({ state }: EditorView) => allOf(state).indexOf(at(state) as Occurrence);

  const complete = (context: CompletionContext) => {
    const typed = context.matchBefore(/@?[\p{L}\p{M}\p{N}_-]*/u);
    if (!typed || (typed.text === '' && !context.explicit)) return null;
    const defined = context.state.field(index).filter(({ isDefinition, from }) => isDefinition && from !== typed.from);
    const labels = (typed.text.startsWith('@') && DIRECTIVES[dialect()]) || [
      ...defined.map(({ from, to }) => context.state.sliceDoc(from, to)),
      ...elsewhere().keys(),
    ];
    return {
      from: typed.from,
      options: Array.from(new Set(labels), (label) => ({ label })),
      validFor: /^[\p{L}\p{M}\p{N}_-]+$/u,
    };
  };

  return [
    index,
    EditorState.allowMultipleSelections.of(true),
    EditorView.clickAddsSelectionRange.of(({ altKey }) => altKey),
    // Nothing is selected at first, so that Enter stays a line break.
    autocompletion({ override: [complete], selectOnOpen: false, icons: false }),
    EditorView.decorations.compute([index, 'selection'], (state) =>
      Decoration.set(
        state.selection.main.head > 0 ? allOf(state).map(({ from, to }) => SAME_NAME.range(from, to)) : [],
      ),
    ),
    keymap.of([
      { key: 'F12', run: (view) => goToDefinition(view), preventDefault: true },
      {
        key: 'Shift-F12',
        run: (view) => select(view, [allOf(view.state).at((ownIndex(view) + 1) % allOf(view.state).length)]),
      },
      { key: 'F2', run: (view) => select(view, allOf(view.state), ownIndex(view)) },
    ]),
    EditorView.domEventHandlers({
      mousedown: (event, view) =>
        (event.ctrlKey || event.metaKey) && goToDefinition(view, view.posAtCoords(event, false)),
    }),
    hoverTooltip(async ({ state }, offset) => {
      const occurrence = at(state, offset);
      if (!occurrence) return null;
      const all = allOf(state, offset);
      const own = all.find(({ isDefinition }) => isDefinition);
      const other = own ? undefined : elsewhere().get(occurrence.name);
      const doc = other ? state.toText(other.text) : state.doc;
      const definition = doc.lineAt((own ?? other?.occurrence ?? occurrence).from);
      const uses = all.filter(({ isDefinition }) => !isDefinition).length;
      const lines = [
        definition.text.trim().slice(0, 200),
        `Line ${definition.number}${other ? ` of ${other.file}` : ''} · used ${uses === 1 ? 'once' : `${uses} times`}`,
        ...(await describe(state.sliceDoc(occurrence.from, occurrence.to))),
      ];
      const dom = Object.assign(document.createElement('div'), { className: 'name-card' });
      dom.append(...lines.map((textContent) => Object.assign(document.createElement('div'), { textContent })));
      return { pos: occurrence.from, end: occurrence.to, create: () => ({ dom }) };
    }),
  ];
}
