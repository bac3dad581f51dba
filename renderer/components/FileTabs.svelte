<script lang="ts">
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';

  const { workbench, workspace }: { workbench: Workbench; workspace: Workspace } = $props();
</script>

<nav aria-label="Files of the grammar">
  {#each workspace.files as file (file)}
    <button aria-pressed={file === workspace.shown} onclick={() => workbench.turnTo(file)}>
      {file.name}{file.isModified ? ' · edited' : ''}
    </button>
  {/each}
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    padding: 0 5px;
    flex-wrap: wrap;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }
  button {
    flex: none;
    border-radius: 0;
    color: var(--muted);
  }
  button[aria-pressed='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--ink);
  }
</style>
