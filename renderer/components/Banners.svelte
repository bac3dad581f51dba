<script lang="ts">
  import type { Workbench } from '../state/workbench.svelte.ts';

  const { workbench }: { workbench: Workbench } = $props();

  const progress = $derived(workbench.learning.progress);
</script>

{#if !workbench.isConnected}
  <p role="alert">The engine cannot be reached. Your text is still here, and you can save it.</p>
{/if}
{#if workbench.keeper.failure}
  <p role="alert">Your work is not being stored, so save it before you leave. {workbench.keeper.failure}</p>
{/if}
{#if workbench.notice}
  <p role="alert">{workbench.notice} <button onclick={() => (workbench.notice = undefined)}>Dismiss</button></p>
{/if}
{#if progress}
  <p class="news">
    <label>
      {progress.stage === 'file' ? 'Learning from file' : 'Trying it on slip'}
      {progress.done} of {progress.total}
      <progress value={progress.done} max={progress.total}></progress>
    </label>
    <button onclick={() => workbench.learning.stop()}>Stop</button>
  </p>
{:else if workbench.news}
  <p class="news" role="status">
    {workbench.news} <button onclick={() => (workbench.news = undefined)}>Dismiss</button>
  </p>
{/if}

<style>
  p {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-height: 34px;
    margin: 0 10px 8px;
    padding: 4px 4px 4px 14px;
    border-radius: 8px;
    background: color-mix(in srgb, var(--error) 12%, var(--paper));
    color: var(--error);
  }
  .news {
    background: var(--selected);
    color: var(--ink);
  }
  progress {
    width: 220px;
    margin-left: 10px;
    vertical-align: middle;
    accent-color: var(--accent);
  }
</style>
