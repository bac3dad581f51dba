import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { search, searchKeymap } from '@codemirror/search';
import type { Extension } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';

const squiggle = (colour: string) => ({
  background: `color-mix(in srgb, ${colour} 13%, transparent)`,
  textDecoration: `underline wavy ${colour} 1.4px`,
  textUnderlineOffset: '4px',
  textDecorationSkipInk: 'none',
});

/** Colours come from theme.css, so they follow the system with no reconfiguration. */
const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '13.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.65', scrollbarWidth: 'thin' },
  '.cm-content': { padding: '8px 0', outline: 'none' },
  // A wrapped line gets a hanging indent, so that it is not mistaken for a new one.
  '.cm-line': { paddingLeft: 'calc(6px + 4ch)', textIndent: '-4ch' },
  '.cm-line *': { textIndent: '0' },
  '.cm-gutters': {
    background: 'var(--paper)',
    border: 'none',
    color: 'var(--muted)',
  },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '40px', padding: '0 8px', fontSize: '11.5px', lineHeight: '22px' },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: 'color-mix(in srgb, var(--ink) 3%, transparent)' },
  '&.cm-focused .cm-activeLineGutter': { color: 'var(--ink)' },
  '.cm-cursor': { borderLeft: '2px solid var(--accent)' },
  '.cm-selectionBackground': { background: 'color-mix(in srgb, var(--accent) 22%, transparent) !important' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-panels, .cm-tooltip': {
    background: 'var(--ground)',
    color: 'var(--ink)',
    borderColor: 'var(--line)',
    fontFamily: 'var(--sans)',
  },
  '.cm-tooltip': { maxWidth: '420px', borderRadius: '6px', overflow: 'hidden' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)', fontSize: '12.5px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent)', color: 'var(--paper)' },
  '.cm-button, .cm-textfield': {
    background: 'var(--paper)',
    border: '1px solid var(--line)',
    borderRadius: '6px',
    fontSize: '12px',
  },
  '.cm-lintRange-error': squiggle('var(--error)'),
  '.cm-lintRange-warning': squiggle('var(--warning)'),
  '.cm-lintRange-info': { backgroundImage: 'none', textDecoration: 'underline dotted var(--muted)' },
  '.cm-lintRange.edit-insert, .cm-lintRange.edit-substitute, .cm-lintRange.edit-delete': squiggle('var(--edit)'),
  '.cm-lintPoint:after': { borderBottomColor: 'var(--error)' },
});

/** What both editors have. */
export function commonSetup(label: string): Extension {
  return [
    theme,
    EditorView.lineWrapping,
    lineNumbers(),
    highlightActiveLine(),
    highlightActiveLineGutter(),
    highlightSpecialChars({ addSpecialChars: /\u00a0/ }),
    drawSelection(),
    history(),
    search({ top: true }),
    indentUnit.of('    '),
    // Mod-Enter applies a repair, wherever the focus is.
    keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    // A dropped file is opened by the window, and not pasted.
    EditorView.domEventHandlers({ drop: ({ dataTransfer }) => (dataTransfer?.files.length ?? 0) > 0 }),
  ];
}
