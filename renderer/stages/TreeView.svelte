<script lang="ts">
  import { plural } from '../../core/base/text.ts';
  import { counted, shortCount } from '../../core/base/numbers.ts';
  import { knotAt, knotBeside, knotCovering, layOutTree, treePicture } from '../pictures/tree.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Segments from './Segments.svelte';
  import View from './View.svelte';
  import WhyNot from './WhyNot.svelte';

  const NOWHERE = { from: -1, to: -1 };

  const { stage } = useWorkbench();
  const { switches } = stage;
  const hasRepair = $derived(stage.selection.tokens !== undefined);
  const isOfRepair = $derived(hasRepair && switches.treeOf === 'repair');
  const query = new Query(stage, 'tree', () => ({
    ...(isOfRepair ? stage.selection : {}),
    form: switches.treeForm,
    index: stage.picks.page ?? '0',
  }));

  const tree = $derived(query.data);
  const pages = $derived(BigInt(tree?.numbered ?? 0));
  const page = $derived(pages > 0n ? BigInt(stage.picks.page ?? 0) % pages : 0n);
  const knots = $derived(layOutTree(tree?.nodes ?? []));
  // The text's cursor selects a node, until one is picked in the figure.
  let selected = $derived(knotCovering(knots, stage.cursor ?? NOWHERE));
  const node = $derived(selected?.chain.at(-1));
  const picture = $derived(treePicture(knots, selected));

  const turn = (by: bigint) => stage.pick({ page: String((page + by + pages) % pages) });
</script>

<View
  caption={tree?.count === '0'
    ? 'The snippet does not parse. These are its largest fragments that do, and the tokens left over.'
    : `How the grammar derives the ${isOfRepair ? 'selected result, with its new tokens in yellow' : 'snippet'}.`}
  needs={[query]}
  exportable={() => ({ picture })}
  pointing={{ rule: node?.origin ?? selected?.parent?.chain.at(-1)?.origin, text: node }}
  empty={tree?.nodes.length === 0 ? 'The snippet has no tokens.' : undefined}
>
  {#snippet controls()}
    {#if pages > 1n}
      <div class="pager">
        <button aria-label="Previous tree" onclick={() => turn(-1n)}>‹</button>
        <output>tree {shortCount(String(page + 1n))}/{shortCount(String(pages))}</output>
        <button aria-label="Next tree" onclick={() => turn(1n)}>›</button>
      </div>
    {/if}
  {/snippet}
  {#if tree}
    <Figure
      {picture}
      label="Tree"
      onpick={(point) => (selected = knotAt(knots, point))}
      onstep={(direction) => (selected = knotBeside(knots, selected, direction))}
    />
  {/if}
  {#snippet details()}
    {#if hasRepair}<Segments
        label="Tree of"
        options={{ repair: 'Selected result', snippet: 'Snippet' }}
        bind:value={switches.treeOf}
      />{/if}
    {#if tree?.count === '0'}
      {@const roots = tree.nodes.filter(({ parent }) => parent < 0)}
      {@const loose = roots.filter(({ flag }) => flag).length}
      <p>{plural(roots.length - loose, 'fragment')}, and {plural(loose, 'token')} left over.</p>
      <WhyNot />
    {:else if tree}
      <Segments
        label="Rules"
        options={{ written: 'Your rules', chomsky: 'Normal form' }}
        bind:value={switches.treeForm}
      />
      <p>It has {counted(tree.count, 'tree')}{tree.count === 'Infinity' ? ', of which the lowest are shown' : ''}.</p>
    {/if}
    {#if selected && node}
      <h3>Selected</h3>
      <p>
        <code>
          {selected.chain.map(({ name }) => name).join(' → ')}{#if node.text === undefined}&nbsp;→ {selected.children
              .map(({ chain }) => chain[0].name)
              .join(' ') || 'ε'}{/if}
        </code>
      </p>
    {:else}
      <p class="quiet">
        Click a node to light its text and its rule, or move the cursor in the snippet to find its node.
      </p>
    {/if}
  {/snippet}
</View>

<style>
  .pager {
    flex: none;
    font-variant-numeric: tabular-nums;
  }
  .pager button {
    border-color: var(--line);
  }
</style>
