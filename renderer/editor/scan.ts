// What the engine has told of the file in the grammar's editor. Until it tells again, that moves with the text.
import { EditorState, StateEffect, StateField, type Extension } from '@codemirror/state';
import { EditorView, scrollPastEnd } from '@codemirror/view';
import type { Scan } from '../../core/protocol/index.ts';
import { changesText, setColours } from './layers.ts';

export interface KnownScan extends Omit<Scan, 'highlights'> {
  /** Whether it is of the text as it is now. */
  isFresh: boolean;
}

const LINES_IN_SIGHT = 8;

const setScan = StateEffect.define<Omit<Scan, 'highlights'>>();

export const scanned = StateField.define<KnownScan | undefined>({
  create: () => undefined,
  update(known, transaction) {
    const given = transaction.effects.findLast((effect) => effect.is(setScan));
    if (given) return { ...given.value, isFresh: true };
    if (!known || !changesText(transaction)) return known;
    const { changes } = transaction;
    const occurrences = known.occurrences
      .map((each) => ({ ...each, from: changes.mapPos(each.from, 1), to: changes.mapPos(each.to, -1) }))
      .filter(({ from, to }) => from < to);
    return { ...known, occurrences, isFresh: false };
  },
});

export const scanning: Extension = [
  scanned,
  EditorState.languageData.of((state) => {
    const line = state.field(scanned)?.lineComment;
    return line ? [{ commentTokens: { line } }] : [];
  }),
];

/** A file's first scan also says where it opens. */
export function showScan(view: EditorView, { highlights, ...scan }: Scan): void {
  const { state } = view;
  const effects = [setScan.of(scan), setColours(highlights)];
  const { number } = state.doc.lineAt(scan.opensAt);
  if (!state.field(scanned) && number > LINES_IN_SIGHT) {
    effects.push(StateEffect.appendConfig.of(scrollPastEnd()));
    effects.push(EditorView.scrollIntoView(state.doc.line(number - 1).from, { y: 'start' }));
  }
  view.dispatch({ effects });
}
