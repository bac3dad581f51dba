<script lang="ts">
  import { counted, derivationOf } from '../../core/protocol/index.ts';
  import Segments from '../components/Segments.svelte';
  import { derivationLatex, derivationText } from '../drawing/latex.ts';
  import type { Key } from '../drawing/shapes.ts';
  import { layOutTree, treePicture, type Knot } from '../pictures/tree.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Pager from './Pager.svelte';
  import View from './View.svelte';

  /** The forms of a larger tree would be too many to read, and too slow to list. */
  const MOST_NODES = 1_500;
  const FORMS_SHOWN = 40;
  const LEGEND: Key[] = [
    { colour: 'accent', label: 'nonterminal' },
    { colour: 'ink', label: 'terminal' },
  ];

  const workbench = useWorkbench();
  const { stage } = workbench;
  const { switches } = stage;
  const query = new Query(stage, 'tree', () => ({
    ...stage.selection,
    form: 'written' as const,
    index: stage.picks.page ?? '0',
  }));

  const tree = $derived(query.data);
  const obstacle = $derived.by(() => {
    if (tree?.count === '0') return 'The snippet is not valid, so it has no derivation.';
    return tree && tree.nodes.length > MOST_NODES
      ? 'This derivation is too long to step through. `nearmiss parse --derivation` prints it.'
      : undefined;
  });
  const knots = $derived(
    layOutTree(tree && !obstacle ? tree.nodes.map((node) => ({ ...node, flag: undefined })) : [], { isWhole: true }),
  );
  const symbolOf = ({ chain: [{ name, text }] }: Knot) => ({ name, isTerminal: text !== undefined });
  const forms = $derived(
    knots
      .slice(-1)
      .flatMap((root) =>
        derivationOf(root, (knot) => (symbolOf(knot).isTerminal ? undefined : knot.children), switches.derivation),
      ),
  );
  const step = $derived(Math.max(Math.min(stage.picks.step ?? Infinity, forms.length - 1), 0));
  const first = $derived(Math.max(Math.min(step - FORMS_SHOWN / 2, forms.length - FORMS_SHOWN), 0));
  const symbols = $derived(forms.map(({ nodes }) => nodes.map(symbolOf)));
  const rewrittenIn = (at: number): Knot | undefined => forms[at - 1]?.nodes[forms[at - 1].next];

  function pictureAt(at: number, withSelection = true) {
    const rewritten = new Set(forms.slice(0, at).map(({ nodes, next }) => nodes[next]));
    const picture = treePicture(knots, { selected: withSelection ? rewrittenIn(at) : undefined, rewritten });
    return { ...picture, leastScale: 0.75 };
  }

  function captionAt(at: number): string {
    const isOfRepair = stage.selection.tokens && query.subject?.radius;
    return (isOfRepair ? 'The snippet is not valid, so this derives the selected repair. ' : '') + stepInWords(at);
  }

  function stepInWords(at: number): string {
    const knot = rewrittenIn(at);
    const spelt = (nodes: readonly Knot[]) => nodes.map((each) => symbolOf(each).name).join(' ') || 'ε';
    if (!knot) return `A ${switches.derivation} derivation begins with the start symbol.`;
    return `The ${switches.derivation} nonterminal is rewritten by ${spelt([knot])} → ${spelt(knot.children)}, which gives ${spelt(forms[at].nodes).replace(/(?<=^.{40}).+/, '…')}`;
  }
</script>

<View
  name="{switches.derivation}-derivation"
  caption={captionAt(step)}
  legend={LEGEND}
  needs={[query]}
  empty={obstacle}
  steps={forms.length > 0
    ? { noun: 'step', value: step, last: forms.length - 1, onchange: (next) => stage.pick({ step: next }) }
    : undefined}
  figure={(wanted) => ({ picture: pictureAt(wanted.step, wanted.withSelection), caption: captionAt(wanted.step) })}
  pointing={{ rule: rewrittenIn(step)?.chain[0].origin }}
>
  <ol aria-label="Derivation">
    {#each forms.slice(first, first + FORMS_SHOWN) as { next }, place (first + place)}
      {@const at = first + place}
      <li class:later={at > step}>
        <button
          aria-pressed={at === step}
          onclick={() => stage.pick({ step: at })}
          {@attach (element) => void (at === step && element.scrollIntoView({ block: 'nearest' }))}
        >
          <span class="arrow">{at === 0 ? '' : '⇒'}</span>
          <span>
            {#each symbols[at] as { name, isTerminal }, index (index)}
              <span class:nonterminal={!isTerminal} class:next={index === next}>{name}</span> <wbr />
            {:else}ε{/each}
          </span>
        </button>
      </li>
    {/each}
  </ol>
  {#if forms.length > 0}<Figure --share="3" picture={pictureAt(step)} label="Tree so far" />{/if}
  {#snippet details()}
    <Segments
      label="Order"
      options={{ leftmost: 'Leftmost', rightmost: 'Rightmost' }}
      bind:value={switches.derivation}
    />
    {#if tree && !obstacle}
      <div class="actions">
        <button class="action" onclick={() => workbench.copy('The derivation', () => derivationText(symbols))}>
          Copy as text
        </button>
        <button class="action" onclick={() => workbench.copy('The derivation', () => derivationLatex(symbols))}>
          Copy as LaTeX
        </button>
      </div>
      <p>
        {stage.selection.tokens ? 'The selected result' : 'The snippet'} has {counted(tree.count, 'tree')}, and one such
        derivation for each.
      </p>
      <Pager count={tree.numbered} />
      <p class="quiet">The underlined nonterminal is rewritten next.</p>
    {/if}
  {/snippet}
</View>

<style>
  ol {
    flex: 2;
    margin: 0;
    padding: 2px 8px 8px 10px;
    overflow: auto;
    font: var(--figure-text) / 1.5 var(--mono);
    font-variant-ligatures: none;
    list-style: none;
    scrollbar-width: thin;
  }
  li button {
    display: flex;
    width: 100%;
    height: auto;
    padding: 1px 4px;
    text-align: left;
    white-space: normal;
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
  }
  .arrow {
    flex: 0 0 2.5ch;
  }
  .nonterminal {
    color: var(--accent);
  }
  .next {
    text-decoration: underline;
    text-underline-offset: 3px;
  }
  .later,
  .later .nonterminal {
    color: var(--muted);
  }
</style>
