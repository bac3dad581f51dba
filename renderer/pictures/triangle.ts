// The chart of a plain parse as the CYK triangle: a row for each length, above the tokens.
import { isPresent, type ChartView, type FrameView } from '../../core/protocol/index.ts';
import {
  clipped,
  contains,
  textWidth,
  type Box,
  type Picture,
  type Point,
  type Shape,
} from '../../core/drawing/shapes.ts';
import type { Cell } from './matrix.ts';

const TEXT_SIZE = 13;
const LINE = 16;
const LEAST_WIDTH = 56;
const MOST_NAMES = 12;

export interface TriangleMarks {
  /** The rows up to this length are filled. */
  length: number;
  selected?: Cell;
  midpoint?: number;
  lit: readonly Cell[];
}

export class Triangle {
  private readonly cells: (Cell & { lines: string[] })[] = [];
  private readonly width: number;
  private readonly height: number;

  constructor(
    { states, nonterminals }: ChartView,
    frame: FrameView,
    private readonly tokens: readonly string[],
  ) {
    for (let p = 0; p < tokens.length; p++) {
      for (let q = p + 1; q <= tokens.length; q++) {
        const marks = frame.cells[p * states.length + q] ?? '';
        const names = nonterminals
          .filter((_, symbol) => symbol < marks.length && isPresent(marks[symbol]))
          .map((name) => clipped(name, 12));
        const shown =
          names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES - 1), `+${names.length - MOST_NAMES + 1}`] : names;
        this.cells.push({ p, q, lines: shown.join(', ').match(/\S.{0,17}(?:,|$)|\S+/g) ?? [] });
      }
    }
    const texts = [...this.cells.flatMap(({ lines }) => lines), ...tokens.map((token) => clipped(token, 12))];
    this.width = texts.reduce((widest, text) => Math.max(widest, textWidth(text, TEXT_SIZE) + 14), LEAST_WIDTH);
    this.height = this.cells.reduce((most, { lines }) => Math.max(most, lines.length), 1) * LINE + 16;
  }

  private boxOf({ p, q }: Cell): Box {
    return { x: p * this.width, y: -(q - p) * this.height, width: this.width, height: this.height };
  }

  cellAt(point: Point): Cell | undefined {
    const found = this.cells.find((cell) => contains(this.boxOf(cell), point));
    return found && { p: found.p, q: found.q };
  }

  beside(cell: Cell | undefined, { x, y }: Point): Cell {
    const next = cell ? { p: cell.p + x, q: cell.q + x - y } : { p: 0, q: 1 };
    return this.cells.some(({ p, q }) => p === next.p && q === next.q) ? next : (cell ?? next);
  }

  picture({ length, selected, midpoint, lit }: TriangleMarks): Picture {
    const { width, height, tokens } = this;
    const shapes: Shape[] = [];
    const outline = (cell: Cell, paint: object): Shape => {
      const { x, y } = this.boxOf(cell);
      return {
        kind: 'rect',
        x: x + 2,
        y: y + 2,
        width: width - 4,
        height: height - 4,
        radius: 3,
        lineWidth: 2,
        ...paint,
      };
    };
    for (const { p, q, lines } of this.cells) {
      const box = this.boxOf({ p, q });
      const isNew = q - p === length;
      shapes.push({ kind: 'rect', ...box, stroke: 'muted', alpha: 0.6 });
      if (q - p > length) continue;
      if (isNew) shapes.push({ kind: 'rect', ...box, fill: 'accent', alpha: 0.08 });
      if (lit.some((cell) => cell.p === p && cell.q === q)) shapes.push(outline({ p, q }, { stroke: 'lit' }));
      const fill = lines.length === 0 ? 'muted' : isNew ? 'accent' : 'ink';
      (lines.length > 0 ? lines : ['∅']).forEach((text, line, all) =>
        shapes.push({
          kind: 'text',
          x: box.x + width / 2,
          y: box.y + height / 2 + (line - (all.length - 1) / 2) * LINE,
          text,
          size: TEXT_SIZE,
          fill,
        }),
      );
    }
    tokens.forEach((token, at) =>
      shapes.push(
        {
          kind: 'text',
          x: (at + 0.5) * width,
          y: 16,
          text: clipped(token, 12),
          size: TEXT_SIZE + 1,
          fill: 'ink',
          isBold: true,
        },
        { kind: 'text', x: -8, y: -(at + 0.5) * height, text: `${at + 1}`, size: 11, fill: 'muted', anchor: 'end' },
      ),
    );
    if (selected) shapes.push(outline(selected, { stroke: 'accent', lineWidth: 3 }));
    if (selected && midpoint !== undefined)
      for (const half of [
        { ...selected, q: midpoint },
        { ...selected, p: midpoint },
      ])
        shapes.push(outline(half, { stroke: 'accent', dash: 4 }));
    const top = -tokens.length * height;
    const focus = selected && this.boxOf(selected);
    return {
      bounds: { x: -30, y: top - 6, width: tokens.length * width + 38, height: 38 - top },
      focus: focus && { x: focus.x + width / 2, y: focus.y + height / 2 },
      home: { x: 0, y: top },
      leastScale: 0.55,
      shapes: () => shapes,
    };
  }
}
