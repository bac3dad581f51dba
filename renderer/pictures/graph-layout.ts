import { graphlib, layout } from '@dagrejs/dagre';
import type { Graph, GraphNode } from '../../core/protocol/index.ts';
import { textWidth, type Box, type Point } from '../../core/drawing/shapes.ts';
import { captionsOf, EDGE_TEXT, LABEL_TEXT, LINE_HEIGHT, LINE_TEXT, NOTE_TEXT, STATE_RADIUS } from './graph-text.ts';

/** In the order of the graph's nodes and edges. A node's x and y are its centre. */
export interface GraphLayout {
  width: number;
  height: number;
  nodes: Box[];
  edges: { points: Point[]; label: Point }[];
}

function sizeOf(node: GraphNode): { width: number; height: number } {
  if (node.shape === 'state' || node.shape === 'final')
    return { width: 2 * STATE_RADIUS + 6, height: 2 * STATE_RADIUS + 6 };
  if (node.lines)
    return {
      width: Math.max(...node.lines.map((line) => textWidth(line, LINE_TEXT))) + 16,
      height: LINE_HEIGHT * (node.lines.length + 1) + 10,
    };
  const { label, note } = captionsOf(node);
  return { width: Math.max(textWidth(label, LABEL_TEXT), textWidth(note, NOTE_TEXT)) + 16, height: note ? 34 : 24 };
}

/** From left to right, which suits a wide, low pane. */
export function layOut({ nodes, edges }: Graph): GraphLayout {
  const isAutomaton = nodes.some(({ shape }) => shape === 'state' || shape === 'final');
  const hasLines = nodes.some(({ lines }) => lines);
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({
    rankdir: 'LR',
    nodesep: isAutomaton ? 30 : hasLines ? 12 : 7,
    edgesep: isAutomaton || hasLines ? 14 : 3,
    ranksep: isAutomaton ? 56 : 44,
    marginx: 34,
    marginy: isAutomaton ? 24 : 6,
  });
  for (const node of nodes) graph.setNode(String(node.id), sizeOf(node));
  const names = edges.map(({ from, to }, index) => ({ v: String(from), w: String(to), name: String(index) }));
  edges.forEach(({ label, isLit }, index) =>
    graph.setEdge(names[index], {
      width: textWidth(label, EDGE_TEXT),
      height: label ? 13 : 1,
      labelpos: 'c',
      weight: isLit && isAutomaton ? 20 : 1,
    }),
  );
  if (nodes.length > 0) layout(graph);
  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return {
    width,
    height,
    nodes: nodes.map(({ id }) => graph.node(String(id)) as Box),
    edges: names.map((name) => {
      const { points, x, y } = graph.edge(name) as { points: Point[] } & Partial<Point>;
      return { points, label: x === undefined || y === undefined ? points[points.length >> 1] : { x, y } };
    }),
  };
}
