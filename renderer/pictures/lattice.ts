import type { EditKind, LatticeView, PathsView } from '../../core/protocol/index.ts';
import type { Diagram } from '../drawing/diagram.ts';
import { editOutline } from '../drawing/edit-shapes.ts';
import {
  around,
  arrowhead,
  overlap,
  circle,
  clipped,
  contains,
  stateShapes,
  textWidth,
  towards,
  type Picture,
  type Point,
  type Shape,
} from '../drawing/shapes.ts';

type Arc = LatticeView['arcs'][number];

const COLUMN = 104;
const ROW = 66;
const RADIUS = 14;
const LABEL_SIZE = 11;
/** In a larger lattice, only the arcs that matter at the moment have their predicates written. */
const FULLY_LABELLED = 32;
const LEAST_TEXT_SCALE = 0.4;

export const EDIT_OF: Partial<Record<Arc['kind'], EditKind>> = {
  insert: 'insert',
  substitute: 'substitute',
  hole: 'substitute',
  skip: 'delete',
};
/** How far along each kind of arc its label may stand. */
const LABEL_AT = { match: [0.5], hole: [0.5], insert: [0.5], substitute: [0.4, 0.5, 0.64], skip: [0.75, 0.62] };

export interface LatticeMarks {
  paths?: PathsView;
  selected?: readonly number[];
  showsPruning?: boolean;
}

export function placeOf({ position, edits }: LatticeView['states'][number]): Point {
  return { x: position * COLUMN, y: -edits * ROW };
}

export function stateAt({ states }: LatticeView, point: Point): number {
  return states.findIndex((state) => Math.hypot(placeOf(state).x - point.x, placeOf(state).y - point.y) < 2 * RADIUS);
}

export function latticePicture(lattice: LatticeView, { paths, selected = [], showsPruning }: LatticeMarks): Picture {
  const { states, arcs, tokens } = lattice;
  const best = new Set(paths?.best);
  const others = new Set(paths?.arcs);
  const places = states.map(placeOf);
  const top = places[places.length - 1].y;
  const isGrey = (state: number) => showsPruning === true && states[state].isPruned;
  const onBest = new Set([...best].flatMap((arc) => [arcs[arc].from, arcs[arc].to]));
  const firstEdit = arcs[paths?.best.find((arc) => arcs[arc].kind !== 'match') ?? paths?.best.at(-1) ?? 0] as
    Arc | undefined;

  const isMarked = (index: number) => others.has(index) || (selected.length === 1 && selected[0] === arcs[index].from);
  const isLong = ({ kind, from, to }: Arc) => kind === 'skip' && states[to].edits - states[from].edits > 1;
  const isArcGrey = ({ from, to }: Arc) => isGrey(from) || isGrey(to);

  function lineShapes(index: number): Shape[] {
    const arc = arcs[index];
    const from = places[arc.from];
    const to = places[arc.to];
    const start = towards(from, to, RADIUS + 3);
    const tip = towards(to, from, RADIUS + 4);
    const d = `M${start.x} ${start.y}L${tip.x} ${tip.y}`;
    const alpha = isArcGrey(arc) ? 0.08 : isMarked(index) ? 1 : isLong(arc) ? 0.14 : others.size > 0 ? 0.4 : 0.6;
    const stroke = EDIT_OF[arc.kind] ?? 'ink';
    const glow: Shape = {
      kind: 'path',
      d,
      stroke: 'lit',
      lineWidth: best.has(index) ? 11 : 6,
      alpha: best.has(index) ? 0.55 : 0.25,
    };
    return [
      ...(others.has(index) ? [glow] : []),
      {
        kind: 'path',
        d,
        stroke,
        alpha,
        lineWidth: best.has(index) ? 2.2 : 1.2,
        dash: arc.kind === 'skip' ? 4 : undefined,
      },
      arrowhead(from, tip, { fill: stroke, alpha }),
    ];
  }

  /** Takes the arcs in order of importance, and leaves out a label that finds no free place along its arc. */
  function labelShapes(indices: readonly number[]): Shape[] {
    const taken = [...new Set(indices.map((index) => places[arcs[index].to]))].map((place) =>
      around(place, 2 * RADIUS),
    );
    return indices.flatMap((index): Shape[] => {
      const arc = arcs[index];
      const isWanted =
        states.length <= FULLY_LABELLED ? isMarked(index) || !isLong(arc) : isMarked(index) && selected.length < 2;
      if (!isWanted || isArcGrey(arc)) return [];
      const from = places[arc.from];
      const to = places[arc.to];
      const edit = EDIT_OF[arc.kind];
      const text = clipped(arc.label, 8);
      const width = textWidth(text, LABEL_SIZE) + (edit ? 16 : 6);
      const box = (isLong(arc) ? [0.5] : LABEL_AT[arc.kind])
        .map((share) => around(towards(from, to, share * Math.hypot(to.x - from.x, to.y - from.y)), width, 15))
        .find((place) => !taken.some((other) => overlap(place, other)));
      if (!box) return [];
      taken.push(box);
      const [y, fill] = [box.y + box.height / 2, edit ?? 'ink'] as const;
      return [
        { kind: 'rect', ...box, radius: 5, fill: 'paper' },
        { kind: 'text', x: box.x + width - 3, y, text, size: LABEL_SIZE, anchor: 'end', isBold: best.has(index), fill },
        ...(edit ? [{ kind: 'path', d: editOutline(edit, { x: box.x + 6.5, y }, 0.7), fill } as const] : []),
      ];
    });
  }

  return {
    bounds: { x: -46, y: top - 26, width: tokens.length * COLUMN + 76, height: 80 - top },
    focus: places[selected[0]],
    home: places[firstEdit?.to ?? 0],
    leastScale: 0.75,
    shapes(viewport) {
      const hasText = viewport.scale >= LEAST_TEXT_SCALE;
      const isNear = (point: Point) =>
        point.x > viewport.x - 2 * COLUMN && point.x < viewport.x + viewport.width + 2 * COLUMN;
      const importance = (index: number) =>
        4 * Number(best.has(index)) + 2 * Number(isMarked(index)) + Number(arcs[index].kind !== 'skip');
      const drawn = [...arcs.keys()].filter(
        (index) => isNear(places[arcs[index].from]) || isNear(places[arcs[index].to]),
      );
      drawn.sort((a, b) => importance(a) - importance(b));
      const shapes: Shape[] = [
        { kind: 'path', d: `M-40 0H${-RADIUS - 5}`, stroke: 'ink' },
        arrowhead({ x: -40, y: 0 }, { x: -RADIUS - 4, y: 0 }, { fill: 'ink' }),
        ...drawn.flatMap(lineShapes),
        ...(hasText ? labelShapes(drawn.toReversed()) : []),
      ];
      states.forEach(({ name, final }, index) => {
        if (!contains(viewport, places[index], COLUMN)) return;
        if (selected.includes(index)) shapes.push(circle(places[index], RADIUS + 8, { fill: 'accent', alpha: 0.3 }));
        const paint = {
          stroke: onBest.has(index) ? 'ink' : 'muted',
          lineWidth: onBest.has(index) ? 2 : 1,
          alpha: isGrey(index) ? 0.25 : 1,
          dash: isGrey(index) ? 3 : undefined,
        } as const;
        shapes.push(...stateShapes(places[index], RADIUS, hasText ? name : '', final, paint));
      });
      // The tokens stay in sight when the lowest states are not.
      const y = Math.min(24, viewport.y + viewport.height - 26);
      if (y < 24) shapes.push({ ...viewport, kind: 'rect', y: y - 3, height: 30, fill: 'paper' });
      tokens.forEach(({ text }, at) => {
        const centre = { x: (at + 0.5) * COLUMN, y: y + 12 };
        if (!isNear(centre) || !hasText) return;
        shapes.push(
          { kind: 'rect', x: centre.x - 48, y, width: 96, height: 24, radius: 6, fill: 'ink', alpha: 0.06 },
          { kind: 'text', ...centre, text: clipped(text, 11), size: 13, fill: 'ink' },
        );
      });
      return shapes;
    },
  };
}

export function latticeDiagram({ states, arcs }: LatticeView): Diagram {
  return {
    states: states.map((state) => ({ ...placeOf(state), label: state.name, isFinal: state.final })),
    arcs: arcs.map((arc) => ({ ...arc, isSkip: arc.kind === 'skip' })),
  };
}
