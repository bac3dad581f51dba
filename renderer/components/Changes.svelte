<!-- What the grammar has gained and lost, against its saved text or another file. -->
<script lang="ts">
  import { plural, type Difference } from '../../core/protocol/index.ts';

  interface Props {
    difference: Difference;
    against: string;
    onclose?: () => void;
  }
  const { difference, against, onclose }: Props = $props();

  const reach = $derived.by(() => {
    const { checkedUpTo, inconclusive } = difference;
    if (checkedUpTo <= 0) return 'inconclusive: the search stopped at once';
    return `${inconclusive ? 'inconclusive beyond' : 'checked up to'} ${plural(checkedUpTo, 'token')}`;
  });
</script>

<section aria-label="Changes">
  <span>Against {against}:</span>
  {#each ['gained', 'lost'] as const as kind (kind)}
    {@const tokens = difference[kind]}
    {#if tokens}
      <span class={kind === 'gained' ? 'edit-insert' : 'edit-delete'}>
        <b>{kind}</b> <code>{tokens.join(' ') || 'ε'}</code>
      </span>
    {:else if difference.checkedUpTo > 0}<span>nothing {kind}</span>{/if}
  {/each}
  {#if !difference.gained || !difference.lost}<span title={difference.inconclusive}>{reach}</span>{/if}
  {#if difference.uncompared.length > 0}
    <span class="uncompared">changed, but not compared: {difference.uncompared.join(', ')}</span>
  {/if}
  {#if onclose}<button onclick={onclose}>Stop comparing</button>{/if}
</section>

<style>
  section {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 12px;
    padding: 4px 13px;
    color: var(--muted);
    font-size: 12px;
  }
  b {
    color: var(--edit);
    font-weight: 600;
  }
  .uncompared {
    color: var(--warning);
  }
  code {
    color: var(--ink);
    font-family: var(--mono);
    font-variant-ligatures: none;
  }
</style>
