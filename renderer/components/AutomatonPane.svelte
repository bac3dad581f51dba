<!-- In place of the snippet: a regular expression or an automaton, as text. -->
<script lang="ts">
  import { setDiagnostics } from '@codemirror/lint';
  import type { EditorView } from '@codemirror/view';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import Editor from './Editor.svelte';
  import FileButtons from './FileButtons.svelte';
  import InputPicker from './InputPicker.svelte';
  import Pane from './Pane.svelte';

  const { workbench, workspace }: { workbench: Workbench; workspace: Workspace } = $props();

  const KINDS = {
    regex: {
      title: 'Regular expression',
      help: 'a|b  a*  a+  a?  a{2,5}  ( )  [ab]  . for any terminal  \\( for the terminal (',
    },
    automaton: { title: 'Automaton', help: 'start p   final q r   p -> q: a b ε   Or draw it, under Lattice' },
  };

  const { title, help } = $derived(KINDS[workspace.input === 'regex' ? 'regex' : 'automaton']);
  const document = $derived(workspace[workspace.input]);
  const answer = $derived(workbench.results.answer);
  let view = $state.raw<EditorView>();

  $effect(() => {
    if (!view || Object.values(answer?.request.against ?? {})[0] !== document.text) return;
    const faults = answer?.analysis.mode === 'unread' ? [answer.analysis] : [];
    const marks = faults.map(({ offset, message }) => ({
      from: offset,
      to: Math.min(offset + 1, document.text.length),
      severity: 'error' as const,
      message,
    }));
    view.dispatch(setDiagnostics(view.state, marks));
  });
</script>

<Pane
  {title}
  detail={document.isFile ? `${document.name}${document.isModified ? ' · edited' : ''}` : ''}
  role="snippet"
>
  {#snippet actions()}
    <InputPicker {workbench} {workspace} />
    <FileButtons {workbench} role="snippet" />
  {/snippet}
  <Editor {workbench} role="snippet" {document} label="{title} text" extensions={[]} bind:view />
  <p>{help}</p>
</Pane>

<style>
  p {
    flex: none;
    margin: 0;
    padding: 0 14px 4px;
    color: var(--muted);
    font: 11.5px var(--mono);
    font-variant-ligatures: none;
    white-space: pre-wrap;
  }
</style>
