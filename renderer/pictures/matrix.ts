import type { Span } from '../../core/protocol/index.ts';
import {
  circle,
  textWidth,
  type Box,
  type Paint,
  type Point,
  type Shape,
  type Tint,
  type Viewport,
} from '../drawing/shapes.ts';

export interface Cell {
  p: number;
  q: number;
}

/** In the place of the states' bare names. */
export interface Titles {
  ofRows: readonly string[];
  ofColumns: readonly string[];
}

const HEADER_PIXELS = 10.5;
/** A smaller cell gets no lines around it. */
const LEAST_RULED_PIXELS = 7;

/** Where the cells of a matrix over states lie, and what every such matrix draws. */
export class MatrixFrame {
  readonly box: Box;

  constructor(
    private readonly names: readonly string[],
    readonly cellWidth: number,
    readonly cellHeight: number,
    left = 0,
  ) {
    this.box = { x: left, y: 0, width: names.length * cellWidth, height: names.length * cellHeight };
  }

  boxOf({ p, q }: Cell): Box {
    return {
      x: this.box.x + q * this.cellWidth,
      y: p * this.cellHeight,
      width: this.cellWidth,
      height: this.cellHeight,
    };
  }

  centreOf(cell: Cell): Point {
    const { x, y, width, height } = this.boxOf(cell);
    return { x: x + width / 2, y: y + height / 2 };
  }

  cellAt({ x, y }: Point): Cell | undefined {
    const p = Math.floor(y / this.cellHeight);
    const q = Math.floor((x - this.box.x) / this.cellWidth);
    return Math.min(p, q) >= 0 && Math.max(p, q) < this.names.length ? { p, q } : undefined;
  }

  visible({ x, y, width, height }: Box): { rows: Span; columns: Span } {
    const range = (start: number, length: number, unit: number) => ({
      from: Math.max(0, Math.floor(start / unit)),
      to: Math.min(this.names.length, Math.ceil((start + length) / unit)),
    });
    return { rows: range(y, height, this.cellHeight), columns: range(x - this.box.x, width, this.cellWidth) };
  }

  /** The tinted cells, and the lines between them. */
  body(cells: Uint8Array, tints: readonly Tint[], viewport: Viewport): Shape[] {
    const { box, cellWidth, cellHeight } = this;
    const { rows, columns } = this.visible(viewport);
    let d = '';
    if (!this.isTiny(viewport.scale)) {
      for (let p = rows.from; p < rows.to; p++) d += `M${box.x} ${p * cellHeight}h${box.width}`;
      for (let q = columns.from; q < columns.to; q++) d += `M${box.x + q * cellWidth} 0v${box.height}`;
    }
    const lineWidth = 1 / viewport.scale;
    return [
      { kind: 'mosaic', ...box, size: this.names.length, cells, tints },
      { kind: 'path', d, stroke: 'muted', lineWidth, alpha: 0.35 },
      { kind: 'rect', ...box, stroke: 'muted', lineWidth, alpha: 0.5 },
    ];
  }

  /** A frame around the cell, or a dot where it is too small for one. */
  lit(cell: Cell, viewport: Viewport): Shape {
    const { scale } = viewport;
    return this.isTiny(scale)
      ? circle(this.centreOf(cell), 2 / scale, { fill: 'lit' })
      : this.outline(cell, viewport, { stroke: 'lit', lineWidth: 2.5 });
  }

  private isTiny(scale: number): boolean {
    return this.cellHeight * scale < LEAST_RULED_PIXELS;
  }

  /** Stays in sight however small the cell is drawn. */
  outline(cell: Cell, { scale }: Viewport, { lineWidth = 2, dash, ...paint }: Paint): Shape {
    const { x, y } = this.centreOf(cell);
    const width = Math.max(this.cellWidth - 2, 5 / scale);
    const height = Math.max(this.cellHeight - 2, 5 / scale);
    const thinner = this.isTiny(scale) ? 0.7 : 1;
    return {
      kind: 'rect',
      x: x - width / 2,
      y: y - height / 2,
      width,
      height,
      radius: 2 / scale,
      lineWidth: (thinner * lineWidth) / scale,
      dash: dash && dash / scale,
      ...paint,
    };
  }

  /** The states' names, never smaller on screen than is legible, and at the viewport's edge once the matrix has passed it. */
  headers(viewport: Viewport, selected: Cell | undefined, finals: readonly number[] = [], titles?: Titles): Shape[] {
    const { names, box, cellWidth, cellHeight } = this;
    const { ofRows = names, ofColumns = names } = titles ?? {};
    const size = HEADER_PIXELS / Math.min(viewport.scale, 1);
    const width = ofRows.reduce((widest, name) => Math.max(widest, textWidth(name, size)), 0) + size;
    const left = Math.min(Math.max(box.x, viewport.x + width), box.x + box.width);
    const top = Math.max(0, viewport.y + 1.7 * size);
    // A title is left out once its middle has passed under the other header.
    const corner = { x: left + cellWidth / 2 - size / 4, y: top + cellHeight / 2 - size / 4 };
    const { rows, columns } = this.visible({ ...viewport, ...corner });
    const labels = (
      texts: readonly string[],
      range: Span,
      every: number,
      chosen: number | undefined,
      place: (state: number) => Point & { anchor?: 'end' },
    ) =>
      texts.flatMap((text, state): Shape[] => {
        const isShown = state === chosen || (state % every === 0 && Math.abs(state - (chosen ?? -every)) >= every);
        const fill = state === chosen ? 'accent' : finals.includes(state) ? 'ink' : 'muted';
        return isShown && state >= range.from && state < range.to
          ? [{ kind: 'text', ...place(state), text, size, fill, isBold: fill !== 'muted' }]
          : [];
      });
    return [
      {
        kind: 'rect',
        x: left - width,
        y: top - 1.7 * size,
        width: box.x + box.width - left + width + size / 4,
        height: 1.6 * size,
        fill: 'paper',
      },
      {
        kind: 'rect',
        x: left - width,
        y: top - size / 2,
        width: width - size / 8,
        height: box.height - top + size,
        fill: 'paper',
      },
      ...labels(
        ofColumns,
        columns,
        Math.ceil((width - (names.length > 16 ? 0 : 0.6 * size)) / cellWidth),
        selected?.q,
        (q) => ({
          x: box.x + (q + 0.5) * cellWidth,
          y: top - 0.85 * size,
        }),
      ),
      ...labels(ofRows, rows, Math.ceil((1.25 * size) / cellHeight), selected?.p, (p) => ({
        x: left - size / 2,
        y: (p + 0.5) * cellHeight,
        anchor: 'end',
      })),
    ];
  }
}

/** The cell that two state names stand for, if the automaton has them. */
export function cellNamed(names: readonly string[], pair: readonly string[] | undefined): Cell | undefined {
  const [p, q] = (pair ?? []).map((name) => names.indexOf(name));
  return p >= 0 && q >= 0 ? { p, q } : undefined;
}

export function neighbour(size: number, cell: Cell | undefined, { x, y }: Point): Cell {
  const within = (index: number) => Math.min(Math.max(index, 0), size - 1);
  return cell ? { p: within(cell.p + y), q: within(cell.q + x) } : { p: 0, q: within(1) };
}
