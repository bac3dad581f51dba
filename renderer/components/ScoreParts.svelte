<script lang="ts">
  import type { Listed } from '../state/results.svelte.ts';
  import { partsInWords, signed } from './status.ts';

  let {
    suggestion,
    workings,
    isOpen = $bindable(),
  }: { suggestion: Listed; workings: string; isOpen: boolean } = $props();
</script>

<details bind:open={isOpen}>
  <summary>Why this order?</summary>
  <div class="parts" role="group" aria-label="Score of the selected row">
    <span>score <b>{signed(suggestion.score)}</b> =</span>
    {#each partsInWords(suggestion) as { name, meaning, amount } (name)}
      <span title={meaning}>{name} <b>{amount}</b></span>
    {/each}
  </div>
  <div data-workings>
    {workings}{workings.includes('neural') ? ' · the snippet is shaded where the network suspects the error' : ''}
  </div>
</details>

<style>
  details {
    flex: none;
    padding: 3px 14px 4px;
    border-top: 1px solid var(--line);
    color: var(--muted);
    font-size: 11.5px;
  }
  summary {
    width: fit-content;
    cursor: pointer;
  }
  .parts {
    display: flex;
    flex-wrap: wrap;
    gap: 0 10px;
    white-space: nowrap;
    font-variant-numeric: tabular-nums;
  }
  b {
    color: var(--ink);
    font-weight: 550;
  }
</style>
