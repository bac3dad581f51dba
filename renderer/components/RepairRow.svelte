<script lang="ts">
  import { plural } from '../../core/base/text.ts';
  import type { Suggestion } from '../../core/language/suggestions.ts';
  import { hunksOf } from '../../core/splicing/hunks.ts';
  import { shortened } from './diff-text.ts';
  import Edit from './Edit.svelte';
  import EditMark from './EditMark.svelte';

  interface Props {
    suggestion: Suggestion;
    /** The text that it repairs. */
    text: string;
    index: number;
    isSelected: boolean;
    onselect: () => void;
    onapply: () => void;
  }
  const { suggestion, text, index, isSelected, onselect, onapply }: Props = $props();

  const hunks = $derived(hunksOf(text, suggestion.edits));
  const kinds = $derived(
    hunks.flatMap(({ segments }) => segments.flatMap(({ kind }) => (kind === 'same' ? [] : [kind]))),
  );
</script>

<!-- svelte-ignore a11y_interactive_supports_focus (the list keeps the focus, and names its active row) -->
<div
  class="row"
  id="repair-{index}"
  role="option"
  aria-selected={isSelected}
  aria-label={suggestion.summary}
  title={suggestion.summary}
  onpointerdown={onselect}
  ondblclick={onapply}
>
  <span class="rank">{index + 1}</span>
  <div class="hunks">
    {#each hunks as { line, segments } (line)}
      <div class="hunk">
        {#if text.trimEnd().includes('\n')}<span class="line">{line}</span>{/if}
        <code>
          {#each shortened(segments) as segment, at (at)}
            {#if segment.kind === 'same'}{segment.text}{:else}<Edit {...segment} />{/if}
          {/each}
        </code>
      </div>
    {/each}
  </div>
  <span class="cost">
    {#each new Set(kinds) as kind (kind)}<EditMark {kind} />{/each}
    {plural(suggestion.distance, 'edit')}
  </span>
  <button tabindex="-1" onclick={onapply}>Apply</button>
</div>

<style>
  .row {
    display: flex;
    align-items: baseline;
    gap: 10px;
    padding: 6px 6px 6px 4px;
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
  .hunk {
    display: flex;
    align-items: baseline;
    gap: 10px;
  }
  .line {
    flex: 0 0 3ch;
    color: var(--muted);
    font: 11px var(--mono);
    text-align: right;
    opacity: 0.8;
  }
  .line::before {
    content: ':';
  }
  code {
    font: 13px / 1.65 var(--mono);
    font-variant-ligatures: none;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .cost {
    flex: none;
    color: var(--muted);
    font-size: 11.5px;
    white-space: nowrap;
  }
  button {
    flex: none;
    height: 22px;
    color: var(--accent);
    font-size: 12px;
    font-weight: 600;
    visibility: hidden;
  }
  .row:hover button,
  [aria-selected='true'] button {
    visibility: visible;
  }
</style>
