<script lang="ts">
  import type { Listed } from '../state/results.svelte.ts';
  import { halvesOf, signed } from './score-parts.ts';

  let {
    suggestion,
    workings,
    isOpen = $bindable(),
  }: { suggestion: Listed; workings: string; isOpen: boolean } = $props();
</script>

<details bind:open={isOpen}>
  <summary>Why this order?</summary>
  <div class="halves" role="group" aria-label="Score of the selected row">
    {#each halvesOf(suggestion) as { title, total, parts } (title)}
      <span class="title">{title}</span>
      <b>{total}</b>
      <span class="parts">
        {#each parts as { name, meaning, amount } (name)}
          <span title={meaning}>{name} {amount}</span>
        {/each}
      </span>
    {/each}
    <span class="title">Score, in log odds</span>
    <b>{signed(suggestion.score)}</b>
  </div>
  <div data-workings>
    {workings}{workings.includes('neural') ? ' · the snippet is shaded where the network suspects the error' : ''}
  </div>
</details>

<style>
  details {
    padding: 3px 14px 4px;
  }
  summary {
    width: fit-content;
    cursor: pointer;
  }
  .halves {
    display: grid;
    grid-template-columns: max-content max-content 1fr;
    gap: 0 10px;
    font-variant-numeric: tabular-nums;
  }
  .title {
    color: var(--ink);
  }
  .parts {
    display: flex;
    flex-wrap: wrap;
    gap: 0 10px;
    white-space: nowrap;
  }
  b {
    color: var(--ink);
    font-weight: 550;
    text-align: right;
  }
</style>
