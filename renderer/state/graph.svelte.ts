import type { Graph, GraphNode } from '../../core/protocol/index.ts';
import type { Point } from '../drawing/shapes.ts';
import type { GraphLayout } from '../pictures/graph-layout.ts';
import type { PlacedGraph } from '../pictures/graph.ts';
import LayoutWorker from '../pictures/layout.worker.ts?worker';
import type { Picks } from './scene.ts';
import type { Stage } from './stage.svelte.ts';

const CHILDREN_AT_A_TIME = 6;

/** A graph that is laid out off the main thread, with the node that is selected in it. Make it in a component. */
export class GraphExplorer {
  placed = $state.raw<PlacedGraph>();
  selectedId = $state<number>();

  constructor(
    private readonly stage: Stage,
    private readonly kind: () => keyof NonNullable<Picks['unfolded']>,
    graph: () => Graph | undefined,
  ) {
    const worker = new LayoutWorker();
    /** The graph that the worker has, then the latest of those that came since. */
    const queue: Graph[] = [];
    worker.onmessage = ({ data: layout }: MessageEvent<GraphLayout>) => {
      const done = queue.shift() as Graph;
      if (queue.length > 0) worker.postMessage(queue[0]);
      else if (done === graph()) this.placed = { graph: done, layout };
    };
    $effect(() => {
      const latest = graph();
      if (!latest) this.placed = undefined;
      else if (queue.length > 0) queue[1] = latest;
      else worker.postMessage((queue[0] = latest));
    });
    $effect(() => () => worker.terminate());
  }

  get selected(): GraphNode | undefined {
    return this.placed?.graph.nodes.find(({ id }) => id === this.selectedId);
  }

  /** Selects a node, and opens it further if it is folded. */
  open(id: number | undefined): void {
    this.selectedId = id;
    if (this.selected?.hidden) this.show(this.selected.shown + CHILDREN_AT_A_TIME);
  }

  show(children: number): void {
    const { unfolded } = this.stage.picks;
    if (this.selected)
      this.stage.pick({
        unfolded: { ...unfolded, [this.kind()]: { ...unfolded?.[this.kind()], [this.selected.id]: children } },
      });
  }

  /** Right goes to a child, left to a parent, and up or down to the next node drawn. */
  step({ x, y }: Point): void {
    const { nodes = [], edges = [] } = this.placed?.graph ?? {};
    const { selected } = this;
    if (!selected) this.selectedId = nodes.at(0)?.id;
    else if (y !== 0) this.selectedId = (nodes[nodes.indexOf(selected) + y] ?? selected).id;
    else
      this.selectedId =
        (x > 0
          ? edges.find(({ from }) => from === selected.id)?.to
          : edges.find(({ to }) => to === selected.id)?.from) ?? selected.id;
  }
}
