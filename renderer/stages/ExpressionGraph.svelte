<script lang="ts">
  import cytoscape, { type Core, type ElementDefinition } from 'cytoscape';
  import { untrack } from 'svelte';
  import { FONT, type Palette } from '../../core/drawing/shapes.ts';
  import { captionsOf, NOTE_TEXT } from '../pictures/graph-text.ts';
  import { bendsOf, graphPicture, type PlacedGraph } from '../pictures/graph.ts';
  import type { GraphExplorer } from '../state/graph.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { following, opening, type Camera } from './camera.ts';
  import Pannable from './Pannable.svelte';

  const { explorer, placed }: { explorer: GraphExplorer; placed: PlacedGraph } = $props();

  let container: HTMLElement;
  let width = $state(0);
  let height = $state(0);
  let graph = $state.raw<Core>();

  function styleOf({ ink, muted, paper, ground, lit, accent }: Palette): cytoscape.StylesheetJson {
    const text = { label: 'data(label)', color: ink, 'font-family': FONT.replaceAll("'", ''), 'font-size': NOTE_TEXT };
    const box = {
      shape: 'round-rectangle',
      width: 'data(width)',
      height: 'data(height)',
      'background-color': ground,
      'border-color': muted,
      'border-width': 1,
    } as const;
    const line = {
      width: 1,
      'curve-style': 'unbundled-bezier',
      'edge-distances': 'endpoints',
      'source-endpoint': '50% 0',
      'target-endpoint': '-50% 0',
      'control-point-weights': 'data(weights)',
      'control-point-distances': 'data(distances)',
      'line-color': muted,
      'target-arrow-color': muted,
      'target-arrow-shape': 'triangle',
      'arrow-scale': 0.7,
    } as const;
    return [
      {
        selector: 'node',
        style: { ...text, ...box, 'text-valign': 'center', 'text-wrap': 'wrap', 'line-height': 1.35 },
      },
      {
        selector: 'edge',
        style: {
          ...text,
          ...line,
          color: muted,
          'text-background-color': paper,
          'text-background-opacity': 1,
        },
      },
      // A sequence's two edges may cross at their middles, so the first is numbered near its source.
      { selector: 'edge[label = "1"]', style: { label: '', 'source-label': 'data(label)', 'source-text-offset': 14 } },
      { selector: '.terminal', style: { 'background-color': paper, 'font-weight': 'bold' } },
      { selector: '.folded', style: { 'border-style': 'dashed' } },
      { selector: 'node.lit', style: { 'background-color': lit, 'background-opacity': 0.35, 'border-color': ink } },
      { selector: 'edge.lit', style: { width: 3, 'line-color': lit, 'target-arrow-color': lit } },
      { selector: '.chosen', style: { 'border-color': accent, 'border-width': 3 } },
    ];
  }

  function elementsOf(placed: PlacedGraph): ElementDefinition[] {
    const {
      graph: { nodes, edges },
      layout,
    } = placed;
    return [
      ...nodes.map((node, index) => {
        const { x, y, width, height } = layout.nodes[index];
        const { label, note } = captionsOf(node);
        const classes = [node.shape, node.isLit ? 'lit' : '', node.hidden > 0 ? 'folded' : ''].join(' ');
        return {
          data: { id: String(node.id), label: note ? `${label}\n${note}` : label, width, height },
          position: { x, y },
          classes,
        };
      }),
      ...edges.map(({ from, to, label, isLit }, index) => ({
        data: { source: String(from), target: String(to), label, ...bendsOf(placed, index) },
        classes: isLit ? 'lit' : '',
      })),
    ];
  }

  const moveTo = ({ x, y, scale }: Camera) => graph?.resize().viewport({ zoom: scale, pan: { x, y } });

  $effect(() => {
    const made = (graph = cytoscape({
      container,
      autoungrabify: true,
      autounselectify: true,
      minZoom: 0.05,
      maxZoom: 4,
    }));
    made.on('tap', 'node', ({ target }: cytoscape.EventObjectNode) => explorer.open(Number(target.id())));
    return () => made.destroy();
  });

  $effect(() => void graph?.style(styleOf(theme.palette)));

  $effect(() => {
    graph?.elements().remove();
    graph?.add(elementsOf(placed));
  });

  $effect(() => {
    if (width > 0 && height > 0)
      moveTo(
        opening(
          {
            ...graphPicture(
              placed,
              untrack(() => explorer.selected?.id),
            ),
            leastScale: 0.95,
          },
          width,
          height,
        ),
      );
  });

  $effect(() => {
    const id = explorer.selected?.id;
    if (!graph || id === undefined) return;
    const node = graph.getElementById(String(id)).addClass('chosen');
    moveTo(following({ ...graph.pan(), scale: graph.zoom() }, graphPicture(placed, id), width, height));
    return () => void node.removeClass('chosen');
  });
</script>

<Pannable
  label="Expression"
  onzoom={(factor) => graph?.zoom({ level: graph.zoom() * factor, renderedPosition: { x: width / 2, y: height / 2 } })}
  onfit={() => graph?.fit(undefined, 8)}
  onstep={(direction) => explorer.step(direction)}
  onenter={() => explorer.open(explorer.selectedId)}
>
  <div bind:this={container} bind:clientWidth={width} bind:clientHeight={height}></div>
</Pannable>

<style>
  div {
    height: 100%;
  }
</style>
