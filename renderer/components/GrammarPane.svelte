<script lang="ts">
  import { setDiagnostics } from '@codemirror/lint';
  import { EditorState } from '@codemirror/state';
  import type { EditorView } from '@codemirror/view';
  import { untrack } from 'svelte';
  import type { Diagnostic } from '../../core/base/errors.ts';
  import { highlightGrammar } from '../../core/grammar/highlight.ts';
  import { marking, pointAt, related, setColours } from '../editor/layers.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import Editor from './Editor.svelte';
  import FileButtons from './FileButtons.svelte';
  import LessonPanel from './LessonPanel.svelte';
  import Pane from './Pane.svelte';
  import Problems from './Problems.svelte';

  const { workbench, workspace }: { workbench: Workbench; workspace: Workspace } = $props();

  const grammar = $derived(workspace.grammar);
  const check = $derived(workbench.results.check);
  const starts = $derived(check?.report.usable ? check.report.rules : workspace.start ? [workspace.start] : []);
  const comments = EditorState.languageData.of(() =>
    workspace.notation === 'native' ? [{ commentTokens: { line: '#' } }] : [],
  );
  let view = $state.raw<EditorView>();

  $effect(() => view?.dispatch({ effects: setColours(highlightGrammar(grammar.text, workspace.notation)) }));

  $effect(() => {
    if (!view || check?.grammar.source !== grammar.text) return;
    const marks = check.report.diagnostics.map(({ from, to, severity, message, hint }) => ({
      from,
      to,
      severity,
      message: `${message}. ${hint ?? ''}`,
    }));
    view.dispatch(setDiagnostics(view.state, marks));
  });

  const { stage } = untrack(() => workbench);
  const usedRules = new Query(stage, 'rules', () => (stage.size === 'closed' ? undefined : stage.selection));
  const isCurrent = $derived(usedRules.subject?.grammar.source === grammar.text);

  $effect(() => view?.dispatch({ effects: related.set(marking('used-rule', (isCurrent && usedRules.data) || [])) }));

  $effect(() => view && pointAt(view, stage.pointedRule));

  function reveal({ from, to }: Diagnostic): void {
    if (!view || to > view.state.doc.length) return;
    view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    view.focus();
  }
</script>

<Pane
  title="Grammar"
  detail="{grammar.name}{grammar.isModified ? ' · edited' : ''}{workspace.model ? ' · learned' : ''}"
  role="grammar"
>
  {#snippet actions()}
    <select aria-label="Start rule" bind:value={workspace.start}>
      <option value={undefined}>Default start</option>
      {#each starts as rule (rule)}<option value={rule}>{rule}</option>{/each}
    </select>
    <button
      aria-label="Learn from a folder"
      title="Learn from a folder of valid files, to rank repairs by what is usual in them"
      disabled={!check?.report.usable}
      onclick={() => workbench.learn()}
    >
      Learn…
    </button>
    <FileButtons {workbench} role="grammar" />
  {/snippet}
  <Editor
    document={grammar}
    label="Grammar text"
    extensions={comments}
    onfocus={() => (workbench.focused = 'grammar')}
    bind:view
  />
  <Problems diagnostics={check?.report.diagnostics ?? []} onpick={reveal} />
  {#if workspace.lesson}<LessonPanel progress={workspace.lesson} onclose={() => (workspace.lesson = undefined)} />{/if}
</Pane>

<style>
  select {
    max-width: 10em;
    border-color: transparent;
    field-sizing: content;
  }
</style>
