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
  /** The text that a lit node stands for. */
  spells?: string;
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
  /** The node that its picture opens on, if not the root. */
  home?: number;
}

/** Lit nodes, from the root on, and the place among them of the one that matters most. */
export interface Way {
  nodes: readonly number[];
  home: number;
}

/** A cap on the nodes drawn, however many the user unfolds, since a larger layout is unreadable. */
const MOST_NODES = 150;
const CHILDREN_AT_FIRST = 3;
const NODES_AT_FIRST = 14;
/** So many nodes on each side of a way's home also show what else they lead to. */
const NEAR_HOME = 2;

/** Opens the whole graph if it has at most `room` nodes. Otherwise it opens the way, or with none the first nodes. */
export function folded(
  root: number,
  edgesOf: (id: number) => GraphEdge[],
  describe: (id: number) => Omit<GraphNode, 'id' | 'shown' | 'hidden'>,
  unfolded: Unfolded,
  room: number,
  way: Way,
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
  const countAtFirst = (id: number) => {
    if (fits) return Infinity;
    if (way.nodes.length === 0) return placed.size < NODES_AT_FIRST ? CHILDREN_AT_FIRST : 0;
    const place = way.nodes.indexOf(id);
    if (place < 0) return 0;
    const lit = outOf(id).filter(({ isLit }) => isLit).length;
    return Math.abs(place - way.home) <= NEAR_HOME ? Math.max(lit, CHILDREN_AT_FIRST) : lit;
  };
  for (const id of placed) {
    const edges = ordered(id).slice(0, countAtFirst(id));
    atFirst.set(id, edges.length);
    for (const { to } of edges) placed.add(to);
  }

  const graph: Graph = { nodes: [], edges: [] };
  const visible = new Set([root]);
  for (const id of visible) {
    const all = ordered(id);
    const wanted = all.slice(0, unfolded[id] ?? atFirst.get(id) ?? 0);
    for (const { to } of wanted) if (visible.size < MOST_NODES || placed.has(to)) visible.add(to);
    const kept = new Set(wanted.filter(({ to }) => visible.has(to)));
    graph.nodes.push({ id, ...describe(id), shown: kept.size, hidden: all.length - kept.size });
    graph.edges.push(...outOf(id).filter((edge) => kept.has(edge)));
  }
  return { ...graph, home: way.nodes.slice(0, way.home + 1).findLast((id) => visible.has(id)) };
}
