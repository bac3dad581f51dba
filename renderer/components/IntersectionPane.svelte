<!-- In place of the repairs: what the grammar and the user's automaton have in common. -->
<script lang="ts">
  import { counted, plural, shortCount } from '../../core/protocol/index.ts';
  import Derived from '../stages/Derived.svelte';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import { fills } from './measures.svelte.ts';
  import Pane from './Pane.svelte';
  import { CHECKING, type Verdict } from './status.ts';

  const { workbench }: { workbench: Workbench } = $props();

  const results = $derived(workbench.results);
  const analysis = $derived(results.answer?.analysis);
  const summary = $derived(analysis?.mode === 'intersect' ? analysis : undefined);
  const counts = $derived([...(summary?.counts.entries() ?? [])].slice(summary?.sentences.at(0)?.tokens.length));
  const verdict = $derived.by((): Verdict | undefined => {
    if (results.isOverdue) return CHECKING;
    if (!summary) return undefined;
    return summary.empty
      ? { word: 'Empty', colour: 'error' }
      : { word: summary.finite ? 'Finite' : 'Infinite', colour: 'insert' };
  });
  const detail = $derived.by(() => {
    if (!summary || summary.empty || results.isOverdue) return '';
    const total = summary.counts.reduce((sum, count) => sum + BigInt(count), 0n).toString();
    return `${summary.isWhole ? `${counted(total, 'sentence')} · ` : ''}the shortest has ${plural(summary.sentences[0].tokens.length, 'token')}`;
  });
</script>

<Pane title="Intersection" {verdict} {detail}>
  {#snippet actions()}
    {#if summary && !summary.empty}<Derived {workbench} />{/if}
  {/snippet}
  <div class="body" aria-busy={results.isBusy} {@attach fills('results')}>
    {#each summary?.notes ?? [] as note (note)}<p class="note" role="note">{note}.</p>{/each}
    {#if analysis && 'message' in analysis}
      <p>{analysis.message.replace(/\.?$/, '.')}</p>
    {:else if summary?.empty}
      <p>The automaton accepts no sentence of the grammar.</p>
    {:else if summary}
      <div class="chips" role="group" aria-label="Shortest sentences">
        {#each summary.sentences as { tokens }, index (index)}
          <button aria-pressed={index === results.selectedIndex} onclick={() => results.pick(index)}>
            {tokens.join(' ') || 'ε'}
          </button>
        {/each}
      </div>
      {#if counts.length > 0}
        <table aria-label="Sentences by length">
          <tbody>
            <tr>
              <th scope="row">Tokens</th>{#each counts as [length] (length)}<td>{length}</td>{/each}
            </tr>
            <tr>
              <th scope="row">Sentences</th>{#each counts as [length, count] (length)}<td title={count}>
                  {shortCount(count)}
                </td>{/each}
            </tr>
          </tbody>
        </table>
      {/if}
    {/if}
  </div>
</Pane>

<style>
  .body {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    padding: 4px 14px;
    overflow: auto;
    scrollbar-width: thin;
  }
  p {
    margin: 4px 0;
    color: var(--muted);
  }
  .note {
    color: var(--warning);
  }
  .chips {
    flex: 0 1 auto;
    min-height: 26px;
    overflow: auto;
    scrollbar-width: thin;
  }
  [aria-pressed='true'] {
    background: color-mix(in srgb, var(--lit) 25%, transparent);
  }
  table {
    align-self: start;
    border-collapse: collapse;
    font: 12px var(--mono);
    text-align: right;
    white-space: nowrap;
  }
  th,
  tr:first-child {
    color: var(--muted);
  }
  th {
    font: 12px var(--sans);
    text-align: left;
  }
  td {
    padding: 1px 0 1px 13px;
  }
</style>
