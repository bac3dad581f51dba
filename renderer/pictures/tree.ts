import { hierarchy } from 'd3-hierarchy';
import { linkVertical } from 'd3-shape';
import { bucketed, type DrawnNode, type Span } from '../../core/protocol/index.ts';
import {
  around,
  clipped,
  contains,
  textWidth,
  type Box,
  type Picture,
  type Point,
  type Shape,
} from '../drawing/shapes.ts';

/** A node as it is drawn. A long chain of only children is drawn as one, named by its top. */
export interface Knot {
  /** The nodes that it stands for, from the top. */
  chain: DrawnNode[];
  label: string;
  box: Box;
  parent?: Knot;
  children: Knot[];
}

const TEXT_SIZE = 12;
const LEVEL = 34;
const GAP = 8;
const HEIGHT = 21;
const LONGEST_CHAIN = 2;
const TO_EMPTY = ' → ε';

const link = linkVertical<{ source: Point; target: Point }, Point>()
  .x(({ x }) => x)
  .y(({ y }) => y);
const centreOf = ({ box }: Knot): Point => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
const isToken = ({ chain }: Knot) => chain[0].text !== undefined;

/** Tokens stand in one row, in the order of the text, and each rule is as low above its children as it can be. */
export function layOutTree(nodes: readonly DrawnNode[], { isApart = false, isWhole = false } = {}): Knot[] {
  const below = bucketed(nodes.length + 1, nodes.keys(), (index) => nodes[index].parent + 1);
  const chainFrom = (top: number) => {
    const chain = [top];
    for (const index of chain)
      if (
        below[index + 1].length === 1 &&
        nodes[below[index + 1][0]].text === undefined &&
        !nodes[below[index + 1][0]].flag
      )
        chain.push(below[index + 1][0]);
    return chain.length > LONGEST_CHAIN && !isWhole ? chain : [top];
  };
  const top = hierarchy([-1], (chain) => below[chain[chain.length - 1] + 1].map(chainFrom));
  const knots = new Map<typeof top, Knot>();
  /** By level, the right edge of what has been placed. */
  const edges: number[] = [];
  /** The level that a knot's link rises to. The link takes room on every level that it passes. */
  const reachOf = ({ parent, height }: typeof top) => (parent && parent !== top ? parent.height : height + 1);
  top.eachAfter((item) => {
    if (item === top) return;
    const chain = item.data.map((index) => nodes[index]);
    const first = chain[0];
    const last = chain[chain.length - 1];
    const name = first === last ? first.text || first.name : `${first.name}…`;
    const label = clipped(name, 24) + (first.text === undefined && !item.children ? TO_EMPTY : '');
    const children = (item.children ?? []).map((child) => knots.get(child) as Knot);
    const width = textWidth(label, TEXT_SIZE) + 12;
    const xs = children.map((child) => centreOf(child).x);
    const wanted = xs.length > 0 ? (xs[0] + xs[xs.length - 1]) / 2 : (edges[0] ?? 0) + GAP + width / 2;
    const crossed = edges.slice(item.height + 1, reachOf(item)).map((edge) => edge + GAP / 2 - wanted);
    const push = Math.max(0, (edges[item.height] ?? 0) + GAP + width / 2 - wanted, ...crossed);
    const knot: Knot = { chain, label, children, box: around({ x: wanted, y: -item.height * LEVEL }, width, HEIGHT) };
    for (const child of children) child.parent = knot;
    knots.set(item, knot);
    // With `isApart`, each tree starts to the right of the whole tree before it.
    const endsTree = isApart && item.parent === top;
    // A label that is wider than its subtree moves the subtree along.
    for (const moved of push > 0 ? item.descendants() : [item]) {
      const { box } = knots.get(moved) as Knot;
      box.x += push;
      for (let level = moved.height; level < reachOf(moved); level++) {
        edges[level] = Math.max(edges[level] ?? 0, box.x + (level === moved.height ? box.width : box.width / 2));
      }
    }
    if (endsTree) edges.fill(Math.max(...edges) + 2 * LEVEL);
  });
  return [...knots.values()];
}

export function knotAt(knots: readonly Knot[], point: Point): Knot | undefined {
  return knots.find(({ box }) => contains(box, point, 4));
}

/** The lowest knot that covers a span of the text. Children are listed before their parents. */
export function knotCovering(knots: readonly Knot[], { from, to }: Span): Knot | undefined {
  const covers = ({ chain: [node] }: Knot, slack: number) =>
    node.from <= from && to <= node.to && from < node.to + slack && node.from < node.to;
  const within = knots.find((knot) => covers(knot, 0));
  const touching = knots.find((knot) => covers(knot, 1));
  return within && isToken(within) ? within : touching;
}

/** Up is the parent, down the first child, and sideways the next sibling. */
export function knotBeside(knots: readonly Knot[], knot: Knot | undefined, { x, y }: Point): Knot | undefined {
  if (!knot) return knots.at(-1);
  const siblings = knot.parent?.children ?? knots.filter(({ parent }) => !parent);
  return (y < 0 ? knot.parent : y > 0 ? knot.children[0] : siblings[siblings.indexOf(knot) + x]) ?? knot;
}

export interface TreeMarks {
  selected?: Knot;
  /** An offset in the text, for the picture to open on if no node is flagged. */
  editAt?: number;
  /** For a tree that grows: the knots whose children are there. The others leave their room empty, so it stands still. */
  rewritten?: ReadonlySet<Knot>;
}

export function treePicture(knots: readonly Knot[], { selected, editAt = 0, rewritten }: TreeMarks = {}): Picture {
  const isShown = ({ parent }: Knot) => !rewritten || !parent || rewritten.has(parent);
  const right = knots.reduce((most, { box }) => Math.max(most, box.x + box.width), 0);
  const top = knots.reduce((least, { box }) => Math.min(least, box.y), 0);
  const isUnder = (knot: Knot | undefined) => {
    while (knot && knot !== selected) knot = knot.parent;
    return knot !== undefined;
  };
  const tokens = knots.filter(isToken);
  const atEdit = knots.find(({ chain }) => chain[0].flag) ?? tokens.find(({ chain }) => chain[0].to > editAt);
  const home = rewritten ? knots.at(-1) : (atEdit ?? tokens.at(-1));
  return {
    bounds: { x: 0, y: top - GAP, width: right + GAP, height: HEIGHT / 2 - top + 2 * GAP },
    focus: selected && centreOf(selected),
    // The tokens stand at height 0.
    home: home && { ...centreOf(home), ...(!rewritten && { y: 0 }) },
    leastScale: 0.8,
    shapes(viewport) {
      const links: Shape[] = [];
      const boxes: Shape[] = [];
      for (const knot of knots.filter(isShown)) {
        const { box, parent, chain } = knot;
        const label = rewritten && !rewritten.has(knot) ? knot.label.replace(TO_EMPTY, '') : knot.label;
        const centre = centreOf(knot);
        const above = parent && { x: centreOf(parent).x, y: parent.box.y + HEIGHT };
        const xs = [box.x, box.x + box.width, above?.x ?? box.x];
        if (Math.max(...xs) < viewport.x || Math.min(...xs) > viewport.x + viewport.width) continue;
        const isLit = selected !== undefined && isUnder(knot);
        if (above) {
          // The link curves within the first level, and then runs straight down.
          const d = `${link({ source: above, target: { x: centre.x, y: above.y + LEVEL - HEIGHT } })}V${box.y}`;
          links.push({
            kind: 'path',
            d,
            stroke: isLit && knot !== selected ? 'accent' : 'muted',
            alpha: isLit ? 1 : 0.55,
          });
        }
        const { flag } = chain[0];
        const colour = flag === 'loose' ? 'error' : flag === 'written' ? 'lit' : isToken(knot) ? 'ink' : 'accent';
        boxes.push(
          { kind: 'rect', ...box, radius: 6, fill: 'paper' },
          {
            kind: 'rect',
            ...box,
            radius: 6,
            fill: colour,
            alpha: flag === 'written' ? 0.5 : isLit || flag ? 0.2 : 0.08,
          },
          ...(knot === selected ? [{ kind: 'rect', ...box, radius: 6, stroke: 'accent', lineWidth: 2 } as const] : []),
          ...(viewport.scale > 0.3
            ? [
                {
                  kind: 'text',
                  ...centre,
                  text: label,
                  size: TEXT_SIZE,
                  fill: flag === 'written' ? 'ink' : colour,
                } as const,
              ]
            : []),
        );
      }
      return [...links, ...boxes];
    },
  };
}
