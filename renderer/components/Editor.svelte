<script lang="ts" module>
  import { EditorState, type Extension } from '@codemirror/state';
  import type { TextDocument } from '../state/document.svelte.ts';

  /** The selection and history of the documents that are not on show. */
  const parked = new WeakMap<TextDocument, EditorState>();
</script>

<script lang="ts">
  import { EditorView } from '@codemirror/view';
  import { untrack } from 'svelte';
  import { colours, pointed, related } from '../editor/layers.ts';
  import { commonSetup } from '../editor/setup.ts';

  interface Props {
    /** Its text follows the editor. To change the text, dispatch to `view`. */
    document: TextDocument;
    label: string;
    extensions: Extension;
    onfocus: () => void;
    /** The offset that it opens at, the first time. */
    opensAt?: (state: EditorState) => number;
    view?: EditorView;
  }
  let { document, label, extensions, onfocus, opensAt, view = $bindable() }: Props = $props();

  // Derived, so that the editor is made anew only for another document.
  const shown = $derived(document);

  function mountEditor(parent: HTMLElement, own: TextDocument): () => void {
    const follow = EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) own.text = state.doc.toString();
    });
    const state =
      parked.get(own) ??
      EditorState.create({
        doc: own.text,
        extensions: [extensions, commonSetup(label), colours.field, related.field, pointed.field, follow],
      });
    const top = parked.has(own) ? state.selection.main.head : (opensAt?.(state) ?? 0);
    const scrollTo = EditorView.scrollIntoView(top, { y: parked.has(own) ? 'nearest' : 'start' });
    const made = (view = new EditorView({ state, parent, scrollTo }));
    return () => {
      parked.set(own, made.state);
      made.destroy();
    };
  }
</script>

<div
  onfocusin={onfocus}
  {@attach (parent) => {
    const own = shown;
    return untrack(() => mountEditor(parent, own));
  }}
></div>

<style>
  div {
    flex: 1;
    min-height: 0;
  }
</style>
