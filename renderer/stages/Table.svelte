<!-- A view's table. The first cell of a row selects it. -->
<script lang="ts">
  interface Props {
    label: string;
    /** The first is the heading. */
    rows: readonly (readonly string[])[];
    /** A colour of the theme, by row after the heading. */
    colourOf?: (row: number) => string;
    selected: number | undefined;
  }
  let { label, rows, colourOf, selected = $bindable() }: Props = $props();

  const PAGE = 200;
  let shown = $state(PAGE);
</script>

<div>
  <table aria-label={label}>
    <thead>
      <tr>
        {#each rows[0] as title (title)}<th scope="col">{title}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows.slice(1, shown + 1) as [first, ...others], row (row)}
        <tr
          class:selected={row === selected}
          style:color="var(--{colourOf?.(row) ?? 'ink'})"
          onclick={() => (selected = row)}
        >
          <th scope="row"><button aria-pressed={row === selected}>{first}</button></th>
          {#each others as cell, column (column)}<td>{cell}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if rows.length > shown + 1}<button class="action" onclick={() => (shown += PAGE)}>Show more</button>{/if}
</div>

<style>
  div {
    flex: 1;
    padding: 0 10px 10px;
    overflow: auto;
    scrollbar-width: thin;
  }
  table {
    border-collapse: collapse;
    font: var(--figure-text) / 1.5 var(--mono);
    font-variant-ligatures: none;
    text-align: left;
  }
  thead th {
    color: var(--muted);
    font: 12px var(--sans);
  }
  th,
  td {
    padding: 2px 28px 2px 6px;
    border-bottom: 1px solid var(--line);
    vertical-align: baseline;
  }
  th button {
    height: auto;
    padding: 0;
  }
  .selected {
    background: var(--selected);
  }
</style>
