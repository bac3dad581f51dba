// Picks the part of a large graph that is drawn.
import { getOrAdd } from '../base/collections.ts';

/** By node, how many of its children the user has asked to see. */
export type Unfolded = Readonly<Record<number, number>>;

export interface GraphNode {
  id: number;
  label: string;
  /** A smaller line, under the label. */
  note: string;
  shape: 'operator' | 'terminal' | 'state' | 'final';
  /** For a box with several lines under its label. */
  lines?: string[];
  isLit: boolean;
  /** How many of its children are drawn, and how many are not. */
  shown: number;
  hidden: number;
}

export interface GraphEdge {
  from: number;
  to: number;
  label: string;
  isLit: boolean;
}

/** The first node is the root. */
export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

/** A cap on the nodes drawn, however many the user unfolds, since a larger layout is unreadable. */
const MOST_NODES = 150;
const CHILDREN_AT_FIRST = 3;
const NODES_AT_FIRST = 14;

/** Opens the whole graph if it has at most `room` nodes. Otherwise it opens from the root, lit edges first. */
export function folded(
  root: number,
  edgesOf: (id: number) => GraphEdge[],
  describe: (id: number) => Omit<GraphNode, 'id' | 'shown' | 'hidden'>,
  unfolded: Unfolded,
  room: number,
): Graph {
  const known = new Map<number, GraphEdge[]>();
  const outOf = (id: number) => getOrAdd(known, id, () => edgesOf(id));
  const whole = new Set([root]);
  for (const id of whole) if (whole.size <= room) for (const { to } of outOf(id)) whole.add(to);

  const fits = whole.size <= room;

  // What is open at first must not depend on what the user opens, or the picture would jump.
  const atFirst = new Map<number, number>();
  const placed = new Set([root]);
  const ordered = (id: number) => (fits ? outOf(id) : outOf(id).toSorted((a, b) => Number(b.isLit) - Number(a.isLit)));
  for (const id of placed) {
    const isOpened =
      fits || (placed.size < NODES_AT_FIRST && (id === root || describe(id).isLit || !describe(root).isLit));
    const edges = isOpened ? ordered(id).slice(0, fits ? undefined : CHILDREN_AT_FIRST) : [];
    atFirst.set(id, edges.length);
    for (const { to } of edges) placed.add(to);
  }

  const graph: Graph = { nodes: [], edges: [] };
  const visible = new Set([root]);
  for (const id of visible) {
    const all = ordered(id);
    const wanted = all.slice(0, unfolded[id] ?? atFirst.get(id) ?? 0);
    const kept = new Set(wanted.filter(({ to }) => visible.has(to) || (visible.size < MOST_NODES && visible.add(to))));
    graph.nodes.push({ id, ...describe(id), shown: kept.size, hidden: all.length - kept.size });
    graph.edges.push(...outOf(id).filter((edge) => kept.has(edge)));
  }
  return graph;
}
