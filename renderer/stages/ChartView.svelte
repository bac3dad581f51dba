<script lang="ts">
  import type { Viewport } from '../drawing/shapes.ts';
  import { chartFrame, chartPicture, detailWindow } from '../pictures/chart.ts';
  import { cellNamed, neighbour, type Cell } from '../pictures/matrix.ts';
  import { Query } from '../state/query.svelte.ts';
  import CellDetails from './CellDetails.svelte';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Segments from './Segments.svelte';
  import Stepper from './Stepper.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const { stage } = useWorkbench();
  const { switches } = stage;
  const query = new Query(stage, 'chart', () => null);

  const chart = $derived(query.data);
  const isCurrent = $derived(chart !== undefined && query.subject === stage.subject);
  const last = $derived((chart?.entriesByRound.length ?? 1) - 1);
  const round = $derived(Math.min(stage.picks.round ?? Infinity, last));
  const settings = $derived({ round, marksUnused: switches.marksUnused, marksParikh: switches.marksParikh });
  const selected = $derived(chart && cellNamed(chart.states, stage.picks.cell));
  const named = $derived(chart?.nonterminals.indexOf(stage.picks.nonterminal ?? '') ?? -1);
  const only = $derived(switches.chartMode === 'one' ? Math.max(named, 0) : undefined);
  let viewport = $state.raw<Viewport>();

  const frameQuery = new Query(stage, 'frame', () =>
    chart && isCurrent ? { ...settings, only, window: viewport && detailWindow(chart, viewport) } : undefined,
  );
  const entriesQuery = new Query(stage, 'entries', () => (isCurrent ? stage.selection : undefined));
  const cellQuery = new Query(stage, 'cell', () =>
    selected && isCurrent ? { ...settings, ...selected, symbol: named >= 0 ? named : only } : undefined,
  );

  const cell = $derived(cellQuery.beside(query));
  let reasonIndex = $derived(cell ? 0 : -1);
  const reason = $derived(cell?.reasons.at(reasonIndex));
  const picture = $derived.by(() => {
    const frame = frameQuery.beside(query);
    const lit = entriesQuery.beside(query)?.filter((entry) => entry.round <= (frame?.round ?? 0)) ?? [];
    return (
      chart &&
      frame &&
      chartPicture(chart, frame, {
        mode: switches.chartMode,
        only: only ?? 0,
        selected,
        midpoint: reason?.midpoint,
        lit,
      })
    );
  });

  function select(picked: Cell | undefined): void {
    const nonterminal = only === undefined ? undefined : stage.picks.nonterminal;
    stage.pick({ cell: picked && chart && [chart.states[picked.p], chart.states[picked.q]], nonterminal });
  }
</script>

<View
  caption={round === 0
    ? 'Round 0 enters the nonterminals that derive one arc’s terminal.'
    : 'M ← M + M²: A joins a cell when A → B C, with B in its row and C in its column.'}
  needs={[query, frameQuery]}
  exportable={() => picture && { picture, viewport }}
  pointing={{ rule: reason?.origin }}
>
  {#snippet controls()}
    {#if chart}<Stepper noun="round" value={round} {last} onchange={(next) => stage.pick({ round: next })} />{/if}
  {/snippet}
  {#if chart && picture}
    <Figure
      {picture}
      label="Chart"
      onpick={(point) => select(chartFrame(chart).cellAt(point))}
      onstep={(direction) => select(neighbour(chart.states.length, selected, direction))}
      onviewport={(shown) => (viewport = shown)}
    />
  {/if}
  {#snippet details()}
    <Segments
      label="Show cells as"
      options={{ sets: 'Sets', bits: 'Bit vectors', one: 'One symbol' }}
      bind:value={switches.chartMode}
    />
    {#if chart && only !== undefined}
      <label>
        Nonterminal
        <select
          value={chart.nonterminals[only]}
          onchange={({ currentTarget }) => stage.pick({ nonterminal: currentTarget.value })}
        >
          {#each chart.nonterminals as name, index (index)}<option>{name}</option>{/each}
        </select>
      </label>
    {/if}
    <label><input type="checkbox" bind:checked={switches.marksUnused} /> Dim entries that no result uses</label>
    <label><input type="checkbox" bind:checked={switches.marksParikh} /> Mark what Parikh intervals rule out</label>
    {#if chart && selected && cell}
      <CellDetails {chart} {selected} {cell} bind:reasonIndex />
    {:else if chart}
      <Totals
        counts={{
          Entries: chart.entriesByRound.slice(0, round + 1).reduce((sum, count) => sum + count),
          'New in this round': chart.entriesByRound[round],
        }}
      />
      {#if switches.chartMode === 'bits' && chart.nonterminals.length <= 12}<p>
          Bits: <code>{chart.nonterminals.join(' ')}</code>
        </p>{/if}
      <p class="quiet">
        New entries are blue{switches.marksUnused ? ', unused ones pale' : ''}{switches.marksParikh
          ? ', and those ruled out are crossed in red'
          : ''}. Yellow marks the selected result’s tree. Click a cell to see why it holds what it does. Drag to pan,
        and scroll to zoom.
      </p>
    {/if}
  {/snippet}
</View>
