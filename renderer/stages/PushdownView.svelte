<!-- A pushdown automaton: a run of it, the way to it from the grammar or back, and a canvas to draw it on. -->
<script lang="ts">
  import { longSymbolsOf, moveIn, readPushdown, writePushdown, type Pushdown } from '../../core/protocol/index.ts';
  import Segments from '../components/Segments.svelte';
  import { machineDiagram, machinePicture } from '../pictures/machine.ts';
  import { drawnPushdown, withStack } from '../pictures/pushdown.ts';
  import { Drawing, type Kind } from '../state/drawing.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import DrawingTools from './DrawingTools.svelte';
  import Figure from './Figure.svelte';
  import Totals from './Totals.svelte';
  import Trace from './Trace.svelte';
  import View from './View.svelte';

  const NO_MOVE = 'ε, ε → ε';
  const PUSHDOWN: Kind<Pushdown> = {
    read: readPushdown,
    write: writePushdown,
    drawn: drawnPushdown,
    arcsFor: (label, ends, pushdown) => [{ ...ends, ...moveIn(label || NO_MOVE, longSymbolsOf(pushdown)) }],
  };

  const workbench = useWorkbench();
  const { stage } = workbench;
  const { switches } = stage;
  const isTyped = $derived(workbench.current?.notation === 'pushdown');
  const mode = $derived(switches.pushdownAs === 'drawing' && !isTyped ? 'run' : switches.pushdownAs);
  const drawing = new Drawing(stage, PUSHDOWN, {
    get text() {
      return mode === 'drawing' ? workbench.current?.grammar.text : undefined;
    },
    rewrite: (text) => workbench.current && workbench.rewrite(workbench.current.grammar, text),
  });
  const query = new Query(stage, 'pushdown', () =>
    mode === 'drawing' ? undefined : { ...(mode === 'run' && stage.selection), of: mode },
  );

  const pushdown = $derived(drawing.diagram ?? query.data?.pushdown);
  const drawn = $derived(pushdown && drawnPushdown(pushdown));
  const steps = $derived(query.data?.steps?.moves.length ? query.data.steps : undefined);
  const last = $derived((steps?.moves.length ?? 1) - 1);
  const step = $derived(Math.min(stage.picks.step ?? (mode === 'run' ? Infinity : 0), last));
  const how = $derived(pushdown?.accepts === 'empty' ? 'by empty stack' : 'by final state');
  const picture = $derived(pictureAt(step));

  function pictureAt(at: number) {
    if (!drawn || !pushdown) return undefined;
    const move = steps?.moves[at] ?? -1;
    const configuration = query.data?.configurations?.[at];
    const selected = [configuration?.state ?? drawing.chosen];
    const own = machinePicture(drawn, { lit: move < 0 ? [] : [drawn.arcs[move]], selected });
    return configuration
      ? withStack(
          own,
          configuration,
          pushdown.arcs.flatMap(({ push }) => push),
        )
      : own;
  }

  const caption = $derived.by(() => {
    if (mode === 'drawing') return `A move is what it reads, what it pops, and what it pushes. This accepts ${how}.`;
    if (mode === 'conversion')
      return query.data?.isGiven
        ? 'From the automaton to a grammar. ⟨p X q⟩ derives what is read on a way from p to q that takes X off the stack.'
        : 'From the grammar to an automaton. Its stack holds what a leftmost derivation has yet to derive.';
    if (query.data && !steps) return `No run accepts the snippet ${how}.`;
    const isOfRepair = stage.selection.tokens && query.subject?.radius;
    return `${isOfRepair ? 'No run accepts the snippet, so this is one of the selected repair' : 'An accepting run'}. It accepts ${how}.`;
  });
</script>

<View
  name="pushdown-{mode}"
  {caption}
  needs={[query]}
  legend={steps ? [{ colour: 'lit', label: 'move of this step' }] : []}
  steps={steps && { noun: 'step', value: step, last, onchange: (next) => stage.pick({ step: next }) }}
  figure={(wanted) => {
    const own = pictureAt(wanted.step);
    return own && { picture: own };
  }}
  diagram={() => drawn && machineDiagram(drawn)}
  table={steps && (() => steps.table)}
  pointing={{ rule: pushdown?.arcs[steps?.moves[step] ?? -1]?.span }}
>
  {#if steps}
    <Trace
      --widest="50%"
      label="Steps"
      table={steps.table}
      current={step}
      onpick={(next) => stage.pick({ step: next })}
    />
  {/if}
  {#if picture}
    <Figure
      {picture}
      label="Pushdown automaton"
      onpick={(point) => workbench.attempt(() => drawing.pick(point))}
      ongrab={(point) => drawing.grab(point)}
      standsStill={mode === 'drawing'}
    />
  {/if}
  {#snippet details()}
    <Segments
      label="Shown"
      options={{ run: 'Run', conversion: 'Conversion', ...(isTyped && { drawing: 'Draw' }) }}
      bind:value={() => mode, (next) => ((switches.pushdownAs = next), stage.pick({ step: undefined }))}
    />
    {#if drawing.diagram}
      <DrawingTools {drawing} prompt="Its move" placeholder={NO_MOVE} />
    {:else if pushdown}
      <Totals counts={{ States: pushdown.states.length, Moves: pushdown.arcs.length }} />
      {#if mode === 'conversion'}
        <p><b>{steps?.table.rows[step][1] ?? 'No run accepts anything, so no rule is of use'}.</b></p>
        <button
          class="action"
          title="Open it as a new document"
          onclick={() => workbench.convert(query.data?.isGiven ? 'textbook' : 'pda')}
        >
          Adopt {query.data?.isGiven ? 'grammar' : 'automaton'}
        </button>
      {:else}
        <p class="quiet">
          The top of the stack is written first. The run is found through the grammar, so an empty loop cannot hang it.
        </p>
      {/if}
    {/if}
  {/snippet}
</View>
