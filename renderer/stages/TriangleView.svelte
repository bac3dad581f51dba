<script lang="ts">
  import { plural } from '../../core/protocol/index.ts';
  import type { Key } from '../../core/drawing/shapes.ts';
  import { cellNamed, type Cell } from '../pictures/matrix.ts';
  import { Triangle } from '../pictures/triangle.ts';
  import { Query } from '../state/query.svelte.ts';
  import CellDetails from './CellDetails.svelte';
  import ChartAs from './ChartAs.svelte';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import View from './View.svelte';

  const MOST_TOKENS = 40;
  const LEGEND: Key[] = [
    { colour: 'accent', label: 'this row' },
    { colour: 'lit', label: 'in the first tree', isSelection: true },
  ];

  const { stage } = useWorkbench();
  const query = new Query(stage, 'chart', () => null);
  const latticeQuery = new Query(stage, 'lattice', () => null);
  const chart = $derived(query.data);
  const lattice = $derived(latticeQuery.beside(query));
  const tokens = $derived(lattice?.tokens.map(({ text }) => text) ?? []);
  const isReady = $derived(
    query.subject === stage.subject && lattice?.mode !== 'repair' && tokens.length <= MOST_TOKENS,
  );
  const settings = $derived({ round: (chart?.entriesByRound.length ?? 1) - 1, marksUnused: false, marksParikh: false });
  const all = $derived({ from: 0, to: chart?.states.length ?? 0 });
  const frameQuery = new Query(stage, 'frame', () =>
    isReady ? { ...settings, window: { rows: all, columns: all } } : undefined,
  );
  const entriesQuery = new Query(stage, 'entries', () => (isReady ? stage.selection : undefined));

  const length = $derived(Math.min(stage.picks.step ?? Infinity, tokens.length));
  const picked = $derived(chart && cellNamed(chart.states, stage.picks.cell));
  const selected = $derived(picked && picked.q > picked.p && picked.q - picked.p <= length ? picked : undefined);
  const named = $derived(chart?.nonterminals.indexOf(stage.picks.nonterminal ?? '') ?? -1);
  const cellQuery = new Query(stage, 'cell', () =>
    selected && isReady ? { ...settings, ...selected, symbol: named >= 0 ? named : undefined } : undefined,
  );
  const cell = $derived(cellQuery.beside(query));
  let reasonIndex = $derived(cell ? 0 : -1);
  const reason = $derived(cell?.reasons.at(reasonIndex));
  const frame = $derived(frameQuery.beside(query));
  const triangle = $derived(chart && frame && lattice && new Triangle(chart, frame, tokens));

  const pictureAt = (rows: number, withSelection = true) =>
    triangle?.picture({
      length: rows,
      lit: [],
      ...(withSelection && { selected, midpoint: reason?.midpoint, lit: entriesQuery.beside(query) ?? [] }),
    });
  const picture = $derived(pictureAt(length));

  function captionAt(rows: number): string {
    if (rows === 0)
      return 'The CYK triangle has a cell for each stretch of the text. Row k holds the stretches of k tokens.';
    if (rows === 1) return 'A nonterminal A is above a token a if A → a.';
    const verdict = rows === tokens.length ? ` The text is valid if ${chart?.nonterminals[0]} is at the top.` : '';
    return `A is in a cell if A → B C, and its ${plural(rows, 'token')} split into a stretch with B and one with C.${verdict}`;
  }

  function select(next: Cell | undefined): void {
    stage.pick({ cell: next && chart && [chart.states[next.p], chart.states[next.q]], nonterminal: undefined });
  }
</script>

<View
  name="cyk"
  caption={captionAt(length)}
  legend={LEGEND}
  needs={[query, frameQuery]}
  empty={tokens.length > MOST_TOKENS
    ? `The triangle is drawn for up to ${MOST_TOKENS} tokens.`
    : lattice && tokens.length === 0
      ? 'The empty text has no triangle.'
      : undefined}
  steps={{ noun: 'row', value: length, last: tokens.length, onchange: (step) => stage.pick({ step }) }}
  figure={({ step, withSelection }) => {
    const own = pictureAt(step, withSelection);
    return own && { picture: own, caption: captionAt(step) };
  }}
  pointing={{
    rule: reason?.origin,
    text: selected && lattice && { from: lattice.tokens[selected.p].from, to: lattice.tokens[selected.q - 1].to },
  }}
>
  {#if triangle && picture}
    <Figure
      {picture}
      label="CYK triangle"
      onpick={(point) => select(triangle.cellAt(point))}
      onstep={(direction) => select(triangle.beside(selected, direction))}
    />
  {/if}
  {#snippet details()}
    <ChartAs />
    {#if chart && selected && cell}
      <CellDetails {chart} {selected} {cell} {tokens} bind:reasonIndex />
    {:else}
      <p class="quiet">
        The nonterminals are those of the Chomsky normal form, under Transform. Click a cell to see why it holds what it
        does.
      </p>
    {/if}
  {/snippet}
</View>
