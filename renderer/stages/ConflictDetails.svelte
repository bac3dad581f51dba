<script lang="ts">
  import type { Conflict } from '../../core/protocol/index.ts';
  import { useWorkbench } from './context.ts';

  const { conflict, index, count }: { conflict: Conflict; index: number; count: number } = $props();
  const { stage } = useWorkbench();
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
{#if conflict.drawings}
  <p><code>{conflict.drawings[0].flatMap(({ text }) => text ?? []).join(' ') || 'ε'}</code> has two trees.</p>
  {#if stage.switches.setsAs !== 'trees'}
    <button class="action" onclick={() => (stage.switches.setsAs = 'trees')}>Draw them</button>
  {/if}
{/if}

<style>
  h3 button {
    height: 24px;
    color: var(--accent);
  }
</style>
