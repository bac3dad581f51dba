// Completion, go to definition, find uses, rename and hover, for the names in a grammar.
import { autocompletion, type CompletionContext } from '@codemirror/autocomplete';
import { EditorSelection, EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, hoverTooltip, keymap, showDialog, type Command } from '@codemirror/view';
import type { Occurrence, Scan } from '../../core/protocol/index.ts';
import { scanned } from './scan.ts';

const SAME_NAME = Decoration.mark({ class: 'same-name' });

export interface NameContext {
  /** Gives the lines of a name's hover. */
  describe: (name: string) => Promise<string[]>;
  /** Of another file of the grammar. */
  textOf: (file: string) => string;
  goTo: (definition: Scan['elsewhere'][number]) => void;
  /** In every file of the grammar. */
  rename: (name: string, to: string) => void;
}

const occurrencesIn = (state: EditorState) => state.field(scanned)?.occurrences ?? [];
const elsewhereIn = (state: EditorState) => state.field(scanned)?.elsewhere ?? [];

const usesElsewhere = (state: EditorState, name: string) =>
  state.field(scanned)?.usesElsewhere.find(([each]) => each === name)?.[1] ?? 0;

export function names({ describe, textOf, goTo, rename }: NameContext): Extension {
  let waiting: Command | undefined;
  /** A rename by an earlier scan would miss what was typed since. So a command waits, unless the user goes on. */
  const onceScanned =
    (command: Command): Command =>
    (view) => {
      if (view.state.field(scanned)?.isFresh) return command(view);
      waiting = command;
      return true;
    };
  const resume = EditorView.updateListener.of(({ view, state, docChanged, selectionSet }) => {
    const command = docChanged || selectionSet ? undefined : waiting;
    const isReady = state.field(scanned)?.isFresh;
    waiting = isReady ? undefined : command;
    if (isReady) command?.(view);
  });

  const at = (state: EditorState, offset = state.selection.main.head) =>
    occurrencesIn(state).find(({ from, to }) => from <= offset && offset <= to);
  const allOf = (state: EditorState, offset?: number) => {
    const name = at(state, offset)?.name;
    return occurrencesIn(state).filter((other) => other.name === name);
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
    const other = here && (!own || own === here) && elsewhereIn(view.state).find(({ name }) => name === here.name);
    return other ? (goTo(other), true) : select(view, [own]);
  };
  const ownIndex = ({ state }: EditorView) => allOf(state).indexOf(at(state) as Occurrence);

  /** A name of this file alone is selected everywhere, to be typed over. Any other is asked for. */
  const beginRenaming = (view: EditorView) => {
    const { state } = view;
    const name = at(state)?.name ?? '';
    if (usesElsewhere(state, name) === 0 && !elsewhereIn(state).some((each) => each.name === name))
      return select(view, allOf(state), ownIndex(view));
    const label = `Rename ${name} in every file to`;
    const { result } = showDialog(view, { label, input: { value: name }, focus: true, submitLabel: 'Rename' });
    void result.then((form) => form && rename(name, form.querySelector('input')?.value.trim() ?? name));
    return true;
  };

  const complete = (context: CompletionContext) => {
    const typed = context.matchBefore(/@?[\p{L}\p{M}\p{N}_-]*/u);
    if (!typed || (typed.text === '' && !context.explicit)) return null;
    const { state } = context;
    const defined = occurrencesIn(state).filter(({ isDefinition, from }) => isDefinition && from !== typed.from);
    const labels = typed.text.startsWith('@')
      ? (state.field(scanned)?.directives ?? [])
      : [...defined.map(({ from, to }) => state.sliceDoc(from, to)), ...elsewhereIn(state).map(({ name }) => name)];
    return {
      from: typed.from,
      options: Array.from(new Set(labels), (label) => ({ label })),
      validFor: /^[\p{L}\p{M}\p{N}_-]+$/u,
    };
  };

  return [
    resume,
    EditorState.allowMultipleSelections.of(true),
    EditorView.clickAddsSelectionRange.of(({ altKey }) => altKey),
    // Nothing is selected at first, so that Enter stays a line break.
    autocompletion({ override: [complete], selectOnOpen: false, icons: false }),
    EditorView.decorations.compute([scanned, 'selection'], (state) =>
      Decoration.set(
        state.selection.main.head > 0 ? allOf(state).map(({ from, to }) => SAME_NAME.range(from, to)) : [],
      ),
    ),
    keymap.of([
      { key: 'F12', run: onceScanned((view) => goToDefinition(view)), preventDefault: true },
      {
        key: 'Shift-F12',
        run: onceScanned((view) =>
          select(view, [allOf(view.state).at((ownIndex(view) + 1) % allOf(view.state).length)]),
        ),
      },
      { key: 'F2', run: onceScanned(beginRenaming) },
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
      const other = own ? undefined : elsewhereIn(state).find(({ name }) => name === occurrence.name);
      const doc = other ? state.toText(textOf(other.file)) : state.doc;
      const definition = doc.lineAt((own ?? other ?? occurrence).from);
      const uses = all.filter(({ isDefinition }) => !isDefinition).length + usesElsewhere(state, occurrence.name);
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
