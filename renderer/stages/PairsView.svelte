<!-- CFL reachability. A pair is selected as the chart's cell is, so the Matrices and the Chart open on it. -->
<script lang="ts">
  import { sentenceText } from '../../core/protocol/index.ts';
  import { latticePicture } from '../pictures/lattice.ts';
  import { drawnMachine, machinePicture } from '../pictures/machine.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Totals from './Totals.svelte';
  import Trace from './Trace.svelte';
  import View from './View.svelte';

  const { stage } = useWorkbench();
  const query = new Query(stage, 'pairs', () => null);
  const latticeQuery = new Query(stage, 'lattice', () => null);

  const pairs = $derived(query.data?.pairs ?? []);
  const lattice = $derived(latticeQuery.beside(query));
  const row = $derived(
    Math.max(
      pairs.findIndex(({ from, to }) => from === stage.picks.cell?.[0] && to === stage.picks.cell[1]),
      0,
    ),
  );
  const pair = $derived(pairs.at(row));
  const table = $derived({
    head: ['From', 'To', 'A shortest path spells'],
    rows: pairs.map(({ from, to, tokens, isAccepting }) => [from, isAccepting ? `${to} ◎` : to, sentenceText(tokens)]),
  });
  const picture = $derived.by(() => {
    if (!lattice || !pair) return undefined;
    const { machine, states } = lattice;
    const selected = [pair.from, pair.to].map((end) => states.findIndex(({ name }) => name === end));
    if (machine)
      return machinePicture(drawnMachine(machine), { lit: pair.arcs.map((arc) => machine.arcs[arc]), selected });
    return latticePicture(lattice, { paths: { count: '1', arcs: pair.arcs, best: pair.arcs }, selected });
  });

  function showChart(): void {
    stage.pick({ cell: pair && [pair.from, pair.to] });
    stage.switches.chartAs = 'matrix';
    stage.show('Chart');
  }
</script>

<View
  caption="CFL reachability: the pairs of states that are joined by a path which spells a sentence."
  needs={[query, latticeQuery]}
  legend={[{ colour: 'lit', label: 'a shortest path of the selected pair' }]}
  figure={() => picture && { picture }}
  table={() => table}
  empty={query.data?.count === 0 ? 'No path spells a sentence.' : undefined}
>
  <Trace
    --widest="45%"
    label="Pairs"
    {table}
    current={row}
    onpick={(at) => stage.pick({ cell: [pairs[at].from, pairs[at].to] })}
  />
  {#if picture}<Figure {picture} label="Graph" />{/if}
  {#snippet details()}
    <Totals counts={{ Pairs: query.data?.count, States: lattice?.states.length }} />
    {#if query.data && query.data.count > pairs.length}
      <p>The first {pairs.length.toLocaleString('en-US')} are listed. <code>nearmiss reach</code> lists all.</p>
    {/if}
    <p class="quiet">
      These are the cells of the chart that hold the start symbol.
      {#if pairs.at(0)?.isAccepting}A ◎ marks a pair from the first state to a final one: its path spells a result.{/if}
    </p>
    {#if pair}<button class="action" onclick={showChart}>Show it in the chart</button>{/if}
  {/snippet}
</View>
