import { curveBasis, line } from 'd3-shape';
import type { Graph } from '../../core/protocol/index.ts';
import type { Diagram } from '../drawing/diagram.ts';
import {
  around,
  arrowhead,
  circle,
  contains,
  stateShapes,
  textWidth,
  towards,
  type Box,
  type Picture,
  type Point,
  type Shape,
} from '../drawing/shapes.ts';
import type { GraphLayout } from './graph-layout.ts';
import { captionsOf, EDGE_TEXT, LABEL_TEXT, LINE_HEIGHT, LINE_TEXT, NOTE_TEXT, STATE_RADIUS } from './graph-text.ts';

export interface PlacedGraph {
  graph: Graph;
  layout: GraphLayout;
}

const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

export function nodeAt({ graph, layout }: PlacedGraph, point: Point): number | undefined {
  return graph.nodes[layout.nodes.findIndex((box) => contains(around(box, box.width, box.height), point, 6))]?.id;
}

/** An edge between boxes leaves by the right side and enters by the left. */
function sidesOf(source: Box, target: Box): [Point, Point] {
  return [
    { x: source.x + source.width / 2, y: source.y },
    { x: target.x - target.width / 2, y: target.y },
  ];
}

/** An edge's bends as Cytoscape takes them: how far along the line between its ends, and how far off it. */
export function bendsOf({ graph, layout }: PlacedGraph, edge: number): { weights: number[]; distances: number[] } {
  const [source, target] = [graph.edges[edge].from, graph.edges[edge].to].map(
    (id) => layout.nodes[graph.nodes.findIndex((node) => node.id === id)],
  );
  const [from, to] = sidesOf(source, target);
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const bends = layout.edges[edge].points.slice(1, -1).map(({ x, y }) => ({ x: x - from.x, y: y - from.y }));
  return {
    weights: bends.map(({ x, y }) => (x * dx + y * dy) / (dx * dx + dy * dy)),
    distances: bends.map(({ x, y }) => (y * dx - x * dy) / Math.hypot(dx, dy)),
  };
}

export function graphPicture({ graph: { nodes, edges, home }, layout }: PlacedGraph, selected?: number): Picture {
  const boxOf = (id: number) => layout.nodes[nodes.findIndex((node) => node.id === id)];
  const isAutomaton = nodes.some(({ shape }) => shape === 'state' || shape === 'final');
  const shapes: Shape[] = [];
  const labels: Shape[] = [];
  edges.forEach(({ from, to, label, isLit }, index) => {
    const points = [...layout.edges[index].points];
    const last = points.length - 1;
    if (isAutomaton) {
      const start = towards(boxOf(from), points[1], STATE_RADIUS + 3);
      points[last] = towards(boxOf(to), points[last - 1], STATE_RADIUS + 4);
      points[0] = start;
    } else if (!nodes[0].lines) [points[0], points[last]] = sidesOf(boxOf(from), boxOf(to));
    const d = curve(points) ?? '';
    const stroke = isLit ? 'ink' : 'muted';
    if (isLit) shapes.push({ kind: 'path', d, stroke: 'lit', lineWidth: 9, alpha: 0.5 });
    shapes.push(
      { kind: 'path', d, stroke, lineWidth: isLit ? 1.8 : 1 },
      arrowhead(points[last - 1], points[last], { fill: stroke }),
    );
    const centre = layout.edges[index].label;
    if (label)
      labels.push({ kind: 'rect', ...around(centre, textWidth(label, EDGE_TEXT) + 6, 15), radius: 5, fill: 'paper' });
    labels.push({ kind: 'text', ...centre, text: label, size: EDGE_TEXT, fill: 'ink', isBold: isLit });
  });
  nodes.forEach((node, index) => {
    const box = layout.nodes[index];
    const { x, y } = box;
    const paint = {
      stroke: node.isLit ? 'ink' : 'muted',
      lineWidth: node.isLit ? 2 : 1,
      dash: node.hidden > 0 ? 3 : undefined,
    } as const;
    if (!isAutomaton) {
      const { label, note } = captionsOf(node);
      const frame = { kind: 'rect', ...around(box, box.width, box.height), radius: 7 } as const;
      shapes.push(
        { ...frame, fill: node.isLit ? 'lit' : 'ground', alpha: node.isLit ? 0.3 : 1 },
        { ...frame, ...paint },
      );
      if (node.lines) {
        const lineAt = (text: string, at: number) =>
          ({
            kind: 'text',
            x: x - box.width / 2 + 8,
            y: y - box.height / 2 + 12 + at * LINE_HEIGHT,
            text,
            size: LINE_TEXT,
            anchor: 'start',
          }) as const;
        if (node.id === selected) shapes.push({ ...frame, stroke: 'accent', lineWidth: 2.5 });
        return void shapes.push(
          { ...lineAt(label, 0), fill: 'accent', isBold: true },
          ...node.lines.map((line, at): Shape => ({ ...lineAt(line, at + 1), fill: 'ink' })),
        );
      }
      shapes.push({ kind: 'text', x, y: note ? y - 6 : y, text: label, size: LABEL_TEXT, fill: 'ink', isBold: true });
      if (note) shapes.push({ kind: 'text', x, y: y + 8, text: note, size: NOTE_TEXT, fill: 'muted' });
      return;
    }
    if (node.id === selected) shapes.push(circle(box, STATE_RADIUS + 8, { fill: 'accent', alpha: 0.3 }));
    if (index === 0)
      shapes.push(
        { kind: 'path', d: `M${x - 42} ${y}h22`, stroke: 'ink' },
        arrowhead({ x: x - 42, y }, { x: x - STATE_RADIUS - 4, y }, { fill: 'ink' }),
      );
    shapes.push(...stateShapes({ x, y }, STATE_RADIUS, node.label, node.shape === 'final', paint));
    labels.push({
      kind: 'text',
      x,
      y: y + STATE_RADIUS + 11,
      text: node.note,
      size: NOTE_TEXT,
      fill: 'muted',
      hasHalo: true,
    });
    if (node.hidden > 0)
      labels.push({
        kind: 'text',
        x: x + STATE_RADIUS,
        y: y - STATE_RADIUS - 2,
        text: `+${node.hidden}`,
        size: 11,
        anchor: 'start',
        fill: 'accent',
        isBold: true,
        hasHalo: true,
      });
  });
  const { width, height } = layout;
  return {
    bounds: { x: 0, y: 0, width, height },
    focus: selected === undefined ? undefined : boxOf(selected),
    home: home === undefined ? layout.nodes[0] : boxOf(home),
    leastScale: 0.8,
    shapes: () => [...shapes, ...labels],
  };
}

/** With nothing lit. */
export function unlit({ graph: { nodes, edges }, layout }: PlacedGraph): PlacedGraph {
  const dimmed = <Item>(item: Item) => ({ ...item, isLit: false });
  return { graph: { nodes: nodes.map(dimmed), edges: edges.map(dimmed) }, layout };
}

export function graphDiagram({ graph: { nodes, edges }, layout }: PlacedGraph): Diagram {
  const indexOf = (id: number) => nodes.findIndex((node) => node.id === id);
  return {
    states: nodes.map(({ label, shape, lines }, index) => ({
      x: layout.nodes[index].x,
      y: layout.nodes[index].y,
      label,
      lines,
      isFinal: shape === 'final',
    })),
    arcs: edges.map(({ from, to, label }, index) => ({
      from: indexOf(from),
      to: indexOf(to),
      label,
      bend: layout.edges[index].points.length > 3 ? 25 : 0,
    })),
  };
}
