<script lang="ts">
  import { counted, plural, valueIn } from '../../core/protocol/index.ts';
  import type { Key } from '../drawing/shapes.ts';
  import { closureCellAt, closurePicture, type Side } from '../pictures/closure.ts';
  import { latticePicture } from '../pictures/lattice.ts';
  import { machinePicture } from '../pictures/machine.ts';
  import { cellNamed, neighbour, type Cell } from '../pictures/matrix.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const LEGEND: Key[] = [
    { colour: 'muted', label: 'joined before' },
    { colour: 'accent', label: 'joined by this squaring' },
    { colour: 'lit', label: 'selected cell', isSelection: true },
  ];

  const { stage } = useWorkbench();
  const closureQuery = new Query(stage, 'closure', () => null);
  const latticeQuery = new Query(stage, 'lattice', () => null);

  const closure = $derived(closureQuery.data);
  const lattice = $derived(latticeQuery.beside(closureQuery));
  const names = $derived(lattice?.states.map(({ name }) => name) ?? []);
  const step = $derived(Math.min(stage.picks.squaring ?? Infinity, closure?.steps ?? 0));
  const cell = $derived(cellNamed(names, stage.picks.cell));
  const side = $derived(stage.picks.side ?? 'reachability');
  const longest = $derived(side === 'adjacency' ? 1 : 2 ** step);

  const pathsQuery = new Query(stage, 'paths', () =>
    cell && closureQuery.subject === stage.subject ? { ...cell, longest } : undefined,
  );
  const paths = $derived(pathsQuery.beside(closureQuery));
  const picture = $derived(closure && lattice && closurePicture(names, closure.joinedAt, step, cell && { side, cell }));
  const pairsByStep = $derived.by(() => {
    const counts = new Array<number>((closure?.steps ?? 0) + 2).fill(0);
    for (let at = 0; closure && at < closure.joinedAt.length; at++) counts[valueIn(closure.joinedAt, at)]++;
    return counts.slice(1);
  });

  function select(place: { side: Side; cell: Cell } | undefined): void {
    stage.pick({ side: place?.side, cell: place && [names[place.cell.p], names[place.cell.q]] });
  }
</script>

<View
  caption={closure?.steps === 0
    ? 'An arc joins every two states that a path does, so squaring adds nothing.'
    : 'Each squaring, R ← R + R², doubles the longest path that the matrix knows.'}
  needs={[closureQuery, latticeQuery]}
  legend={LEGEND}
  steps={closure && {
    noun: 'squaring',
    value: step,
    last: closure.steps,
    onchange: (squaring) => stage.pick({ squaring }),
  }}
  figure={(wanted) =>
    closure && {
      picture: closurePicture(
        names,
        closure.joinedAt,
        wanted.step,
        wanted.withSelection ? cell && { side, cell } : undefined,
      ),
    }}
>
  {#if picture && lattice}
    <Figure
      --share="3"
      {picture}
      label="Matrices"
      onpick={(point) => select(closureCellAt(names, point))}
      onstep={(direction) => select({ side, cell: neighbour(names.length, cell, direction) })}
      onenter={() => stage.pick({ side: side === 'adjacency' ? 'reachability' : 'adjacency' })}
    />
    <Figure
      --share="2"
      picture={lattice.machine
        ? machinePicture(
            {
              ...lattice,
              states: lattice.states.map((state, at) => ({ ...state, place: lattice.machine?.states[at].place })),
            },
            { lit: paths?.arcs.map((arc) => lattice.arcs[arc]), selected: cell && [cell.p, cell.q] },
          )
        : latticePicture(lattice, { paths, selected: cell && [cell.p, cell.q] })}
      label="Paths in the lattice"
    />
  {/if}
  {#snippet details()}
    <Totals
      counts={{
        'Pairs joined': pairsByStep.slice(0, step + 1).reduce((sum, count) => sum + count, 0),
        'In this step': pairsByStep[step],
      }}
    />
    <p class="quiet">
      {lattice?.machine
        ? 'Empty arcs are removed first. A cycle puts entries on the diagonal.'
        : 'Every arc leads to a later state, so all entries lie above the diagonal.'} Only these pairs get a cell in the chart.
    </p>
    {#if cell && closure}
      {@const joined = valueIn(closure.joinedAt, cell.p * names.length + cell.q) - 1}
      <h3>From <code>{names[cell.p]}</code> to <code>{names[cell.q]}</code></h3>
      {#if joined < 0}
        <p>No path joins them.</p>
      {:else if paths}
        <p>{counted(paths.count, 'path')} of at most {plural(longest, 'arc')}, lit beside it.</p>
        <p>{joined === 0 ? 'An arc joins them.' : `Squaring ${joined} first joins them.`}</p>
      {/if}
    {:else}
      <p class="quiet">Click a cell to see its paths.</p>
    {/if}
  {/snippet}
</View>
