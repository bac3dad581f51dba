<script lang="ts">
  import type { Conflict } from '../../core/protocol/index.ts';
  import { useWorkbench } from './context.ts';

  const { conflict, count }: { conflict: Conflict; count: number } = $props();
  const { stage } = useWorkbench();
  const index = $derived((stage.picks.conflict ?? 0) < count ? (stage.picks.conflict ?? 0) : 0);
  const turn = (step: number) => stage.pick({ conflict: (index + step + count) % count, row: undefined });
</script>

<h3>
  Conflict {index + 1} of {count.toLocaleString('en-US')}
  {#if count > 1}
    <button data-repeats aria-label="Previous conflict" onclick={() => turn(-1)}>‹</button>
    <button data-repeats aria-label="Next conflict" onclick={() => turn(1)}>›</button>
  {/if}
</h3>
<p>
  On <code>{conflict.token}</code>,
  {#if conflict.prefix.length > 0}after <code>{conflict.prefix.join(' ')}</code>,{:else}at the start,{/if} the parser could:
</p>
{#each conflict.choices as { action }, at (at)}<p><code>{action}</code></p>{/each}
<p><b>{conflict.explanation}.</b></p>
{#if conflict.sentence}
  <p><code>{conflict.sentence.join(' ') || 'ε'}</code> has two trees:</p>
  {#each conflict.trees ?? [] as tree, at (at)}<p><code>{tree}</code></p>{/each}
{/if}

<style>
  h3 button {
    height: 24px;
    color: var(--accent);
  }
</style>
