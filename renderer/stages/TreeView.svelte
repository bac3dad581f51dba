<script lang="ts">
  import { counted, plural } from '../../core/protocol/index.ts';
  import type { Key } from '../drawing/shapes.ts';
  import { knotAt, knotBeside, knotCovering, layOutTree, treePicture } from '../pictures/tree.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Segments from '../components/Segments.svelte';
  import Pager from './Pager.svelte';
  import View from './View.svelte';
  import WhyNot from './WhyNot.svelte';

  /** A tree of up to this many nodes is never folded. */
  const SMALL = 40;
  const LEGEND: (Key & { flag?: string })[] = [
    { colour: 'accent', label: 'nonterminal' },
    { colour: 'ink', label: 'token' },
    { colour: 'lit', label: 'written by the repair', flag: 'written' },
    { colour: 'error', label: 'left over', flag: 'loose' },
  ];
  const NOWHERE = { from: -1, to: -1 };

  const { stage } = useWorkbench();
  const { switches } = stage;
  const isOfSentence = $derived(stage.subject?.against !== undefined);
  const hasRepair = $derived(stage.selection.tokens !== undefined && !isOfSentence);
  const isOfRepair = $derived(isOfSentence || (hasRepair && switches.treeOf === 'repair'));
  const query = new Query(stage, 'tree', () => ({
    ...(isOfRepair ? stage.selection : {}),
    form: switches.treeForm,
    index: stage.picks.page ?? '0',
  }));

  const tree = $derived(query.data);
  const knots = $derived(
    layOutTree(tree?.nodes ?? [], { isWhole: switches.unfoldsChains || (tree?.nodes.length ?? 0) <= SMALL }),
  );
  // The text's cursor selects a node, until one is picked in the figure.
  let selected = $derived(knotCovering(knots, stage.cursor ?? NOWHERE));
  const node = $derived(selected?.chain.at(-1));
  const picture = $derived(treePicture(knots, { selected, editAt: stage.editAt }));
</script>

<View
  caption={tree?.count === '0'
    ? 'The snippet does not parse. These are its largest fragments that do, and the tokens left over.'
    : `How the grammar derives the ${isOfRepair ? 'selected result' : 'snippet'}.`}
  needs={[query]}
  legend={LEGEND.filter(({ flag }) => !flag || tree?.nodes.some((each) => each.flag === flag))}
  figure={({ withSelection }) => ({ picture: withSelection ? picture : treePicture(knots) })}
  pointing={{ rule: node?.origin ?? selected?.parent?.chain.at(-1)?.origin, text: node }}
  empty={tree?.nodes.length === 0 ? 'The snippet has no tokens.' : undefined}
>
  {#snippet controls()}
    <Pager count={tree?.numbered ?? '0'} />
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
      {#if tree.nodes.length > SMALL}<label>
          <input type="checkbox" bind:checked={switches.unfoldsChains} /> Unfold the whole tree
        </label>{/if}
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
