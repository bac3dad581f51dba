<script lang="ts">
  import { shortCount } from '../../core/protocol/index.ts';

  /** A count that is not known yet is left open. */
  const { counts }: { counts: Record<string, string | number | undefined> } = $props();
</script>

<dl class="totals">
  {#each Object.entries(counts) as [name, count] (name)}
    <div>
      <dt>{name}</dt>
      <dd title={String(count ?? '')}>
        {count === undefined ? '…' : /^\d+$/.test(String(count)) ? shortCount(String(count)) : count}
      </dd>
    </div>
  {/each}
</dl>
