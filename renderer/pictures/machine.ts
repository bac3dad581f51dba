// An automaton that the user gave, with its cycles and loops.
import { bucketed, getOrAdd, labelText, type Machine, type MachineState } from '../../core/protocol/index.ts';
import type { Diagram } from '../drawing/diagram.ts';
import {
  arrowhead,
  circle,
  clipped,
  stateShapes,
  textWidth,
  towards,
  type Picture,
  type Point,
  type Shape,
} from '../../core/drawing/shapes.ts';

/** Its labels are as they are shown. */
export interface DrawnMachine {
  states: readonly MachineState[];
  arcs: readonly { from: number; to: number; label: string }[];
  /** Whether the labels of one arrow stand in a column, as a pushdown automaton's do. */
  isStacked?: boolean;
}

const RADIUS = 18;
const COLUMN = 130;
const ROW = 96;
const LABEL_SIZE = 13;
const LINE = 16;
/** An arrow with more labels shows those round the lit one. */
const MOST_LINES = 6;
/** The room around the states, in which more can be drawn. */
const MARGIN = { x: 70, y: 66 };

/** A state that was never placed stands to the right of one that leads to it, or else in the next free row. */
export function placesOf({ states, arcs, isStacked }: DrawnMachine): Point[] {
  const leaving = bucketed(states.length, arcs, ({ from }) => from);
  const widest = arcs.reduce((most, { label }) => Math.max(most, textWidth(clipped(label, 26), LABEL_SIZE)), 0);
  const loops = leaving.map((own) => own.filter(({ from, to }) => from === to).length);
  const column = isStacked ? Math.max(COLUMN, widest + 4 * RADIUS) : COLUMN;
  const row = ROW + (isStacked ? LINE * Math.min(Math.max(...loops), MOST_LINES) : 0);
  const places = states.map(({ place }) => place);
  const isFree = ({ x, y }: Point) =>
    places.every((other) => !other || Math.hypot(other.x - x, other.y - y) >= 3 * RADIUS);
  const freeFrom = (x: number, top: number, other = x): Point => {
    for (let y = top; ; y += row) {
      const free = [{ x, y }, ...(y > top ? [{ x: other, y }] : [])].find(isFree);
      if (free) return free;
    }
  };
  const entered = new Set(arcs.flatMap(({ from, to }) => (from === to ? [] : to)));
  const roots = [...states.keys()].sort((a, b) => Number(a > 0 && entered.has(a)) - Number(b > 0 && entered.has(b)));
  for (const root of roots) {
    const met = new Set([root]);
    places[root] ??= freeFrom(0, 0);
    for (const state of met) {
      const { x, y } = places[state] as Point;
      for (const { to } of leaving[state].filter((arc) => !places[arc.to])) {
        places[to] ??= freeFrom(x + column, y, x);
        met.add(to);
      }
    }
  }
  return places as Point[];
}

export function drawnMachine({ states, arcs }: Machine): DrawnMachine {
  return { states, arcs: arcs.map((arc) => ({ ...arc, label: labelText(arc.label) })) };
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
    return { from, to, bend, labels: own };
  });
}

/** At most `MOST_LINES`, with the first lit one among them. */
function linesOf(labels: readonly string[], isLit: (label: string) => boolean): string[] {
  if (labels.length <= MOST_LINES) return [...labels];
  const shown = MOST_LINES - 1;
  const first = Math.min(shown * Math.floor(Math.max(labels.findIndex(isLit), 0) / shown), labels.length - shown);
  return [...labels.slice(first, first + shown), `and ${labels.length - shown} more`];
}

export interface MachineMarks {
  lit?: readonly { from: number; to: number; label?: string }[];
  selected?: readonly number[];
}

export function machinePicture(machine: DrawnMachine, { lit = [], selected = [] }: MachineMarks = {}): Picture {
  const places = placesOf(machine);
  const lines: Shape[] = [];
  const labels: Shape[] = [];
  const corners: Point[] = [...places];
  for (const { from, to, bend, labels: own } of edgesOf(machine, places)) {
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
    const litHere = lit.filter((arc) => arc.from === from && arc.to === to);
    if (litHere.length > 0) lines.push({ kind: 'path', d, stroke: 'lit', lineWidth: 9, alpha: 0.5 });
    lines.push({ kind: 'path', d, stroke: 'ink', lineWidth: 1.2 }, arrowhead(back, tip, { fill: 'ink' }, 8));
    const isLit = (label: string) => machine.isStacked === true && litHere.some((arc) => arc.label === label);
    const texts = machine.isStacked ? linesOf(own, isLit) : [clipped(own.join(', '), 22)];
    const width = Math.max(...texts.map((text) => textWidth(clipped(text, 26), LABEL_SIZE)));
    const height = LINE * (texts.length - 1);
    // An arrow that runs down has its label under it, away from the row above.
    const side = bend === 0 && b.y > a.y && b.x > a.x ? -1 : 1;
    const clearance = (Math.abs(b.y - a.y) * width + Math.abs(b.x - a.x) * height) / (2 * length);
    const place = from === to ? { x: a.x, y: a.y - 57 - height / 2 } : aside(side * (1.1 * bend + 11 + clearance));
    for (const [line, text] of texts.entries()) {
      const y = place.y - height / 2 + line * LINE;
      const look = isLit(text) ? ({ fill: 'accent', isBold: true } as const) : ({ fill: 'ink' } as const);
      labels.push({ kind: 'text', x: place.x, y, text: clipped(text, 26), size: LABEL_SIZE, hasHalo: true, ...look });
    }
    const reach = { x: Math.max(width / 2 + 8 - MARGIN.x, 0), y: height / 2 + 14 - MARGIN.y };
    corners.push(
      { x: place.x - reach.x, y: place.y + Math.sign(place.y - a.y) * reach.y },
      { x: place.x + reach.x, y: a.y },
    );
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
  // A loop stands above its state, so the last row needs less room under it.
  const bottom = Math.max(
    ...corners.map((each, at) => each.y + (machine.isStacked && at < places.length ? 2 * RADIUS : MARGIN.y)),
  );
  return {
    bounds: { x: left, y: top, width: Math.max(...xs) + MARGIN.x - left, height: bottom - top },
    home: places[0],
    leastScale: 0.5,
    shapes: () => [...lines, ...labels],
  };
}

export function machineDiagram(machine: DrawnMachine): Diagram {
  const places = placesOf(machine);
  return {
    states: machine.states.map(({ name, final }, state) => ({ ...places[state], label: name, isFinal: final })),
    arcs: edgesOf(machine, places).map(({ labels, ...edge }) => ({
      ...edge,
      label: machine.isStacked ? labels.join('; ') : clipped(labels.join(', '), 22),
      bend: Math.min(edge.bend, 40),
    })),
  };
}
