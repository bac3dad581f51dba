<script lang="ts">
  import type { FrameView } from '../../core/protocol/index.ts';
  import type { Exportable } from '../drawing/frame.ts';
  import type { Key, Picture, Viewport } from '../drawing/shapes.ts';
  import { chartFrame, chartPicture, detailWindow } from '../pictures/chart.ts';
  import { cellNamed, neighbour, type Cell } from '../pictures/matrix.ts';
  import { Query } from '../state/query.svelte.ts';
  import CellDetails from './CellDetails.svelte';
  import ChartAs from './ChartAs.svelte';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Segments from '../components/Segments.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  /** A larger chart is exported with shades in the place of its cells' contents. */
  const MOST_STATES_IN_FULL = 48;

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
  const frame = $derived(frameQuery.beside(query));
  const picture = $derived(frame && pictureOf(frame, true));
  const legend = $derived(frame ? legendOf(frame) : []);

  /** A grid of zeros is empty. */
  function legendOf({ round, fresh, unused, ruledOut }: FrameView): Key[] {
    const keys: (Key | false)[] = [
      fresh !== '' && { colour: 'accent', label: 'new in this round' },
      round > 0 && { colour: 'ink', label: 'older' },
      unused !== '' && { colour: 'muted', label: 'faint: unused' },
      ruledOut !== '' && { colour: 'error', label: 'ruled out' },
      { colour: 'lit', label: 'in the selected result’s tree', isSelection: true },
    ];
    return keys.filter((key) => key !== false);
  }

  function pictureOf(shown: FrameView, withSelection: boolean): Picture | undefined {
    const lit = entriesQuery.beside(query)?.filter((entry) => entry.round <= shown.round) ?? [];
    const marks = withSelection ? { selected, midpoint: reason?.midpoint, lit } : { lit: [] };
    // They come from the root down. It opens on the edit itself, and then follows the entries that are built on it.
    const home = lit.filter(({ holdsEdit }) => holdsEdit).at(stage.picks.round === undefined ? -1 : 0);
    return chart && chartPicture(chart, shown, { mode: switches.chartMode, only: only ?? 0, home, ...marks });
  }

  const captionAt = (step: number) =>
    step === 0
      ? 'The chart begins with the nonterminals that derive one arc’s terminal.'
      : 'M ← M + M²: A joins a cell when A → B C, with B in its row and C in its column.';

  async function figure({
    step,
    withSelection,
  }: {
    step: number;
    withSelection: boolean;
  }): Promise<Exportable | undefined> {
    if (!chart) return undefined;
    const all = { from: 0, to: chart.states.length };
    const isInFull = chart.states.length <= MOST_STATES_IN_FULL;
    const window = isInFull ? { rows: all, columns: all } : undefined;
    const whole = await stage.fetch('frame', { ...settings, round: step, only, window });
    const own = pictureOf(whole, withSelection);
    const caption = captionAt(step) + (isInFull ? '' : ' A darker cell holds more nonterminals.');
    return own && { picture: isInFull ? own : { ...own, leastScale: 0 }, caption, legend: legendOf(whole) };
  }

  function select(picked: Cell | undefined): void {
    const nonterminal = only === undefined ? undefined : stage.picks.nonterminal;
    stage.pick({ cell: picked && chart && [chart.states[picked.p], chart.states[picked.q]], nonterminal });
  }
</script>

<View
  caption={captionAt(round)}
  {legend}
  needs={[query, frameQuery]}
  steps={chart && { noun: 'round', value: round, last, onchange: (next) => stage.pick({ round: next }) }}
  {figure}
  pointing={{ rule: reason?.origin }}
>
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
    <ChartAs />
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
      <p class="quiet">Click a cell to see why it holds what it does. Drag to pan, and scroll to zoom.</p>
    {/if}
  {/snippet}
</View>
