<script lang="ts">
  import { plural, TABLE_KINDS, type TableKind } from '../../core/protocol/index.ts';
  import { graphDiagram, graphPicture, nodeAt } from '../pictures/graph.ts';
  import { GraphExplorer } from '../state/graph.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import ConflictDetails from './ConflictDetails.svelte';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import Grid from './Grid.svelte';
  import SetsAs from './SetsAs.svelte';
  import Trace from './Trace.svelte';
  import View from './View.svelte';

  /** Of a deeper stack or a longer input, the far end is left out. */
  const SYMBOLS_SHOWN = { stack: 25, input: 12 };

  const { stage } = useWorkbench();
  const { switches } = stage;
  const [kind, as] = $derived([switches.tableKind, switches.setsAs]);

  const classes = new Query(stage, 'classes', () => null);
  const parse = new Query(stage, 'parseSteps', () => (as === 'parse' ? { kind } : undefined));
  const steps = $derived(parse.data?.steps ?? []);
  const stepIndex = $derived(Math.min(stage.picks.step ?? Infinity, steps.length - 1));
  const step = $derived(as === 'parse' ? steps.at(stepIndex) : undefined);
  const query = new Query(stage, 'table', () => ({
    kind,
    conflict: stage.picks.conflict,
    row: step?.row ?? stage.picks.row,
  }));
  const table = $derived(query.data);
  const row = $derived(stage.picks.row ?? table?.conflict?.state ?? 0);
  const items = new Query(stage, 'items', () => (as === 'items' && kind !== 'll1' ? { kind, row } : undefined));
  const explorer = new GraphExplorer(
    stage,
    () => 'dfa',
    () => items.data,
  );
  const picture = $derived(explorer.placed && graphPicture(explorer.placed, row));

  const chosen = $derived.by(() => {
    if (!table) return undefined;
    const { grid, from, conflict } = table;
    if (step) return { row: (step.row ?? -1) - from, column: grid.symbols.indexOf(step.symbol) + 1 };
    return conflict && { row: conflict.state - from, column: grid.head.indexOf(conflict.token, 1) };
  });

  const trace = $derived({
    head: ['Stack', 'Input', 'Action'],
    rows: steps.map(({ stack, read, action }) => {
      const input = parse.data?.tokens.slice(read, read + SYMBOLS_SHOWN.input + 1) ?? [];
      return [
        (stack.length > SYMBOLS_SHOWN.stack ? ['…', ...stack.slice(-SYMBOLS_SHOWN.stack)] : stack).join(' '),
        (input.length > SYMBOLS_SHOWN.input ? input.with(-1, '…') : input).join(' '),
        action,
      ];
    }),
  });

  const caption = $derived.by(() => {
    const title = TABLE_KINDS[kind];
    if (as === 'parse') return `The snippet, parsed by the ${title} table.`;
    if (as === 'items') return `The item automaton of the ${title} table. A dot shows how far a rule has been read.`;
    if (!table) return '';
    return `The ${title} table, with ${plural(table.rowCount, kind === 'll1' ? 'row' : 'state')} and ${table.conflictCount > 0 ? plural(table.conflictCount, 'conflict') : 'no conflict'}.`;
  });
  const markOf = (each: string) =>
    ({ true: ' ✓', false: ' ✗', null: ' ?', undefined: '' })[`${classes.data?.[each as TableKind]}`];

  function tableAt(last: number) {
    return as === 'parse' ? { ...trace, rows: trace.rows.slice(0, last + 1) } : stage.fetch('wholeTable', { kind });
  }
</script>

<View
  name="{kind}-{as}"
  {caption}
  needs={[query, parse, items]}
  legend={table?.conflict && as !== 'parse' ? [{ colour: 'lit', label: 'conflict' }] : []}
  steps={step && {
    noun: 'step',
    value: stepIndex,
    last: steps.length - 1,
    onchange: (next) => stage.pick({ step: next }),
  }}
  figure={as === 'items' ? () => picture && { picture } : undefined}
  diagram={as === 'items' ? () => explorer.placed && graphDiagram(explorer.placed) : undefined}
  table={as === 'items' ? undefined : tableAt}
  pointing={{ rule: as === 'parse' ? undefined : table?.conflict?.choices.at(-1) }}
  empty={as === 'items' && kind === 'll1' ? 'An LL parser has no automaton. Choose an LR table.' : undefined}
>
  {#snippet controls()}
    {#if as === 'table' && table && table.grid.rows.length < table.rowCount}
      {@const { from, grid, rowCount } = table}
      <button data-repeats disabled={from === 0} onclick={() => stage.pick({ row: from - 1 })}>Earlier rows</button>
      <button
        data-repeats
        disabled={from + grid.rows.length === rowCount}
        onclick={() => stage.pick({ row: from + grid.rows.length })}
      >
        Later rows
      </button>
    {/if}
  {/snippet}
  {#if as === 'items'}
    {#if picture}
      <Figure
        {picture}
        label="Item automaton"
        onpick={(point) => stage.pick({ row: (explorer.placed && nodeAt(explorer.placed, point)) ?? row })}
      />
    {/if}
  {:else}
    {#if step}
      <Trace
        label="Steps of the parse"
        table={trace}
        current={stepIndex}
        onpick={(next) => stage.pick({ step: next })}
      />
    {/if}
    {#if table}<Grid grid={table.grid} {chosen} />{/if}
  {/if}
  {#snippet details()}
    <SetsAs />
    <label>
      <select
        aria-label="Kind of table"
        bind:value={switches.tableKind}
        onchange={() => stage.pick({ conflict: undefined, row: undefined, step: undefined })}
      >
        {#each Object.entries(TABLE_KINDS) as [each, title] (each)}<option value={each}>{title}</option>{/each}
      </select>
    </label>
    <p aria-label="Classes" role="note">
      {Object.entries(TABLE_KINDS)
        .map(([each, title]) => title + markOf(each))
        .join('  ')
        .replace(/ (?=[✓✗?])/g, '\u00a0')}
    </p>
    {#if table?.conflict}<ConflictDetails conflict={table.conflict} count={table.conflictCount} />{/if}
    {#if as !== 'items' && table && table.grid.legend.length > 0}
      <h3>Reductions</h3>
      {#each table.grid.legend as line (line)}<div><code>{line}</code></div>{/each}
    {/if}
  {/snippet}
</View>
