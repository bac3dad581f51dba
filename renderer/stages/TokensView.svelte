<script lang="ts">
  import type { LexedToken } from '../../core/protocol/index.ts';
  import { clipped, type Key } from '../drawing/shapes.ts';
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
  const COLUMNS: Record<string, (token: LexedToken) => string> = {
    Text: ({ text }) => clipped(text, 40).trim() || '·',
    'Read as': ({ name }) => name || 'no token',
    'By the rule': ({ name, rule = name }) => (rule.replace(/^(["'])(.*)\1$/, '$2') === name ? '' : rule),
    'In the mode': ({ mode = '' }) => mode,
    'Rules that lost': ({ lost, text }) =>
      clipped(
        lost.map((each) => (each.text === text ? each.rule : `${each.rule} (${clipped(each.text, 12)})`)).join(', '),
        80,
      ),
  };
  const columns = $derived(Object.entries(COLUMNS).filter(([, cellOf]) => tokens.some(cellOf)));
  const rows = $derived([
    columns.map(([title]) => title),
    ...tokens.map((each) => columns.map(([, cellOf]) => cellOf(each))),
  ]);
  const kindOf = ({ name, skipped }: LexedToken) => (skipped ? 'skipped' : name === '' ? 'unknown' : 'token');
  let selected = $derived<number | undefined>(tokens && undefined);
  const token = $derived(tokens[selected ?? -1] as (typeof tokens)[0] | undefined);
  const countOf = (kind: keyof typeof COLOURS) => tokens.filter((each) => kindOf(each) === kind).length;
</script>

<View
  caption="How the snippet is cut into tokens. The parser sees only what each is read as."
  legend={LEGEND.filter(({ colour }) => tokens.some((each) => COLOURS[kindOf(each)] === colour))}
  needs={[query]}
  empty={query.data?.length === 0 ? 'The snippet has no tokens.' : undefined}
  table={() => ({ head: rows[0], rows: rows.slice(1) })}
  pointing={{ text: token, rule: token?.origin }}
>
  <Table label="Tokens" {rows} colourOf={(row) => COLOURS[kindOf(tokens[row])]} bind:selected />
  {#snippet details()}
    <Totals counts={{ Tokens: countOf('token'), Unknown: countOf('unknown') }} />
    <p class="quiet">Click a row to light its text, and its place in the grammar.</p>
  {/snippet}
</View>
