// Sample names and literals that a repair has written. Tab selects each in turn, to be typed over.
import type { Extension, TransactionSpec } from '@codemirror/state';
import { Decoration, keymap, type EditorView } from '@codemirror/view';
import type { Span } from '../../core/protocol/index.ts';
import { Layer } from './layers.ts';

const waiting = new Layer();
const mark = Decoration.mark({ class: 'placeholder' });

/** Selects the first, and marks the others. */
export function visitPlaceholders([first, ...others]: readonly Span[]): TransactionSpec {
  return {
    selection: first && { anchor: first.from, head: first.to },
    effects: waiting.set(others.map(({ from, to }) => mark.range(from, to))),
    scrollIntoView: true,
  };
}

function whileAnyWait(next: (spans: Span[]) => Span[]): (view: EditorView) => boolean {
  return (view) => {
    const spans: Span[] = [];
    view.state.field(waiting.field).between(0, view.state.doc.length, (from, to) => void spans.push({ from, to }));
    if (spans.length > 0) view.dispatch(visitPlaceholders(next(spans)));
    return spans.length > 0;
  };
}

export const placeholders: Extension = [
  waiting.field,
  keymap.of([
    { key: 'Tab', run: whileAnyWait((spans) => spans) },
    { key: 'Escape', run: whileAnyWait(() => []) },
  ]),
];
