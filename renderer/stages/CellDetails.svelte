<script lang="ts">
  import { isFresh, isPresent, isUnused, MARK, type CellView, type ChartView } from '../../core/protocol/index.ts';
  import type { Cell } from '../pictures/matrix.ts';
  import { useWorkbench } from './context.ts';

  let {
    chart,
    selected,
    cell,
    tokens,
    reasonIndex = $bindable(),
  }: {
    chart: ChartView;
    selected: Cell;
    cell: CellView;
    /** For the CYK triangle, where a cell is a stretch of these. */ tokens?: readonly string[];
    reasonIndex: number;
  } = $props();

  const { stage } = useWorkbench();
  const [p, q] = $derived([chart.states[selected.p], chart.states[selected.q]]);
  const stretch = (from: number, to: number) => tokens?.slice(from, to).join(' ');
  const name = $derived(chart.nonterminals[cell.symbol ?? 0]);
  const members = $derived(
    [...(cell.marks ?? '')]
      .flatMap((mark, symbol) => (mark === MARK.absent ? [] : [{ mark, symbol }]))
      .sort((a, b) => Number(isPresent(b.mark)) - Number(isPresent(a.mark))),
  );
</script>

<h3>
  {#if tokens}<code>{stretch(selected.p, selected.q)}</code>{:else}From <code>{p}</code> to <code>{q}</code>{/if}
</h3>
{#if cell.marks === undefined}
  <p>No path joins these states.</p>
{:else}
  <div class="chips members" role="group" aria-label="Nonterminals in the cell">
    {#each members as { mark, symbol } (symbol)}
      <button
        class={{ fresh: isFresh(mark), unused: isUnused(mark), excluded: !isPresent(mark) }}
        aria-pressed={symbol === cell.symbol}
        onclick={() => stage.pick({ nonterminal: chart.nonterminals[symbol] })}
      >
        {chart.nonterminals[symbol]}
      </button>
    {/each}
  </div>
  {#if cell.excess !== undefined}
    <p>
      <code>{name}</code> is ruled out: its words and these paths never have the same number of
      <code>{cell.excess}</code>.
    </p>
  {:else if cell.reasons.length === 0}
    <p>
      {cell.symbol === undefined ? 'The cell is empty' : `${name} is not in the cell`}{tokens ? '' : ' in this round'}.
    </p>
  {/if}
  <ul aria-label="Reasons">
    {#each cell.reasons as { right, midpoint, round }, index (index)}
      <li>
        <button aria-pressed={index === reasonIndex} onclick={() => (reasonIndex = index)}>
          <code>{name} → {right.join(' ')}</code><br />
          <span class="quiet">
            {#if tokens}{midpoint === undefined
                ? 'the token itself'
                : `split as ${stretch(selected.p, midpoint)} · ${stretch(midpoint, selected.q)}`}{:else}
              Round {round}:
              {#if midpoint === undefined}an arc reads {right[0]}{:else}cells {p}→{chart.states[midpoint]} and {chart
                  .states[midpoint]}→{q}{/if}{/if}
          </span>
        </button>
      </li>
    {/each}
  </ul>
  {#if cell.reasonCount > cell.reasons.length}<p class="quiet">
      And {cell.reasonCount - cell.reasons.length} more.
    </p>{/if}
{/if}

<style>
  .members {
    max-height: 84px;
    overflow: auto;
    scrollbar-width: thin;
  }
</style>
