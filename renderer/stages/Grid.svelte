<!-- Some rows of a parse table. A cell with a conflict is marked, and the chosen one is kept in sight. -->
<script lang="ts">
  import type { Grid } from '../../core/protocol/index.ts';

  interface Props {
    grid: Grid;
    /** Indices into the grid's rows and its head. */
    chosen: { row: number; column: number } | undefined;
  }
  const { grid, chosen }: Props = $props();
  let box: HTMLElement;

  $effect(() => {
    const cell = grid && chosen && box.querySelector<HTMLElement>('.chosen');
    if (cell)
      box.scrollTo({
        top: cell.offsetTop - box.clientHeight / 2,
        left: cell.offsetLeft - (box.clientWidth - cell.offsetWidth) / 2,
      });
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
<div bind:this={box} role="group" aria-label="Rows of the table" tabindex="0">
  <table aria-label="Parse table">
    <thead>
      <tr>
        {#each grid.head as title, column (column)}<th scope="col">{title || 'Rule'}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each grid.rows as [name, ...cells], row (row)}
        <tr>
          <th scope="row">{name}</th>
          {#each cells as cell, at (at)}
            <td
              class:conflict={grid.conflicts.includes(`${row} ${at}`)}
              class:chosen={row === chosen?.row && at + 1 === chosen.column}
            >
              {cell}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    position: relative;
    flex: 1;
    min-width: 0;
    margin: 0 10px 6px;
    overflow: auto;
    scrollbar-width: thin;
  }
  table {
    border-spacing: 0;
    font: var(--figure-text) / 1.4 var(--mono);
    font-variant-ligatures: none;
    white-space: pre;
  }
  th,
  td {
    padding: 1px 9px;
    border: solid var(--line);
    border-width: 0 1px 1px 0;
    text-align: center;
  }
  th {
    position: sticky;
    background: var(--paper);
  }
  thead th {
    top: 0;
  }
  tbody th {
    left: 0;
    color: var(--accent);
  }
  .conflict {
    background: color-mix(in srgb, var(--lit) 35%, transparent);
    font-weight: 700;
  }
  .chosen {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
</style>
