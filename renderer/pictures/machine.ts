// An automaton that the user gave, with its cycles and loops.
import { getOrAdd, reachable, type MachineState } from '../../core/protocol/index.ts';
import type { Diagram } from '../drawing/diagram.ts';
import {
  arrowhead,
  circle,
  clipped,
  stateShapes,
  towards,
  type Picture,
  type Point,
  type Shape,
} from '../drawing/shapes.ts';

/** Its labels are as they are shown. */
export interface DrawnMachine {
  states: readonly MachineState[];
  arcs: readonly { from: number; to: number; label: string }[];
}

const RADIUS = 18;
const COLUMN = 130;
const ROW = 96;
const LABEL_SIZE = 13;
/** The room around the states, in which more can be drawn. */
const MARGIN = { x: 70, y: 66 };

/** A state that was never placed stands in the column of its distance from the start. */
export function placesOf({ states, arcs }: DrawnMachine): Point[] {
  const depths = new Map([[0, 0]]);
  const successors = (state: number) => arcs.flatMap(({ from, to }) => (from === state ? to : []));
  for (const state of reachable([0], successors))
    for (const to of successors(state)) getOrAdd(depths, to, () => (depths.get(state) ?? 0) + 1);
  const places = states.flatMap(({ place }) => place ?? []);
  return states.map(({ place }, state) => {
    if (place) return place;
    const free = { x: COLUMN * (depths.get(state) ?? 0), y: 0 };
    while (places.some(({ x, y }) => Math.hypot(x - free.x, y - free.y) < 3 * RADIUS)) free.y += ROW;
    return places[places.push(free) - 1];
  });
}

export function machineStateAt(machine: DrawnMachine, point: Point): number {
  return placesOf(machine).findLastIndex(({ x, y }) => Math.hypot(x - point.x, y - point.y) <= RADIUS + 5);
}

/** One for each pair of states. `bend` is how far its middle is off the straight line. */
function edgesOf(machine: DrawnMachine, places: readonly Point[]) {
  const labels = new Map<string, { from: number; to: number; labels: string[] }>();
  for (const { from, to, label } of machine.arcs)
    getOrAdd(labels, `${from} ${to}`, () => ({ from, to, labels: [] })).labels.push(label);
  return Array.from(labels.values(), ({ from, to, labels: own }) => {
    const a = places[from];
    const b = places[to];
    const distance = (p: Point, q: Point) => Math.hypot(p.x - q.x, p.y - q.y);
    const isBlocked = places.some(
      (other, state) => state !== from && state !== to && distance(a, other) + distance(other, b) < distance(a, b) + 6,
    );
    const bend = isBlocked ? 30 + distance(a, b) / 9 : labels.has(`${to} ${from}`) ? 16 : 0;
    return { from, to, bend, label: clipped(own.join(', '), 22) };
  });
}

export function machinePicture(
  machine: DrawnMachine,
  { lit = [], selected = [] }: { lit?: readonly { from: number; to: number }[]; selected?: readonly number[] } = {},
): Picture {
  const places = placesOf(machine);
  const lines: Shape[] = [];
  const labels: Shape[] = [];
  const corners: Point[] = [...places];
  for (const { from, to, bend, label } of edgesOf(machine, places)) {
    const a = places[from];
    const b = places[to];
    const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
    const aside = (by: number) => ({
      x: (a.x + b.x) / 2 + (by * (b.y - a.y)) / length,
      y: (a.y + b.y) / 2 - (by * (b.x - a.x)) / length,
    });
    const [out, back] =
      from === to ? [-28, 28].map((x) => ({ x: a.x + x, y: a.y - 56 })) : [aside(1.33 * bend), aside(1.33 * bend)];
    const start = towards(a, out, RADIUS + 3);
    const tip = towards(b, back, RADIUS + 4);
    const d = `M${start.x} ${start.y}C${out.x} ${out.y} ${back.x} ${back.y} ${tip.x} ${tip.y}`;
    if (lit.some((arc) => arc.from === from && arc.to === to))
      lines.push({ kind: 'path', d, stroke: 'lit', lineWidth: 9, alpha: 0.5 });
    lines.push({ kind: 'path', d, stroke: 'ink', lineWidth: 1.2 }, arrowhead(back, tip, { fill: 'ink' }, 8));
    const place = from === to ? { x: a.x, y: a.y - 57 } : aside(1.1 * bend + 11);
    labels.push({ kind: 'text', ...place, text: label, size: LABEL_SIZE, fill: 'ink', hasHalo: true });
    if (from !== to) corners.push({ x: place.x, y: place.y - Math.sign(place.y - a.y) * (MARGIN.y - 14) });
  }
  const { x, y } = places[0];
  lines.push(
    { kind: 'path', d: `M${x - 50} ${y}H${x - RADIUS - 5}`, stroke: 'ink' },
    arrowhead({ x: x - 50, y }, { x: x - RADIUS - 4, y }, { fill: 'ink' }),
  );
  machine.states.forEach(({ name, final }, state) => {
    if (selected.includes(state)) lines.push(circle(places[state], RADIUS + 9, { fill: 'accent', alpha: 0.3 }));
    lines.push(...stateShapes(places[state], RADIUS, clipped(name, 8), final, { stroke: 'ink', lineWidth: 1.2 }));
  });
  const xs = corners.map((each) => each.x);
  const ys = corners.map((each) => each.y);
  const left = Math.min(...xs) - MARGIN.x;
  const top = Math.min(...ys) - MARGIN.y;
  return {
    bounds: { x: left, y: top, width: Math.max(...xs) + MARGIN.x - left, height: Math.max(...ys) + MARGIN.y - top },
    home: places[0],
    leastScale: 0.5,
    shapes: () => [...lines, ...labels],
  };
}

export function machineDiagram(machine: DrawnMachine): Diagram {
  const places = placesOf(machine);
  return {
    states: machine.states.map(({ name, final }, state) => ({ ...places[state], label: name, isFinal: final })),
    arcs: edgesOf(machine, places).map((edge) => ({ ...edge, bend: Math.min(edge.bend, 40) })),
  };
}
