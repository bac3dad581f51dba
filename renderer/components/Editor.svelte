<script lang="ts" module>
  import { EditorState, type Extension, type StateEffect } from '@codemirror/state';
  import type { TextDocument } from '../state/document.svelte.ts';

  /** The selection and history of the documents that are not on show. */
  const parked = new WeakMap<TextDocument, EditorState>();
  const scrolls = new WeakMap<TextDocument, StateEffect<unknown>>();
</script>

<script lang="ts">
  import { EditorView, scrollPastEnd } from '@codemirror/view';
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
    opensAt?: (text: string) => number;
    view?: EditorView;
  }
  let { document, label, extensions, onfocus, opensAt, view = $bindable() }: Props = $props();

  // Derived, so that the editor is made anew only for another document.
  const shown = $derived(document);

  function mountEditor(parent: HTMLElement, own: TextDocument): () => void {
    const follow = EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) own.text = state.doc.toString();
    });
    const top = parked.has(own) ? 0 : (opensAt?.(own.text) ?? 0);
    const layers = [colours.field, related.field, pointed.field];
    const state =
      parked.get(own) ??
      EditorState.create({
        doc: own.text,
        extensions: [extensions, commonSetup(label), layers, follow, top > 0 ? scrollPastEnd() : []],
      });
    const scrollTo = scrolls.get(own) ?? EditorView.scrollIntoView(top, { y: 'start' });
    const made = (view = new EditorView({ state, parent, scrollTo }));
    return () => {
      parked.set(own, made.state);
      scrolls.set(own, made.scrollSnapshot());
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
