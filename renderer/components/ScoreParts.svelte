<script lang="ts">
  import type { Listed } from '../state/results.svelte.ts';
  import { partsInWords, signed } from './status.ts';

  const { suggestion }: { suggestion: Listed } = $props();
</script>

<div class="parts" role="group" aria-label="Score of the selected row">
  <span>score <b>{signed(suggestion.score)}</b> =</span>
  {#each partsInWords(suggestion) as { name, meaning, amount } (name)}
    <span title={meaning}>{name} <b>{amount}</b></span>
  {/each}
</div>

<style>
  .parts {
    display: flex;
    flex: none;
    gap: 10px;
    padding: 3px 14px 4px;
    overflow: hidden;
    border-top: 1px solid var(--line);
    white-space: nowrap;
    color: var(--muted);
    font-size: 11.5px;
    font-variant-numeric: tabular-nums;
  }
  b {
    color: var(--ink);
    font-weight: 550;
  }
</style>
