import { valueIn, type PackedGrid } from '../../core/protocol/index.ts';
import type { Picture, Point, Shape, Tint } from '../drawing/shapes.ts';
import { MatrixFrame, type Cell } from './matrix.ts';

const CELL = 28;
const TINTS: Tint[] = [
  ['paper', 0],
  ['ink', 0.55],
  ['accent', 0.85],
];

export type Side = 'adjacency' | 'reachability';

function framesOf(names: readonly string[]): Record<Side, MatrixFrame> {
  return {
    adjacency: new MatrixFrame(names, CELL, CELL),
    reachability: new MatrixFrame(names, CELL, CELL, Math.max(1.25 * names.length * CELL + CELL, 170)),
  };
}

export function closureCellAt(names: readonly string[], point: Point): { side: Side; cell: Cell } | undefined {
  const found = Object.entries(framesOf(names)).map(([side, frame]) => ({
    side: side as Side,
    cell: frame.cellAt(point),
  }));
  return found.find((place): place is { side: Side; cell: Cell } => place.cell !== undefined);
}

/** Adjacency, and beside it reachability after `step` squarings, with the newest pairs standing out. */
export function closurePicture(
  names: readonly string[],
  joinedAt: PackedGrid,
  step: number,
  selected?: { side: Side; cell: Cell },
): Picture {
  const frames = framesOf(names);
  const tinted = (last: number) => {
    const cells = new Uint8Array(names.length ** 2);
    for (let cell = 0; cell < cells.length; cell++) {
      const joined = valueIn(joinedAt, cell) - 1;
      if (joined >= 0 && joined <= last) cells[cell] = joined === last && last > 0 ? 2 : 1;
    }
    return cells;
  };
  const matrices = [
    { side: 'adjacency', title: 'Adjacency', cells: tinted(0) },
    { side: 'reachability', title: `Reachability in ≤ ${2 ** step} arc${step > 0 ? 's' : ''}`, cells: tinted(step) },
  ] as const;
  const { x, width, height } = frames.reachability.box;
  const margin = Math.max(0.19 * height, 44);
  return {
    bounds: {
      x: -margin,
      y: -0.6 * margin,
      width: x + Math.max(width, width / 2 + 80) + 1.4 * margin,
      height: height + 1.2 * margin,
    },
    focus: selected && frames[selected.side].centreOf(selected.cell),
    shapes: (viewport) =>
      matrices.flatMap(({ side, title, cells }): Shape[] => {
        const frame = frames[side];
        const cell = selected?.side === side ? selected.cell : undefined;
        const size = 12 / Math.min(viewport.scale, 1);
        return [
          ...frame.body(cells, TINTS, viewport),
          ...(cell ? [frame.outline(cell, viewport, { stroke: 'lit', lineWidth: 3 })] : []),
          ...(frame.box.x + width > viewport.x ? frame.headers(viewport, cell) : []),
          { kind: 'text', x: frame.box.x + width / 2, y: height + 1.1 * size, text: title, size, fill: 'ink' },
        ];
      }),
  };
}
