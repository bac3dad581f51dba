<script lang="ts">
  import { kindOfEdit, percent, plural } from '../../core/protocol/index.ts';
  import type { Listed } from '../state/results.svelte.ts';
  import Diff from './Diff.svelte';
  import EditMark from './EditMark.svelte';

  interface Props {
    suggestion: Listed;
    /** The text that it repairs. */
    text: string;
    index: number;
    /** Its place among the repairs of its region, from 1. */
    rank: number;
    isSelected: boolean;
    /** Whether Apply all would make it. */
    isChosen: boolean;
    showsSummary: boolean;
    onselect: () => void;
    onapply: () => void;
  }
  const { suggestion, text, index, rank, isSelected, isChosen, showsSummary, onselect, onapply }: Props = $props();

  const kinds = $derived(suggestion.edits.map(({ from, to, insert }) => kindOfEdit(text.slice(from, to), insert)));
</script>

<!-- svelte-ignore a11y_interactive_supports_focus (the list keeps the focus, and names its active row) -->
<div
  class="row"
  id="repair-{index}"
  role="option"
  aria-selected={isSelected}
  aria-current={isChosen}
  aria-label={suggestion.summary}
  title={suggestion.summary}
  onmousedown={onselect}
  ondblclick={onapply}
>
  <span class="rank">{isChosen ? '✓' : rank}</span>
  <div class="hunks">
    <Diff {text} edits={suggestion.edits} context={32} />
    {#if showsSummary}<div class="summary">{suggestion.summary}</div>{/if}
    {#if suggestion.losses.length > 0}<div class="losses">{suggestion.losses.join(' · ')}</div>{/if}
  </div>
  <span class="cost">
    {#each new Set(kinds) as kind (kind)}<EditMark {kind} />{/each}
    {plural(suggestion.distance, 'edit')}
  </span>
  {#if suggestion.chance !== undefined}
    <span class="cost chance" title="The chance that this is what was meant">{percent(suggestion.chance)}</span>
  {/if}
  <!-- An option may hold no control. The keyboard has Enter. -->
  <span class="apply" data-acts aria-hidden="true" onclick={onapply}>Apply</span>
</div>

<style>
  .row {
    display: flex;
    align-items: baseline;
    gap: 10px;
    padding: 4px 6px 4px 4px;
    border-radius: 6px;
    cursor: default;
    user-select: none;
  }
  .row:hover {
    background: var(--hover);
  }
  .row[aria-selected='true'] {
    background: var(--selected);
  }
  :global(:focus) > .row[aria-selected='true'] {
    box-shadow: inset 0 0 0 1.5px var(--accent);
  }
  .rank {
    flex: 0 0 22px;
    color: var(--muted);
    font-size: 12px;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  [aria-selected='true'] .rank {
    color: var(--accent);
  }
  .hunks {
    flex: 1;
    min-width: 0;
  }
  .summary {
    color: var(--muted);
    font-size: 12px;
  }
  .losses {
    color: var(--warning);
    overflow-wrap: anywhere;
    font-size: 12px;
  }
  .cost {
    flex: none;
    color: var(--muted);
    font-size: 11.5px;
    white-space: nowrap;
  }
  .chance {
    min-width: 2.6em;
    color: var(--ink);
    font-weight: 600;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  .apply {
    flex: none;
    padding: 0 8px;
    cursor: pointer;
    color: var(--accent);
    font-size: 12px;
    font-weight: 600;
    visibility: hidden;
  }
  .row:hover .apply,
  [aria-selected='true'] .apply {
    visibility: visible;
  }
</style>
