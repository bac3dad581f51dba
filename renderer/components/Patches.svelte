<!-- The changes to the grammar that were asked for. It is modal, so the grammar is still the one that they are of. -->
<script lang="ts">
  import type { OfferedPatch } from '../../core/protocol/index.ts';
  import type { Inquiry } from '../state/patching.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import Diff from './Diff.svelte';

  const { workbench, inquiry }: { workbench: Workbench; inquiry: Inquiry } = $props();

  const TITLES = {
    valid: 'Changes that accept this text',
    invalid: 'Changes that refuse this text',
    none: 'Changes to the grammar',
  };
  const title = $derived(TITLES[inquiry.test?.expectation ?? 'none']);
  let dialog: HTMLDialogElement;

  $effect(() => dialog.showModal());

  function apply(patch: OfferedPatch): void {
    dialog.close();
    const { grammar } = inquiry;
    if (workbench.current?.is(grammar))
      workbench.editGrammar(grammar.source, patch.editsWithTest, { takesFocus: true });
    else workbench.notice = 'The grammar has changed since, so the patch was not made.';
  }
</script>

<dialog bind:this={dialog} aria-label={title} onclose={() => workbench.patching.close()}>
  <header>
    <h2>{title}</h2>
    <button onclick={() => dialog.close()}>Close</button>
  </header>
  <ol aria-busy={!inquiry.result}>
    {#each inquiry.result?.patches ?? [] as patch, at (at)}
      <li>
        <div>
          <b>{patch.summary}</b>
          <Diff text={inquiry.grammar.source} edits={patch.edits} context={40} />
          {#each patch.effects as line (line)}<p>{line}</p>{/each}
        </div>
        <button aria-label="Apply: {patch.summary}" onclick={() => apply(patch)}>Apply</button>
      </li>
    {/each}
  </ol>
  {#each inquiry.result?.notes ?? ['Looking…'] as note (note)}<p role="status">{note}</p>{/each}
</dialog>

<style>
  dialog {
    width: min(720px, 90vw);
    padding: 8px 16px 14px;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--paper);
    box-shadow: 0 10px 40px #0004;
    color: var(--ink);
  }
  header,
  li {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 12px;
  }
  h2 {
    font-size: 14px;
  }
  ol {
    margin: 0;
    padding: 0;
  }
  li {
    padding: 8px 0;
    border-top: 1px solid var(--line);
  }
  li button {
    border-color: var(--line);
    color: var(--accent);
  }
  p {
    margin: 1px 0;
    color: var(--muted);
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
