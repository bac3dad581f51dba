<script lang="ts">
  import { clipped, type Key } from '../drawing/shapes.ts';
  import { tablePicture } from '../pictures/rules.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Table from './Table.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const COLOURS = { token: 'ink', unknown: 'error', skipped: 'muted' } as const;
  const LEGEND: Key[] = [
    { colour: 'error', label: 'no token matches' },
    { colour: 'muted', label: 'skipped' },
  ];

  const query = new Query(useWorkbench().stage, 'tokens', () => null);
  const tokens = $derived(query.data ?? []);
  const rows = $derived([
    ['Text', 'Read as'],
    ...tokens.map(({ text, name }) => [clipped(text, 40).trim() || '·', name]),
  ]);
  let selected = $derived<number | undefined>(tokens && undefined);
  const token = $derived(tokens[selected ?? -1] as (typeof tokens)[0] | undefined);
  const countOf = (kind: keyof typeof COLOURS) => tokens.filter((each) => each.kind === kind).length;
</script>

<View
  caption="How the snippet is cut into tokens. The parser sees only what each is read as."
  legend={LEGEND.filter(({ colour }) => tokens.some(({ kind }) => COLOURS[kind] === colour))}
  needs={[query]}
  empty={query.data?.length === 0 ? 'The snippet has no tokens.' : undefined}
  figure={() => ({ picture: tablePicture(rows) })}
  pointing={{ text: token, rule: token?.origin }}
>
  <Table label="Tokens" {rows} colourOf={(row) => COLOURS[tokens[row].kind]} bind:selected />
  {#snippet details()}
    <Totals counts={{ Tokens: countOf('token'), Unknown: countOf('unknown') }} />
    <p class="quiet">Click a row to light its text, and its place in the grammar.</p>
  {/snippet}
</View>
