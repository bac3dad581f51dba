import {
  isFresh,
  isPresent,
  isUnused,
  MARK,
  valueIn,
  type ChartView,
  type Entry,
  type FrameRequest,
  type FrameView,
} from '../../core/protocol/index.ts';
import {
  clipped,
  textWidth,
  type Box,
  type Paint,
  type Picture,
  type Shape,
  type Tint,
  type Viewport,
} from '../drawing/shapes.ts';
import { MatrixFrame, type Cell, type Titles } from './matrix.ts';

export type ChartMode = 'sets' | 'bits' | 'one';

export interface ChartMarks {
  mode: ChartMode;
  /** The nonterminal of mode `one`. */
  only: number;
  selected?: Cell;
  /** The midpoint of the reason that is shown for the selected cell. */
  midpoint?: number;
  /** The selected sentence's entries so far. */
  lit: readonly Entry[];
  /** The cell that it opens on. */
  home?: Cell;
}

const CELL_WIDTH = 122;
const CELL_HEIGHT = 38;
const TEXT_SIZE = 13;
/** A cell's content is fetched and drawn from this zoom on. */
const LEAST_DETAIL_SCALE = 0.5;
const LEGIBLE_SCALE = 0.75;
const LONGEST_TOKEN = 8;
const MOST_BITS = 30_000;

const SHADES = 6;
const ramp = (colour: Tint[0], least: number, most: number) =>
  Array.from({ length: SHADES }, (_, shade): Tint => [colour, least + ((most - least) * shade) / (SHADES - 1)]);
/** Clear, then a ramp each for old entries, new ones, unused ones and cells that are ruled out. */
const tintsFor = (strength: number): Tint[] => [
  ['paper', 0],
  ...ramp('ink', 0.3 * strength, 0.6 * strength),
  ...ramp('accent', 0.45 * strength, strength),
  ...ramp('ink', 0.04 * strength, 0.1 * strength),
  ...ramp('error', 0.06 * strength, 0.4 * strength),
];
const BOLD_TINTS = tintsFor(1);
const PALE_TINTS = tintsFor(0.2);

/** It is always drawn with what its cells hold. */
const isSmall = ({ states }: ChartView) => states.length <= 12;

export const chartFrame = ({ states }: ChartView) => new MatrixFrame(states, CELL_WIDTH, CELL_HEIGHT);

/** The cells whose content can be read in a viewport, rounded out so that a small pan needs no more. */
export function detailWindow(chart: ChartView, viewport: Viewport): FrameRequest['window'] {
  if (viewport.scale < LEAST_DETAIL_SCALE && !isSmall(chart)) return undefined;
  const { rows, columns } = chartFrame(chart).visible(viewport);
  const rounded = ({ from, to }: typeof rows) => ({ from: from - (from % 4), to: to + 3 - ((to + 3) % 4) });
  return { rows: rounded(rows), columns: rounded(columns) };
}

function tintsOf({ present, fresh, unused, ruledOut }: FrameView, size: number, nonterminals: number): Uint8Array {
  const shades = Array.from(
    { length: nonterminals + 1 },
    (_, count) => 1 + Math.round((SHADES - 1) * Math.sqrt(count / nonterminals)),
  );
  const shade = (count: number) => shades[Math.min(count, nonterminals)];
  const tints = new Uint8Array(size * size);
  for (let p = 0; p < size; p++) {
    for (let cell = p * size; cell < (p + 1) * size; cell++) {
      const count = valueIn(present, cell);
      if (count === 0) tints[cell] = valueIn(ruledOut, cell) > 0 ? 3 * SHADES + shade(valueIn(ruledOut, cell)) : 0;
      else if (valueIn(unused, cell) === count) tints[cell] = 2 * SHADES + shade(count);
      else tints[cell] = valueIn(fresh, cell) > 0 ? SHADES + shade(valueIn(fresh, cell)) : shade(count);
    }
  }
  return tints;
}

function paintOf(mark: string): Paint & { isBold?: boolean } {
  if (mark === MARK.ruledOut) return { fill: 'error', alpha: 0.75 };
  return { fill: isFresh(mark) ? 'accent' : 'ink', isBold: isFresh(mark), alpha: isUnused(mark) ? 0.3 : 1 };
}

const importance = (mark: string) =>
  mark === MARK.ruledOut ? 0 : 1 + 2 * Number(!isUnused(mark)) + Number(isFresh(mark));

/** Names on two lines, new and useful ones first. Those that are ruled out are struck through. */
function setShapes(box: Box, marks: string, names: readonly string[]): Shape[] {
  const members = [...marks].flatMap((mark, symbol) =>
    mark === MARK.absent ? [] : [{ mark, text: clipped(names[symbol], 11) }],
  );
  members.sort((a, b) => importance(b.mark) - importance(a.mark));
  const lines: (typeof members)[] = [[]];
  const widthOf = (line: typeof members) => textWidth(line.map(({ text }) => text).join(' '), TEXT_SIZE);
  for (const [index, member] of members.entries()) {
    const line = lines[lines.length - 1];
    if (widthOf([...line, member]) <= box.width - 10) line.push(member);
    else if (lines.length === 1) lines.push([member]);
    else {
      const more = { mark: MARK.unusedOld as string, text: '' };
      for (
        let left = members.length - index;
        widthOf([...line, Object.assign(more, { text: `+${left}` })]) > box.width - 10;
        left++
      )
        line.pop();
      line.push(more);
      break;
    }
  }
  return lines.flatMap((line, row) => {
    const y = box.y + box.height / 2 + (row - (lines.length - 1) / 2) * 1.2 * TEXT_SIZE;
    return line.flatMap(({ mark, text }, index): Shape[] => {
      const x =
        box.x +
        (box.width - widthOf(line)) / 2 +
        (index > 0 ? widthOf(line.slice(0, index)) + textWidth(' ', TEXT_SIZE) : 0);
      const name: Shape = {
        kind: 'text',
        x,
        y,
        text,
        size: TEXT_SIZE,
        anchor: 'start',
        ...paintOf(mark),
        ...(/^\+\d/.test(text) && { alpha: 0.6 }),
      };
      return mark === MARK.ruledOut
        ? [name, { kind: 'path', d: `M${x} ${y}h${textWidth(text, TEXT_SIZE)}`, stroke: 'error' }]
        : [name];
    });
  });
}

/** A square for each nonterminal, in as few rows as fit. One path holds all the squares of one mark. */
function bitShapes(box: Box, marks: string): Shape[] {
  const rows = Math.max(1, Math.round(Math.sqrt((marks.length * box.height) / box.width) - 0.2));
  const columns = Math.ceil(marks.length / rows);
  const pitch = Math.min((box.width - 10) / columns, (box.height - 6) / rows, 18);
  const left = box.x + (box.width - columns * pitch) / 2;
  const top = box.y + (box.height - rows * pitch) / 2;
  const side = 0.8 * pitch;
  const paths = new Map<string, string>();
  [...marks].forEach((mark, symbol) => {
    if (mark === MARK.absent && rows > 2) return;
    const x = left + ((symbol % columns) + 0.1) * pitch;
    const y = top + (Math.floor(symbol / columns) + 0.1) * pitch;
    const d =
      mark === MARK.ruledOut
        ? `M${x} ${y}l${side} ${side}m0 ${-side}l${-side} ${side}`
        : `M${x} ${y}h${side}v${side}h${-side}z`;
    paths.set(mark, (paths.get(mark) ?? '') + d);
  });
  return [...paths].map(([mark, d]) => {
    if (isPresent(mark)) return { kind: 'path', d, ...paintOf(mark) };
    return { kind: 'path', d, stroke: mark === MARK.absent ? 'muted' : 'error', lineWidth: pitch / 14, alpha: 0.7 };
  });
}

/** A path from a row's state reads the token after it first, and one to a column's state the token before it last. */
function titlesOf({ states, tokens }: ChartView): Titles | undefined {
  if (!tokens) return undefined;
  const [before, after] = [0, 1].map((side) => tokens.map((pair) => clipped(pair[side], LONGEST_TOKEN)));
  const widest = Math.max(...after.map(({ length }) => length));
  return {
    ofRows: states.map((state, at) => `${state} ${after[at].padEnd(widest)}`),
    ofColumns: states.map((state, at) => `${before[at]} ${state}`.trim()),
  };
}

export function chartPicture(
  chart: ChartView,
  frame: FrameView,
  { mode, only, selected, midpoint, lit, home }: ChartMarks,
): Picture {
  const { nonterminals, states, finals } = chart;
  const matrix = chartFrame(chart);
  const tints = tintsOf(frame, states.length, mode === 'one' ? 1 : nonterminals.length);
  const { width, height } = matrix.box;
  const margin = Math.max(0.07 * height, 24);
  const titles = titlesOf(chart);
  const left = Math.max(2.2 * margin, textWidth(titles?.ofRows.at(-1) ?? '', 14) + 16);

  function contents(viewport: Viewport): Shape[] {
    const { rows, columns } = matrix.visible(viewport);
    const cells = Object.entries(frame.cells)
      .map(([cell, marks]) => ({ p: Math.floor(Number(cell) / states.length), q: Number(cell) % states.length, marks }))
      .filter(({ p, q }) => p >= rows.from && p < rows.to && q >= columns.from && q < columns.to);
    if (
      (viewport.scale < LEAST_DETAIL_SCALE && !isSmall(chart)) ||
      (mode === 'bits' && cells.length * nonterminals.length > MOST_BITS)
    )
      return [];
    return cells.flatMap(({ marks, ...cell }) => {
      if (mode === 'bits') return bitShapes(matrix.boxOf(cell), marks);
      return mode === 'one'
        ? setShapes(matrix.boxOf(cell), marks[only], [nonterminals[only]])
        : setShapes(matrix.boxOf(cell), marks, nonterminals);
    });
  }

  function explanation(viewport: Viewport): Shape[] {
    if (!selected) return [];
    const { p, q } = selected;
    const ring = matrix.outline(selected, viewport, { stroke: 'accent', lineWidth: 3 });
    if (midpoint === undefined) return [ring];
    const inRow = { p, q: midpoint };
    const inColumn = { p: midpoint, q };
    const start = matrix.boxOf({ p, q: p });
    const end = matrix.boxOf({ p: q, q });
    return [
      { kind: 'rect', ...start, width: end.x - start.x, fill: 'accent', alpha: 0.09 },
      { kind: 'rect', ...end, y: start.y + CELL_HEIGHT, height: end.y - start.y, fill: 'accent', alpha: 0.09 },
      ...[inRow, inColumn].map((cell) => matrix.outline(cell, viewport, { stroke: 'accent', dash: 4 })),
      ring,
    ];
  }

  return {
    bounds: { x: -left, y: -margin, width: left + width + 0.6 * margin, height: height + 1.2 * margin },
    focus: selected && matrix.centreOf(selected),
    home: matrix.centreOf(home ?? { p: 0, q: 0 }),
    leastScale: LEGIBLE_SCALE,
    shapes(viewport) {
      const detail = contents(viewport);
      return [
        ...matrix.body(tints, detail.length > 0 ? PALE_TINTS : BOLD_TINTS, viewport),
        ...lit.filter(({ symbol }) => mode !== 'one' || symbol === only).map((entry) => matrix.lit(entry, viewport)),
        ...explanation(viewport),
        ...detail,
        ...matrix.headers(viewport, selected, finals, viewport.scale >= LEAST_DETAIL_SCALE ? titles : undefined),
      ];
    },
  };
}
