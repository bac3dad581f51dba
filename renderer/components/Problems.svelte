<script lang="ts">
  import type { Diagnostic, TextEdit } from '../../core/protocol/index.ts';
  import { isPlaced } from './status.ts';

  interface Props {
    diagnostics: readonly Diagnostic[];
    onpick: (diagnostic: Diagnostic) => void;
    onfix: (edits: readonly TextEdit[]) => void;
  }
  const { diagnostics, onpick, onfix }: Props = $props();

  const MOST_NAMED = 3;

  const uncovered = $derived(diagnostics.filter(({ kind }) => kind === 'uncovered'));
  const others = $derived(
    diagnostics
      .filter(({ kind }) => kind !== 'uncovered')
      .sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error')),
  );
  /** The rules that no example uses take one line, since they may be many. */
  const summary = $derived(
    uncovered.slice(0, 1).map((first) => ({
      ...first,
      hint: '',
      message:
        [first.message, ...uncovered.slice(1, MOST_NAMED).map(({ message }) => message.split(' ').at(-1))].join(', ') +
        (uncovered.length > MOST_NAMED ? ` and ${uncovered.length - MOST_NAMED} more` : ''),
    })),
  );
</script>

{#if diagnostics.length > 0}
  <ul aria-label="Problems">
    {#each [...others, ...summary] as diagnostic, index (index)}
      <li>
        <button onclick={() => onpick(diagnostic)}>
          <span class="place" style:color="var(--{diagnostic.severity})">
            {diagnostic.severity}
            {diagnostic.inFile || !isPlaced(diagnostic) ? '' : `${diagnostic.line}:${diagnostic.column}`}
          </span>
          <span>
            {diagnostic.message}. <span class="hint">{diagnostic.hint}</span>
          </span>
        </button>
        {#each diagnostic.fixes?.slice(0, 1) ?? [] as { title, edits } (title)}<button
            class="fix"
            onclick={() => onfix(edits)}
          >
            {title}
          </button>{/each}
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    margin: 0;
    padding: 4px;
    list-style: none;
  }
  button {
    display: flex;
    gap: 10px;
    width: 100%;
    min-width: 0;
    height: auto;
    padding: 4px 9px;
    text-align: left;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  li {
    display: flex;
    align-items: start;
  }
  .fix {
    flex: none;
    width: auto;
    max-width: 40%;
    color: var(--accent);
    font-weight: 600;
  }
  .place {
    flex: none;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
  .hint {
    white-space: pre-line;
    color: var(--muted);
  }
</style>
