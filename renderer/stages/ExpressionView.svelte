<script lang="ts">
  import { shortCount } from '../../core/protocol/index.ts';
  import Diff from '../components/Diff.svelte';
  import { graphPicture, unlit } from '../pictures/graph.ts';
  import { GraphExplorer } from '../state/graph.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import ExpressionGraph from './ExpressionGraph.svelte';
  import NodeDetails from './NodeDetails.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const { stage } = useWorkbench();
  const prefix = $derived(stage.picks.prefix ?? []);
  const typed = $derived((stage.picks.treeIndex ?? '').replace(/[,\s]/g, ''));
  const query = new Query(stage, 'expression', () => ({
    ...stage.selection,
    prefix,
    index: /^\d+$/.test(typed) ? typed : undefined,
    unfolded: stage.picks.unfolded?.expression ?? {},
  }));
  const expression = $derived(query.data);
  const explorer = new GraphExplorer(
    stage,
    () => 'expression',
    () => expression?.graph,
  );
  const text = $derived(query.subject?.text ?? '');

  const derive = (by: string[]) => stage.pick({ prefix: by, treeIndex: undefined });
</script>

<View
  caption={prefix.length === 0
    ? 'The chart read as a regular expression: ∨ is a choice, • a sequence, and equal parts are shared.'
    : 'The Brzozowski derivative: all that may follow the tokens you have picked.'}
  needs={[query]}
  legend={[{ colour: 'lit', label: 'selected result', isSelection: true }]}
  figure={({ withSelection }) =>
    explorer.placed && { picture: graphPicture(withSelection ? explorer.placed : unlit(explorer.placed)) }}
  empty={expression?.trees === '0' ? 'The expression is ∅: no sentence lies on any path.' : undefined}
>
  {#if explorer.placed}<ExpressionGraph {explorer} placed={explorer.placed} />{/if}
  {#snippet details()}
    {#if expression}
      <Totals counts={{ Nodes: expression.nodes, Trees: expression.trees }} />
      {#if expression.formula}<p><code aria-label="Formula" role="math">{expression.formula}</code></p>{/if}
      <h3>Derive</h3>
      {#if prefix.length > 0}<p>By <code>{prefix.join(' ')}</code></p>{/if}
      {#if expression.finished}
        <p>That is a whole sentence:</p>
        <Diff {text} edits={expression.finished.edits} />
      {/if}
      <div class="chips" role="group" aria-label="Tokens that may follow">
        {#each expression.follow as name (name)}<button data-repeats onclick={() => derive([...prefix, name])}>
            {name}
          </button>{/each}
      </div>
      {#if prefix.length > 0}
        <button data-repeats class="quiet" onclick={() => derive(prefix.slice(0, -1))}>Take one back</button>
        <button class="quiet" onclick={() => derive([])}>Start again</button>
      {/if}
      <h3>Enumerate</h3>
      <label>
        Tree number
        <input
          inputmode="numeric"
          placeholder={expression.tree?.index ?? '0'}
          value={stage.picks.treeIndex ?? ''}
          oninput={({ currentTarget }) => stage.pick({ treeIndex: currentTarget.value })}
        />
      </label>
      {#if expression.tree && (typed === '' || /^\d+$/.test(typed))}
        <div role="group" aria-label="That tree’s sentence"><Diff {text} edits={expression.tree.edits} /></div>
      {:else if expression.trees !== '0'}
        <p class="quiet">Trees are numbered from 0 to {shortCount(String(BigInt(expression.trees) - 1n))}.</p>
      {/if}
      <NodeDetails {explorer} noun="parts" />
    {/if}
  {/snippet}
</View>
