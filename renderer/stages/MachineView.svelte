<!-- The user's own automaton. A typed one can be drawn on, and each change rewrites its text. -->
<script lang="ts">
  import { labelsIn, labelText, readTyped, writeTyped, type Machine } from '../../core/protocol/index.ts';
  import Segments from '../components/Segments.svelte';
  import type { Key, Point } from '../drawing/shapes.ts';
  import { machineDiagram, machinePicture, machineStateAt } from '../pictures/machine.ts';
  import { pinned, withChanged, withOrder, withState } from '../state/drawing.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const LEGEND: Key[] = [{ colour: 'lit', label: 'path of the selected sentence', isSelection: true }];
  const HINTS = {
    move: 'Drag a state to move it. Click one to change it.',
    state: 'Click where a new state goes.',
    arc: 'Click the state that it leaves, and then the one that it enters.',
  };

  const workbench = useWorkbench();
  const { stage } = workbench;
  const query = new Query(stage, 'lattice', () => null);
  const alignments = new Query(stage, 'alignments', () => stage.selection);

  const text = $derived(workbench.current?.input === 'automaton' ? workbench.current.automaton.text : undefined);
  // It is read here, and not taken from the engine, so that quick clicks each build on the last.
  const typed = $derived.by(() => {
    try {
      return text === undefined ? undefined : readTyped(text);
    } catch {
      return undefined;
    }
  });
  let tool = $state<keyof typeof HINTS>('move');
  let label = $state('');
  let dragged = $state.raw<Machine>();
  const machine = $derived(dragged ?? (typed?.states.length ? typed : query.data?.machine));
  const drawn = $derived(
    machine && { ...machine, arcs: machine.arcs.map((arc) => ({ ...arc, label: labelText(arc.label) })) },
  );
  const chosen = $derived(machine?.states.findIndex(({ name }) => name === stage.picks.state) ?? -1);
  const lit = $derived(
    stage.selection.tokens && alignments.beside(query)?.best.flatMap((arc) => query.data?.arcs[arc] ?? []),
  );
  const picture = $derived(drawn && machinePicture(drawn, { lit, selected: [chosen] }));
  const others = $derived([...(machine?.states.keys() ?? [])].filter((state) => state !== chosen));

  function change(make: (machine: Machine) => Machine): void {
    if (!machine || text === undefined || !workbench.current) return;
    const comments = text.match(/^[ \t]*#.*/gm) ?? [];
    workbench.rewrite(workbench.current.automaton, [...comments, writeTyped(make(pinned(machine)))].join('\n'));
  }

  function pick(point: Point): void {
    const state = machine ? machineStateAt(machine, point) : -1;
    const from = chosen;
    const labels = labelsIn(label.trim() || 'ε');
    const isArc = typed && tool === 'arc' && from >= 0 && state >= 0;
    if (typed && tool === 'state' && state < 0) change((own) => withState(own, point));
    if (isArc)
      change((own) => ({ ...own, arcs: [...own.arcs, ...labels.map((each) => ({ from, to: state, label: each }))] }));
    stage.pick({ state: isArc ? undefined : machine?.states[state]?.name });
  }

  function grab(point: Point) {
    const state = typed && machine && tool === 'move' ? machineStateAt(machine, point) : -1;
    if (!machine || state < 0) return undefined;
    const before = pinned(machine);
    return {
      move: (place: Point) => (dragged = withChanged(before, state, { place })),
      drop() {
        if (dragged) change((own) => own);
        dragged = undefined;
      },
    };
  }
</script>

<View
  name="automaton"
  caption={text === undefined
    ? 'The regular expression as an automaton. A double ring is a final state.'
    : 'The automaton that the grammar is intersected with. A double ring is a final state.'}
  legend={lit ? LEGEND : []}
  needs={query.data ? [] : [query]}
  figure={({ withSelection }) =>
    drawn && { picture: machinePicture(drawn, withSelection ? { lit, selected: [chosen] } : {}) }}
  diagram={() => drawn && machineDiagram(drawn)}
>
  {#if picture}<Figure
      {picture}
      label="Your automaton"
      onpick={pick}
      ongrab={grab}
      standsStill={typed !== undefined}
    />{/if}
  {#snippet details()}
    {#if machine}
      {#if typed}
        <Segments
          label="Tool"
          options={{ move: 'Move', state: 'Add state', arc: 'Add arc' }}
          bind:value={() => tool, (next) => ((tool = next), stage.pick({ state: undefined }))}
        />
        {#if tool === 'arc'}<label>It reads <input placeholder="ε" bind:value={label} /></label>{/if}
        <p class="quiet">{HINTS[tool]}</p>
      {:else}
        <Totals counts={{ States: machine.states.length, Arcs: machine.arcs.length }} />
        <button class="action" onclick={() => workbench.adoptAutomaton(writeTyped(machine))}>
          Edit as an automaton
        </button>
      {/if}
      {#if typed && chosen >= 0}
        {@const { name, final } = machine.states[chosen]}
        <h3>State <code>{name}</code></h3>
        <label>
          <input
            type="checkbox"
            checked={final}
            onchange={() => change((own) => withChanged(own, chosen, { final: !final }))}
          /> Final
        </label>
        <div class="actions">
          {#if chosen > 0}<button class="action" onclick={() => change((own) => withOrder(own, [chosen, ...others]))}>
              Make it the start
            </button>{/if}
          {#if others.length > 0}<button class="action" onclick={() => change((own) => withOrder(own, others))}>
              Remove it
            </button>{/if}
        </div>
        <div class="chips" role="group" aria-label="Its arcs">
          {#each machine.arcs as arc, index (index)}
            {#if arc.from === chosen}
              <button
                title="Remove this arc"
                onclick={() => change((own) => ({ ...own, arcs: own.arcs.toSpliced(index, 1) }))}
              >
                {labelText(arc.label)} → {machine.states[arc.to].name} ✕
              </button>
            {/if}
          {/each}
        </div>
      {/if}
    {/if}
  {/snippet}
</View>
