<script lang="ts">
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import SetsAs from './SetsAs.svelte';
  import Table from './Table.svelte';
  import View from './View.svelte';

  const query = new Query(useWorkbench().stage, 'sets', () => null);
  const lines = $derived(query.data ?? []);
  const rows = $derived([
    ['Nonterminal', 'Nullable', 'FIRST', 'FOLLOW'],
    ...lines.map(({ name, nullable, first, follow }) => [
      name,
      nullable ? 'yes' : 'no',
      first.join(' ') || '∅',
      follow.join(' ') || '∅',
    ]),
  ]);
  let selected = $derived<number | undefined>(lines && undefined);
</script>

<View
  caption="What each nonterminal can begin with, and what can come after it."
  needs={[query]}
  table={() => ({ head: rows[0], rows: rows.slice(1) })}
  pointing={{ rule: lines[selected ?? -1]?.span }}
>
  <Table label="Sets" {rows} bind:selected />
  {#snippet details()}
    <SetsAs />
    <p><b>Nullable</b>: it derives the empty word. Some books put ε in its FIRST set instead.</p>
    <p><b>FIRST</b>: the terminals that its words begin with.</p>
    <p>
      <b>FOLLOW</b>: the terminals that come straight after it in some sentence. <code>$</code> is the end of the text.
    </p>
  {/snippet}
</View>
