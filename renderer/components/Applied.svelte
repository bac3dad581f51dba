<!-- What Apply all did to each region. Whatever needs a look comes first. -->
<script lang="ts">
  import type { Text } from '@codemirror/state';
  import { plural } from '../../core/protocol/index.ts';
  import type { Outcome } from '../editor/applied.ts';

  interface Props {
    outcomes: readonly Outcome[];
    doc: Text;
    onreveal: (offset: number) => void;
    ondismiss: () => void;
  }
  const { outcomes, doc, onreveal, ondismiss }: Props = $props();

  const ofKind = (wanted: Outcome['kind']) => outcomes.filter(({ kind }) => kind === wanted);
  const left = $derived(ofKind('left'));
  const guesses = $derived(ofKind('guess'));
  const sure = $derived(ofKind('sure'));
</script>

<section aria-label="Applied repairs">
  <header>
    <span role="status">
      <b>Applied {plural(guesses.length + sure.length, 'repair')}</b>
      · {sure.length} sure · {guesses.length} guessed
      {#if left.length > 0}· {plural(left.length, 'region')} left broken{/if}
    </span>
    <button onclick={ondismiss}>Dismiss</button>
  </header>
  <ul>
    {#each [...left, ...guesses, ...sure] as { kind, summary, losses, spans: [{ from }] }, at (at)}
      <li>
        <button title={summary} onclick={() => onreveal(from)}>
          <b class={kind}>{kind}</b>
          <span class="line">Line {doc.lineAt(from).number}</span>
          <span class="summary">{summary}</span>
          {#if losses.length > 0}<span class="losses">{losses.join(' · ')}</span>{/if}
        </button>
      </li>
    {/each}
  </ul>
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    max-height: 20vh;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: 2px 5px 0 14px;
    color: var(--muted);
  }
  b {
    color: var(--ink);
    font-weight: 600;
  }
  ul {
    margin: 0;
    padding: 0 5px 4px;
    overflow: auto;
    list-style: none;
    scrollbar-width: thin;
  }
  li button {
    display: flex;
    align-items: baseline;
    gap: 10px;
    width: 100%;
    height: auto;
    padding: 3px 8px;
    text-align: left;
  }
  li b {
    flex: 0 0 3em;
  }
  .sure {
    color: var(--insert);
  }
  .guess,
  .losses {
    color: var(--warning);
  }
  .left {
    color: var(--error);
  }
  .line {
    color: var(--muted);
  }
  .summary {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  .losses {
    white-space: normal;
  }
</style>
