<script lang="ts">
  import type { Diagnostic } from '../../core/protocol/index.ts';
  import type { Listed } from '../state/results.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import { fills, holdsRows } from './measures.svelte.ts';
  import Pane from './Pane.svelte';
  import RepairRow from './RepairRow.svelte';
  import ScoreParts from './ScoreParts.svelte';
  import { CHECKING, doubtsOf, emptyListMessage, guessesAmong, statusOf, verdictOf, workingsOf } from './status.ts';

  interface Props {
    workbench: Workbench;
    /** Whether the list has the focus. */
    isPreviewing: boolean;
    onleave: () => void;
    onreveal: (offset: number) => void;
  }
  let { workbench, isPreviewing = $bindable(), onleave, onreveal }: Props = $props();

  /** The rest show only as squiggles. */
  const MOST_UNREPAIRED = 3;

  const results = $derived(workbench.results);
  const answer = $derived(results.answer);
  const title = $derived(answer?.analysis.mode === 'complete' ? 'Completions' : 'Repairs');
  const hasMore = $derived(
    answer && 'exhaustive' in answer.analysis && !answer.analysis.exhaustive && !answer.analysis.ranOutOfTime,
  );
  const regions = $derived(answer?.analysis.mode === 'regions' ? answer.analysis.regions : []);
  const choices = $derived(results.choices);
  const chosen = $derived(new Set(choices.map(({ repair }) => repair)));
  const explains = $derived(answer !== undefined && 'explains' in answer.analysis && answer.analysis.explains);
  const notes = $derived(
    new Set([...doubtsOf(answer?.analysis), ...(answer && 'notes' in answer.analysis ? answer.analysis.notes : [])]),
  );
  let list = $state<HTMLElement>();

  export function focus(): void {
    list?.focus();
  }

  $effect(() => {
    if (!list) isPreviewing = false;
    if (answer) list?.querySelector(`#repair-${results.selectedIndex}`)?.scrollIntoView({ block: 'nearest' });
  });

  function headingOf({ line, message }: Diagnostic): string {
    return `Line ${line}: ${message}`;
  }

  function onkeydown(event: KeyboardEvent): void {
    const last = results.suggestions.length - 1;
    const select = (index: number) => results.pick(index);
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => select(results.selectedIndex + 1),
      ArrowUp: () => select(results.selectedIndex - 1),
      Home: () => select(0),
      End: () => select(last),
      Enter: () => workbench.run('apply'),
      ' ': () => results.choose(),
      Escape: onleave,
    };
    if (!actions[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  }
</script>

{#snippet rows(listed: readonly Listed[])}
  {@const first = results.suggestions.indexOf(listed[0])}
  {#each listed as suggestion, place (place)}
    <RepairRow
      {suggestion}
      index={first + place}
      rank={place + 1}
      text={answer?.request.text ?? ''}
      isSelected={first + place === results.selectedIndex}
      isChosen={chosen.has(suggestion)}
      showsSummary={explains}
      onselect={() => {
        results.pick(first + place);
        results.choose();
      }}
      onapply={() => workbench.run('apply')}
    />
  {/each}
{/snippet}

<Pane
  {title}
  verdict={results.isOverdue ? CHECKING : answer && verdictOf(answer.analysis)}
  detail={answer && !results.isOverdue ? statusOf(answer.analysis) : ''}
>
  {#snippet actions()}
    {#if regions.length > 0 && results.selected}
      <button
        title="Make the ticked repair of every region. A click or Space ticks another"
        onclick={() => workbench.applyAll()}
      >
        Apply all ({guessesAmong(choices)})
      </button>
    {/if}
    {#if answer?.analysis.mode === 'repair' || answer?.analysis.mode === 'regions'}
      <button title="Find a change to the grammar that accepts it" onclick={() => workbench.suggest('valid')}>
        This text is right
      </button>
    {:else if answer?.analysis.mode === 'valid'}
      <button title="Find a change to the grammar that refuses it" onclick={() => workbench.suggest('invalid')}>
        This text is wrong
      </button>
    {/if}
    {#if answer?.analysis.mode === 'repair'}<button onclick={() => workbench.stage.showWhyNot()}>Why not?</button>{/if}
    <label title="Let a repair write <name> for a whole rule">
      <input type="checkbox" bind:checked={workbench.stubs} /> Stubs
    </label>
  {/snippet}
  {#each notes as note (note)}
    <div class="note" role="note">{note}</div>
  {/each}
  {#each regions.filter(({ repairs }) => repairs.length === 0).slice(0, MOST_UNREPAIRED) as { diagnostic }, at (at)}
    <button class="note" onclick={() => onreveal(diagnostic.from)}>
      {headingOf(diagnostic)}. No repair was found.
    </button>
  {/each}
  <div
    class="body"
    class:stale={results.isBusy}
    aria-busy={results.isBusy || results.isDraft}
    {@attach fills('results')}
  >
    {#if answer && results.suggestions.length > 0}
      <div
        bind:this={list}
        role="listbox"
        tabindex="0"
        aria-label={title}
        aria-activedescendant="repair-{results.selectedIndex}"
        onfocus={() => {
          isPreviewing = true;
          results.pick(results.selectedIndex);
        }}
        onblur={() => queueMicrotask(() => (isPreviewing = false))}
        {onkeydown}
        {@attach holdsRows}
      >
        {#each regions.filter(({ repairs }) => repairs.length > 0) as { diagnostic, repairs, sure }, at (at)}
          <div role="group" aria-label={headingOf(diagnostic)}>
            <div class="heading" aria-hidden="true">{headingOf(diagnostic)} · {sure ? 'sure' : 'not sure'}</div>
            {@render rows(repairs)}
          </div>
        {:else}
          {@render rows(results.suggestions)}
        {/each}
      </div>
      {#if hasMore}<button class="more" onclick={() => workbench.showMore()}>Show more</button>{/if}
    {:else if answer && answer.analysis.mode !== 'regions'}
      <p {@attach holdsRows}>{emptyListMessage(answer.analysis)}</p>
    {/if}
  </div>
  {#if answer && results.selected}
    <footer>
      <span class="keys">
        {#if isPreviewing}<kbd>↑</kbd> <kbd>↓</kbd> preview <kbd>Enter</kbd> apply <kbd>Esc</kbd> back
        {:else}<kbd>Esc</kbd> to the list <kbd>{navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl'} Enter</kbd> apply{/if}
      </span>
      <ScoreParts
        suggestion={results.selected}
        workings={workingsOf(answer.analysis, results.isDraft)}
        bind:isOpen={results.showsWorkings}
      />
    </footer>
  {/if}
</Pane>

<style>
  .body {
    flex: 1;
    min-height: 0;
    padding: 5px;
    overflow: auto;
    scrollbar-width: thin;
  }
  /* The delay keeps a quick answer from flickering. */
  .stale {
    opacity: 0.45;
    transition: opacity 0.15s 0.15s;
  }
  [role='listbox'] {
    outline: none;
  }
  p {
    margin: 0;
    padding: 0 9px;
    color: var(--muted);
    overflow-wrap: anywhere;
  }
  .note {
    padding: 5px 14px;
    border-bottom: 1px solid var(--line);
    color: var(--muted);
    font-size: 12px;
  }
  button.note {
    flex: none;
    height: auto;
    border-width: 0 0 1px;
    border-radius: 0;
    text-align: left;
  }
  .heading {
    padding: 6px 9px 2px;
    color: var(--muted);
    font-size: 12px;
    font-weight: 600;
  }
  .more {
    width: 100%;
    color: var(--accent);
  }
  label {
    display: flex;
    align-items: center;
    gap: 3px;
    padding-right: 8px;
    accent-color: var(--accent);
  }
  footer {
    position: relative;
    flex: none;
    max-height: 26vh;
    overflow: auto;
    border-top: 1px solid var(--line);
    color: var(--muted);
    font-size: 11.5px;
    scrollbar-width: thin;
  }
  .keys {
    position: absolute;
    top: 3px;
    right: 10px;
  }
  kbd {
    margin-left: 6px;
  }
</style>
