<script lang="ts">
  import type { Key } from '../../core/drawing/shapes.ts';

  const { keys }: { keys: readonly Key[] } = $props();
</script>

<ul aria-label="Legend">
  {#each keys as { colour, label } (label)}<li><i style:background="var(--{colour})"></i>{label}</li>{/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
    margin: 0;
    padding: 2px 14px 5px;
    color: var(--muted);
    font-size: 11.5px;
    list-style: none;
  }
  i {
    display: inline-block;
    width: 9px;
    height: 9px;
    margin-right: 5px;
    border-radius: 2px;
  }
</style>
