<script lang="ts" module>
  import { StateEffect, type Extension } from '@codemirror/state';
  import type { TextDocument } from '../state/document.svelte.ts';

  /** Where each document was scrolled to when it was last on show. */
  const scrolls = new WeakMap<TextDocument, StateEffect<unknown>>();
</script>

<script lang="ts">
  import { EditorView } from '@codemirror/view';
  import { untrack } from 'svelte';
  import { colours, pointed, related } from '../editor/layers.ts';
  import { commonSetup } from '../editor/setup.ts';

  interface Props {
    document: TextDocument;
    label: string;
    extensions: Extension;
    /** Called when it takes the focus, and when its text changes. */
    onwork: () => void;
    view?: EditorView;
  }
  let { document, label, extensions, onwork, view = $bindable() }: Props = $props();

  // Derived, so that the editor is made anew only for another document.
  const shown = $derived(document);

  function mountEditor(parent: HTMLElement, own: TextDocument): () => void {
    const setup = [
      extensions,
      commonSetup(label),
      [colours.field, related.field, pointed.field],
      EditorView.updateListener.of(({ docChanged }) => docChanged && onwork()),
    ];
    own.dispatch(own.state.update({ effects: StateEffect.reconfigure.of(setup) }));
    const made = new EditorView({
      state: own.state,
      parent,
      scrollTo: scrolls.get(own),
      dispatchTransactions: (transactions) => own.dispatch(...transactions),
    });
    own.showIn(made);
    view = made;
    return () => {
      own.showIn(undefined);
      scrolls.set(own, made.scrollSnapshot());
      made.destroy();
    };
  }
</script>

<div
  onfocusin={onwork}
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
