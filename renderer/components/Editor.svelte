<script lang="ts" module>
  import { StateEffect, type Extension } from '@codemirror/state';
  import type { TextDocument } from '../state/document.svelte.ts';

  /** Where each document was scrolled to when it was last on show. */
  const scrolls = new WeakMap<TextDocument, StateEffect<unknown>>();
</script>

<script lang="ts">
  import { EditorView, scrollPastEnd } from '@codemirror/view';
  import { untrack } from 'svelte';
  import type { DocumentRole } from '../../core/protocol/index.ts';
  import { colours, pointed, related } from '../editor/layers.ts';
  import { commonSetup } from '../editor/setup.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import { fills } from './measures.svelte.ts';

  interface Props {
    workbench: Workbench;
    role: DocumentRole;
    document: TextDocument;
    label: string;
    extensions: Extension;
    view?: EditorView;
  }
  let { workbench, role, document, label, extensions, view = $bindable() }: Props = $props();

  // Derived, so that the editor is made anew only for another document.
  const shown = $derived(document);

  const onwork = () => (workbench.lastWorkedIn = role);

  function mountEditor(parent: HTMLElement, own: TextDocument): () => void {
    const { top } = own.place;
    const setup = [
      // The pane may yet shrink, as its problems arrive, and the same line must stay its first.
      top > 0 ? scrollPastEnd() : [],
      extensions,
      commonSetup(label),
      [colours.field, related.field, pointed.field],
      EditorView.updateListener.of(({ docChanged }) => docChanged && onwork()),
    ];
    own.dispatch(own.state.update({ effects: StateEffect.reconfigure.of(setup) }));
    let isGone = false;
    const made = new EditorView({
      state: own.state,
      parent,
      scrollTo: scrolls.get(own) ?? (top > 0 ? EditorView.scrollIntoView(top, { y: 'start', yMargin: 0 }) : undefined),
      // An editor's timers may outlive it, and its document has moved on by then.
      dispatchTransactions: (transactions) => isGone || own.dispatch(...transactions),
    });
    own.showIn(made);
    view = made;
    if (workbench.lastWorkedIn === role && window.document.activeElement === window.document.body) made.focus();
    return () => {
      isGone = true;
      own.showIn(undefined);
      scrolls.set(own, made.scrollSnapshot());
      made.destroy();
    };
  }
</script>

<div
  onfocusin={onwork}
  {@attach fills(role)}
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
