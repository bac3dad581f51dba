// A picture is plain data, so that the screen, SVG and PNG all show the same thing.

/** The custom properties of theme.css that pictures use. */
export const COLOURS = [
  'paper',
  'ground',
  'line',
  'ink',
  'muted',
  'accent',
  'lit',
  'insert',
  'substitute',
  'delete',
  'error',
] as const;
export type Colour = (typeof COLOURS)[number];
export type Palette = Record<Colour, string>;

export type Scheme = 'light' | 'dark';

/** One line of a legend. */
export interface Key {
  colour: Colour;
  label: string;
  /** Whether it explains the selection, which a figure may be without. */
  isSelection?: boolean;
}

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** What is on show, in the picture's own units, and how many pixels one of those takes. */
export interface Viewport extends Box {
  scale: number;
}

export interface Paint {
  fill?: Colour;
  stroke?: Colour;
  lineWidth?: number;
  dash?: number;
  alpha?: number;
}

export interface Text extends Point, Paint {
  kind: 'text';
  text: string;
  size: number;
  /** The text is centred, unless this says otherwise. */
  anchor?: 'start' | 'end';
  isBold?: boolean;
  /** Clears the lines behind it. */
  hasHalo?: boolean;
}

/** A square matrix with a tint for each cell, by its index in `tints`. Tint 0 is clear. */
export interface Mosaic extends Box {
  kind: 'mosaic';
  size: number;
  cells: Uint8Array;
  tints: readonly Tint[];
}

export type Tint = readonly [colour: Colour, alpha: number];

export type Shape = Text | Mosaic | (Paint & ({ kind: 'path'; d: string } | (Box & { kind: 'rect'; radius?: number })));

export interface Picture {
  bounds: Box;
  /** May leave out what the viewport does not show, or is too small to read in it. */
  shapes(viewport: Viewport): Shape[];
  /** A point that the camera keeps in view. */
  focus?: Point;
  /** Where the picture opens if it has no focus and would be smaller than `leastScale` when shown whole. */
  home?: Point;
  /** The smallest at which it can be read. */
  leastScale?: number;
  /** Set for a part of a larger picture, whose shapes run past its bounds. */
  isCut?: boolean;
}

export const FONT = "'JetBrains Mono Variable', 'JetBrains Mono', ui-monospace, monospace";

/** All text is monospaced, so layout needs no browser. */
export function textWidth(text: string, size: number): number {
  return 0.6 * size * [...text].length;
}

export function clipped(text: string, length: number): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('');
}

/** Lines of at most so many characters, unless one word is longer. */
export function wrapped(text: string, columns: number): string[] {
  return Array.from(text.matchAll(new RegExp(`\\S(?:.{0,${columns - 1}}(?=\\s|$)|\\S*)`, 'gu')), ([line]) => line);
}

export function around({ x, y }: Point, width: number, height = width): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

export function circle(centre: Point, radius: number, paint: Paint): Shape {
  return { kind: 'rect', ...around(centre, 2 * radius), radius, ...paint };
}

export function contains({ x, y, width, height }: Box, point: Point, margin = 0): boolean {
  return (
    point.x >= x - margin && point.x <= x + width + margin && point.y >= y - margin && point.y <= y + height + margin
  );
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** The point `distance` along the way from one point to another. */
export function towards(from: Point, to: Point, distance: number): Point {
  const share = distance / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

export function arrowhead(from: Point, tip: Point, paint: Paint, length = 7): Shape {
  const base = towards(tip, from, length);
  const dx = 0.42 * (tip.y - base.y);
  const dy = 0.42 * (base.x - tip.x);
  return {
    kind: 'path',
    d: `M${tip.x} ${tip.y}L${base.x + dx} ${base.y + dy}L${base.x - dx} ${base.y - dy}z`,
    ...paint,
  };
}

/** A state as automata are drawn, with a second ring if it is final. */
export function stateShapes(centre: Point, radius: number, label: string, isFinal: boolean, paint: Paint): Shape[] {
  const size = Math.min(12, (1.55 * radius) / textWidth(label, 1));
  return [
    circle(centre, radius, { fill: 'paper' }),
    circle(centre, radius, paint),
    ...(isFinal ? [circle(centre, radius + 3, { ...paint, fill: undefined, lineWidth: 1 })] : []),
    { kind: 'text', ...centre, text: label, size, fill: 'ink', alpha: paint.alpha },
  ];
}
