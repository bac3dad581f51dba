<script lang="ts">
  import { shortCount } from '../../core/protocol/index.ts';
  import Diff from '../components/Diff.svelte';
  import { graphDiagram, graphPicture, nodeAt, unlit } from '../pictures/graph.ts';
  import { GraphExplorer } from '../state/graph.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import NodeDetails from './NodeDetails.svelte';
  import Segments from '../components/Segments.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const SAMPLE_SIZE = 5;
  const CAPTIONS = {
    nfa: 'The expression as an NFA. It has a path for each tree, so a sentence may have several.',
    dfa: 'The minimal DFA has one path for each sentence. Under a state: how many it leads to.',
  };

  const { stage } = useWorkbench();
  const { switches } = stage;
  const query = new Query(stage, 'automaton', () => ({
    ...stage.selection,
    kind: switches.automaton,
    unfolded: stage.picks.unfolded?.[switches.automaton] ?? {},
  }));
  const wordsQuery = new Query(stage, 'words', () => null);
  const words = $derived(wordsQuery.data);
  // Counting trees needs the slow reference chart, so it waits for the quicker queries.
  const trees = new Query(stage, 'treeCount', () => (wordsQuery.subject === stage.subject ? null : undefined));
  const sample = new Query(stage, 'sample', () => ({ seed: Math.trunc(switches.seed || 0), count: SAMPLE_SIZE }));
  const explorer = new GraphExplorer(
    stage,
    () => switches.automaton,
    () => query.data,
  );
  const picture = $derived(explorer.placed && graphPicture(explorer.placed, explorer.selected?.id));
</script>

<View
  caption={CAPTIONS[switches.automaton]}
  needs={[query]}
  legend={[{ colour: 'lit', label: 'selected result', isSelection: true }]}
  figure={({ withSelection }) =>
    picture && explorer.placed && { picture: withSelection ? picture : graphPicture(unlit(explorer.placed)) }}
  diagram={() => explorer.placed && graphDiagram(explorer.placed)}
  empty={query.data?.nodes.length === 0 ? 'The automaton has no states: no sentence lies on any path.' : undefined}
>
  {#snippet controls()}
    <Segments label="Automaton" options={{ nfa: 'NFA', dfa: 'Minimal DFA' }} bind:value={switches.automaton} />
  {/snippet}
  {#if picture && explorer.placed}
    {@const { placed } = explorer}
    <Figure
      {picture}
      label="Automaton"
      onpick={(point) => explorer.open(nodeAt(placed, point))}
      onstep={(direction) => explorer.step(direction)}
      onenter={() => explorer.open(explorer.selectedId)}
    />
  {/if}
  {#snippet details()}
    {#if words}
      <Totals
        counts={{
          Sentences: words.words,
          Trees: trees.problem ? 'too many' : trees.beside(wordsQuery),
          'DFA states': words.states,
        }}
      />
      <NodeDetails {explorer} noun="arcs" />
      <h3>Uniform sample</h3>
      <label>Seed <input type="number" bind:value={switches.seed} /></label>
      <ul aria-label="Sample">
        {#each sample.data ?? [] as { index, edits } (index)}<li>
            <Diff text={sample.subject?.text ?? ''} {edits} />
          </li>{/each}
      </ul>
      <h3>By transfer matrix</h3>
      <p class="quiet">
        A counts the labels from each state to each. Aᵏ, from the start to the final states, counts the sentences of k
        tokens.
      </p>
      <table aria-label="Sentences by length">
        <tbody>
          {#each words.byLength as { length, words: count } (length)}<tr>
              <th scope="row">k = {length}</th><td>{shortCount(count)}</td>
            </tr>{/each}
        </tbody>
      </table>
      {#if words.transfer}
        <table aria-label="Transfer matrix">
          <thead>
            <tr>
              <th>A</th>{#each words.transfer.keys() as state (state)}<th>{state}</th>{/each}
            </tr>
          </thead>
          <tbody>
            {#each words.transfer as row, state (state)}
              <tr>
                <th scope="row">{state}</th>{#each row as labels, to (to)}<td>{labels || '·'}</td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
      {/if}
    {/if}
  {/snippet}
</View>

<style>
  li {
    padding: 3px 0;
    border-bottom: 1px solid var(--line);
  }
  table {
    margin-top: 8px;
  }
</style>
