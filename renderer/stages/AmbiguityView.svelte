<script lang="ts">
  import type { Span } from '../../core/protocol/index.ts';
  import { knotAt, layOutPair, treePicture, type Knot } from '../pictures/tree.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import View from './View.svelte';

  const workbench = useWorkbench();
  const query = new Query(workbench.stage, 'ambiguity', () => null);
  const found = $derived(query.data?.found);
  const source = $derived(query.subject?.grammar.source ?? '');
  const knots = $derived(layOutPair(found?.trees ?? []));
  let selected = $derived<Knot | undefined>(knots && undefined);
  let pointed = $derived<Span | undefined>(found?.rules[1].origin);
  const picture = $derived(treePicture(knots, { selected }));
  const isOneRule = $derived(JSON.stringify(found?.rules[0].origin) === JSON.stringify(found?.rules[1].origin));

  function pointAt(rule: Span): void {
    selected = undefined;
    pointed = rule;
  }
</script>

<View
  caption={found ? 'A shortest sentence with two trees.' : 'A search for a sentence with two trees, by length.'}
  needs={[query]}
  legend={[
    { colour: 'lit', label: 'where the trees differ' },
    { colour: 'accent', label: 'the same in both' },
  ]}
  figure={({ withSelection }) => ({ picture: withSelection ? picture : treePicture(knots) })}
  pointing={{ rule: selected?.chain.at(-1)?.origin ?? pointed }}
  empty={query.data?.finding && `${query.data.finding}.`}
>
  {#if found}<Figure {picture} label="Two trees" onpick={(point) => (selected = knotAt(knots, point))} />{/if}
  {#snippet details()}
    {#if found}
      <h3>Sentence</h3>
      <ul>
        <li>
          <button title="Put it in the snippet" onclick={() => workbench.showExample(found.sentence.text)}>
            <code>{found.sentence.tokens.join(' ') || 'ε'}</code>
          </button>
        </li>
      </ul>
      <h3>{isOneRule ? 'One alternative splits it in two ways' : 'The alternatives that differ'}</h3>
      <ul>
        {#each found.rules.slice(Number(isOneRule)) as { name, origin, included }, side (side)}
          <li>
            <button onclick={() => pointAt(origin)}>
              {isOneRule ? '' : ['Left: ', 'Right: '][side]}<code>
                {name} → {(included?.text ?? source.slice(origin.from, origin.to)) || 'ε'}
              </code>
              {included?.place}
            </button>
          </li>
        {/each}
      </ul>
      <button class="action" onclick={() => workbench.suggest()}>Remove it…</button>
    {:else}
      <p class="quiet">
        No search can settle this for every grammar. <code>nearmiss check --timeout</code> looks for longer.
      </p>
    {/if}
  {/snippet}
</View>
