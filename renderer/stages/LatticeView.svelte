<script lang="ts">
  import { counted, plural } from '../../core/protocol/index.ts';
  import EditMark from '../components/EditMark.svelte';
  import type { Key, Point } from '../../core/drawing/shapes.ts';
  import { EDIT_OF, latticeDiagram, latticePicture, stateAt } from '../pictures/lattice.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const CAPTIONS = {
    repair: 'Each path to a double ring spells a text near the snippet. A state is: tokens read, edits made.',
    complete: 'The snippet as a chain of states. The arc of a hole reads any terminal, Σ.',
    intersect: '',
    parse: 'Valid text needs no edits, so its automaton is a chain that reads just this text.',
  };

  const EDITS: Key[] = [
    { colour: 'ink', label: 'match' },
    { colour: 'insert', label: 'insert' },
    { colour: 'substitute', label: 'substitute' },
    { colour: 'delete', label: 'delete' },
  ];

  const { stage } = useWorkbench();
  const query = new Query(stage, 'lattice', () => null);
  const alignments = new Query(stage, 'alignments', () => stage.selection);

  const lattice = $derived(query.data?.machine ? undefined : query.data);
  const paths = $derived(stage.selection.tokens || lattice?.mode === 'parse' ? alignments.beside(query) : undefined);
  const index = $derived(lattice?.states.findIndex(({ name }) => name === stage.picks.state) ?? -1);
  const state = $derived(lattice?.states[index]);
  const picture = $derived(
    lattice &&
      latticePicture(lattice, { paths, selected: state && [index], showsPruning: stage.switches.showsPruning }),
  );

  function step({ x, y }: Point): void {
    const next = lattice?.states.find(
      ({ position, edits }) => !state || (position === state.position + x && edits === state.edits - y),
    );
    if (next) stage.pick({ state: next.name });
  }
</script>

<View
  caption={CAPTIONS[lattice?.mode ?? 'repair']}
  needs={[query]}
  legend={[
    ...(lattice?.mode === 'repair' ? EDITS : []),
    { colour: 'lit', label: 'selected result', isSelection: true },
  ]}
  figure={({ withSelection }) =>
    lattice &&
    picture && {
      picture: withSelection ? picture : latticePicture(lattice, { showsPruning: stage.switches.showsPruning }),
    }}
  diagram={() => lattice && latticeDiagram(lattice)}
  pointing={{ text: state && lattice?.tokens[state.position] }}
>
  {#if lattice && picture}
    <Figure
      {picture}
      label="Lattice"
      onpick={(point) => stage.pick({ state: lattice.states[stateAt(lattice, point)]?.name })}
      onstep={step}
    />
  {/if}
  {#snippet details()}
    {#if lattice}
      {@const { states, arcs } = lattice}
      <Totals
        counts={{ States: states.length, Arcs: arcs.length, Final: states.filter(({ final }) => final).length }}
      />
      {#if lattice.mode === 'repair'}
        <label><input type="checkbox" bind:checked={stage.switches.showsPruning} /> Grey out pruned states</label>
        {#if stage.switches.showsPruning}
          <p class="quiet">
            {plural(states.filter(({ isPruned }) => isPruned).length, 'state')} can go: with no edit made the text behind
            begins no sentence, or with none left the text ahead ends none.
          </p>
        {/if}
      {/if}
      {#if state}
        <h3>State {state.name}</h3>
        <p>
          {plural(state.position, 'token')} read, {plural(state.edits, 'edit')} made{state.final
            ? '. Final'
            : ''}{state.isPruned ? '. Pruned' : ''}.
        </p>
        <ul>
          {#each arcs.filter(({ from }) => from === index) as { kind, label, to } (to)}
            {@const edit = EDIT_OF[kind]}
            <li>
              {#if edit}<EditMark kind={edit} />{/if}{kind} <code>{label}</code> to {states[to].name}
            </li>
          {/each}
        </ul>
      {:else}
        {#if paths && lattice.mode === 'repair'}
          <h3>Selected repair</h3>
          <p>
            It has {counted(paths.count, 'alignment')} here. {paths.count === '1'
              ? 'That path is lit'
              : 'The likeliest is lit, and the others faintly'}.
          </p>
        {/if}
        {#if lattice.mode === 'repair'}
          <h3>Arcs</h3>
          <ul>
            <li>→ match reads the next token</li>
            <li><EditMark kind="insert" /> insert reads any other, and stays</li>
            <li><EditMark kind="substitute" /> substitute reads any other instead</li>
            <li><EditMark kind="delete" /> skip deletes, then matches</li>
          </ul>
        {/if}
        <p class="quiet">Click a state to see its arcs.</p>
      {/if}
    {/if}
  {/snippet}
</View>
