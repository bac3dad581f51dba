<!-- The user's own automaton. A typed one can be drawn on. -->
<script lang="ts">
  import type { Key } from '../../core/drawing/shapes.ts';
  import { labelsIn, readTyped, writeTyped, type Machine } from '../../core/protocol/index.ts';
  import { drawnMachine, machineDiagram, machinePicture } from '../pictures/machine.ts';
  import { Drawing, type Kind } from '../state/drawing.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import DrawingTools from './DrawingTools.svelte';
  import Figure from './Figure.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const LEGEND: Key[] = [{ colour: 'lit', label: 'path of the selected sentence', isSelection: true }];
  const FINITE: Kind<Machine> = {
    read: readTyped,
    write: writeTyped,
    drawn: drawnMachine,
    arcsFor: (text, ends) => labelsIn(text || 'ε').map((label) => ({ ...ends, label })),
  };

  const workbench = useWorkbench();
  const { stage } = workbench;
  const query = new Query(stage, 'lattice', () => null);
  const alignments = new Query(stage, 'alignments', () => stage.selection);
  const isTyped = $derived(workbench.current?.input === 'automaton');
  const drawing = new Drawing(stage, FINITE, {
    get text() {
      return isTyped ? workbench.current?.automaton.text : undefined;
    },
    rewrite: (text) => workbench.current && workbench.rewrite(workbench.current.automaton, text),
  });

  const machine = $derived(drawing.diagram ?? query.data?.machine);
  const drawn = $derived(machine && drawnMachine(machine));
  const lit = $derived(
    stage.selection.tokens && alignments.beside(query)?.best.flatMap((arc) => query.data?.arcs[arc] ?? []),
  );
  const picture = $derived(drawn && machinePicture(drawn, { lit, selected: [drawing.chosen] }));
</script>

<View
  name="automaton"
  caption={isTyped
    ? 'The automaton that the grammar is intersected with. A double ring is a final state.'
    : 'The regular expression as an automaton. A double ring is a final state.'}
  legend={lit ? LEGEND : []}
  needs={query.data ? [] : [query]}
  figure={({ withSelection }) => picture && drawn && { picture: withSelection ? picture : machinePicture(drawn) }}
  diagram={() => drawn && machineDiagram(drawn)}
>
  {#if picture}
    <Figure
      {picture}
      label="Your automaton"
      onpick={(point) => drawing.pick(point)}
      ongrab={(point) => drawing.grab(point)}
      standsStill={drawing.diagram !== undefined}
    />
  {/if}
  {#snippet details()}
    {#if drawing.diagram}
      <DrawingTools {drawing} prompt="It reads" placeholder="ε" />
    {:else if machine}
      <Totals counts={{ States: machine.states.length, Arcs: machine.arcs.length }} />
      <button class="action" onclick={() => workbench.adoptAutomaton(writeTyped(machine))}>Edit as an automaton</button>
    {/if}
  {/snippet}
</View>
