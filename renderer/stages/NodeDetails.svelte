<script lang="ts">
  import type { GraphExplorer } from '../state/graph.svelte.ts';

  const { explorer, noun }: { explorer: GraphExplorer; noun: string } = $props();
  const node = $derived(explorer.selected);
</script>

{#if node}
  <h3>Selected</h3>
  <p><code>{node.label}</code> · {node.shown} of {node.shown + node.hidden} {noun} shown</p>
  <div class="chips">
    {#if node.hidden > 0}<button onclick={() => explorer.open(node.id)}>Unfold</button>{/if}
    {#if node.shown > 0}<button onclick={() => explorer.show(0)}>Fold</button>{/if}
  </div>
{:else if explorer.placed?.graph.nodes.some(({ hidden }) => hidden > 0)}
  <p class="quiet">Dashed nodes are folded. Click one to open it.</p>
{/if}
