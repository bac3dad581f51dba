<!-- What the grammar has gained and lost, against its saved text or another file. -->
<script lang="ts">
  import type { Difference } from '../../core/protocol/index.ts';
  import { reachOf } from './status.ts';

  interface Props {
    difference: Difference;
    against: string;
    onclose?: () => void;
  }
  const { difference, against, onclose }: Props = $props();
</script>

<section aria-label="Changes">
  <span>Against {against}:</span>
  {#each ['gained', 'lost'] as const as kind (kind)}
    {@const tokens = difference[kind]}
    {#if tokens}
      <span class={kind === 'gained' ? 'edit-insert' : 'edit-delete'}>
        <b>{kind}</b> <code>{tokens.join(' ') || 'ε'}</code>
      </span>
    {:else if difference.checkedUpTo > 0}<span>nothing found {kind}</span>{/if}
  {/each}
  {#if !difference.gained || !difference.lost}<span>{reachOf(difference.checkedUpTo)}</span>{/if}
  {#if onclose}<button onclick={onclose}>Stop comparing</button>{/if}
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 12px;
    padding: 4px 13px;
    border-top: 1px solid var(--line);
    color: var(--muted);
    font-size: 12px;
  }
  b {
    color: var(--edit);
    font-weight: 600;
  }
  code {
    color: var(--ink);
    font-family: var(--mono);
    font-variant-ligatures: none;
  }
</style>
