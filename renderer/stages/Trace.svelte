<!-- The steps of a parse or a run. There may be thousands, so only those in sight are in the page. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { tableText, type TextTable } from '../../core/protocol/index.ts';
  import { useWorkbench } from './context.ts';

  interface Props {
    label: string;
    table: TextTable;
    current: number;
    onpick: (row: number) => void;
  }
  const { label, table, current, onpick }: Props = $props();

  const SPARE_ROWS = 30;

  const workbench = useWorkbench();
  let box: HTMLElement | undefined;
  let top = $state(0);
  let height = $state(0);
  let rowHeight = $state(22);
  const from = $derived(Math.max(Math.floor(top / rowHeight) - SPARE_ROWS, 0));
  const to = $derived(Math.min(from + Math.ceil(height / rowHeight) + 2 * SPARE_ROWS, table.rows.length));

  $effect(() => {
    // The heading hides one row.
    const least = (current + 2) * rowHeight - height + 2;
    const most = current * rowHeight;
    // The rows may just have been measured, and the table has yet to grow to them.
    void tick().then(() => box?.scrollTo({ top: Math.min(Math.max(box.scrollTop, least), most) }));
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
<div
  bind:this={box}
  bind:clientHeight={height}
  onscroll={({ currentTarget }) => (top = currentTarget.scrollTop)}
  role="group"
  aria-label="Rows of the trace"
  tabindex="0"
>
  <table aria-label={label} style:margin-bottom="{(table.rows.length - to) * rowHeight}px">
    <thead>
      <tr bind:offsetHeight={rowHeight}>
        {#each table.head as title, column (title)}
          <th>
            {title}
            {#if column === table.head.length - 1}
              <button onclick={() => workbench.copy('The trace', () => tableText(table, 'text'))}>Copy all</button>
            {/if}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#if from > 0}<tr aria-hidden="true" style:height="{from * rowHeight}px"></tr>{/if}
      {#each table.rows.slice(from, to) as cells, at (from + at)}
        <tr aria-current={from + at === current} onclick={() => onpick(from + at)}>
          {#each cells as cell, column (column)}<td class:input={table.head[column] === 'Input'}>{cell}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    flex: 0 1 auto;
    max-width: var(--widest, 60%);
    margin: 0 0 6px 10px;
    overflow: auto;
    overflow-anchor: none;
    scrollbar-width: thin;
  }
  table {
    border-spacing: 0;
    color: var(--muted);
    font: var(--figure-text) var(--mono);
    font-variant-ligatures: none;
    text-align: left;
    white-space: pre;
  }
  tr {
    height: calc(var(--figure-text) + 11px);
  }
  th {
    position: sticky;
    top: 0;
    background: var(--paper);
    font: 12px var(--sans);
    white-space: nowrap;
  }
  th button {
    margin-left: 12px;
    color: var(--accent);
    height: 24px;
  }
  th,
  td {
    padding: 0 14px 0 6px;
  }
  /* Only its beginning matters, and the whole would push the action out of sight. */
  .input {
    max-width: 22ch;
    overflow: hidden;
    text-overflow: ellipsis;
  }
  [aria-current='true'] {
    background: var(--selected);
    color: var(--ink);
  }
</style>
