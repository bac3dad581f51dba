<!-- The lines that some edits touch, with the edits marked in them. -->
<script lang="ts">
  import { hunksOf, plural, type TextEdit } from '../../core/protocol/index.ts';
  import { shortened } from './diff-text.ts';
  import Edit from './Edit.svelte';

  const { text, edits, context = 11 }: { text: string; edits: readonly TextEdit[]; context?: number } = $props();

  const MOST_EDITS = 12;

  const isOneLine = $derived(!text.trimEnd().includes('\n'));
</script>

{#each hunksOf(text, edits.slice(0, MOST_EDITS)) as { line, segments } (line)}
  <div>
    {#if !isOneLine}<span>:{line}</span>{/if}
    <code>
      {#each shortened(segments, context) as segment, at (at)}
        {#if segment.kind === 'same'}{segment.text}{:else}<Edit {...segment} />{/if}
      {/each}
    </code>
  </div>
{:else}
  <div>The snippet as it stands</div>
{/each}
{#if edits.length > MOST_EDITS}<div>and {plural(edits.length - MOST_EDITS, 'more edit')}</div>{/if}

<style>
  div {
    display: flex;
    align-items: baseline;
    gap: 10px;
  }
  span {
    flex: none;
    min-width: 3ch;
    color: var(--muted);
    font: 11px var(--mono);
    text-align: right;
  }
  code {
    font: 13px / 1.65 var(--mono);
    font-variant-ligatures: none;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
