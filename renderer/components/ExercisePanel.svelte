<!-- For a student: the task, and what is still wrong with the grammar that is being written. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { GrammarSource, Requirement } from '../../core/protocol/index.ts';
  import { Rerun } from '../state/rerun.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import Remarks from './Remarks.svelte';

  interface Props {
    workbench: Workbench;
    workspace: Workspace;
    task: string;
    reference: GrammarSource;
    requirements: readonly Requirement[];
  }
  const { workbench, workspace, task, reference, requirements }: Props = $props();

  const grading = new Rerun(
    untrack(() => workbench.client),
    'grade',
  );
  const grade = $derived(grading.latest?.result?.grades[0]);

  $effect(() => {
    const { grammar, notation } = workspace;
    const request = { reference, requirements, submissions: [{ name: grammar.name, text: grammar.text, notation }] };
    return untrack(() => grading.start(workspace, request));
  });
</script>

<section class="pane" aria-label="Exercise">
  <h3>Exercise</h3>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
  <div tabindex="0">
    <p class="task">{task || 'Write the language that your lecturer has set.'}</p>
    <div aria-busy={grading.isBusy}>
      {#if grade}<Remarks {grade} ontry={(text) => workbench.showExample(text)} />{/if}
      {#if grading.latest?.failure}<p role="alert">
          The exercise's own answer cannot be read: {grading.latest.failure}
        </p>{/if}
    </div>
  </div>
</section>

<style>
  section {
    background: color-mix(in srgb, var(--accent) 5%, var(--paper));
  }
  h3 {
    margin: 10px 14px 0;
    font-size: 13px;
  }
  section > div {
    padding: 0 14px 6px;
    overflow: auto;
    scrollbar-width: thin;
  }
  .task {
    margin: 5px 0 10px;
    white-space: pre-wrap;
  }
  [aria-busy='true'] {
    opacity: 0.4;
    transition: opacity 0.15s 0.5s;
  }
</style>
