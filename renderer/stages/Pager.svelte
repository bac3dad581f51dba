<!-- Turns through the trees of an ambiguous text. -->
<script lang="ts">
  import { shortCount } from '../../core/protocol/index.ts';
  import { useWorkbench } from './context.ts';

  const { count }: { count: string } = $props();
  const { stage } = useWorkbench();

  const pages = $derived(BigInt(count));
  const page = $derived(pages > 0n ? BigInt(stage.picks.page ?? 0) % pages : 0n);
  const turn = (by: bigint) => stage.pick({ page: String((page + by + pages) % pages) });
</script>

{#if pages > 1n}
  <div>
    <button data-repeats aria-label="Previous tree" onclick={() => turn(-1n)}>‹</button>
    <output>tree {shortCount(String(page + 1n))}/{shortCount(count)}</output>
    <button data-repeats aria-label="Next tree" onclick={() => turn(1n)}>›</button>
  </div>
{/if}

<style>
  div {
    flex: none;
    font-variant-numeric: tabular-nums;
  }
  button {
    border-color: var(--line);
  }
</style>
