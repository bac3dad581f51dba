import type { EditKind } from '../../core/protocol/index.ts';
import type { Point } from '../../core/drawing/shapes.ts';

const CORNERS: Record<EditKind, number[][]> = {
  insert: [
    [0, -4.2],
    [4.8, 4.2],
    [-4.8, 4.2],
  ],
  substitute: [
    [0, -5],
    [5, 0],
    [0, 5],
    [-5, 0],
  ],
  delete: [
    [-4.5, -3],
    [-3, -4.5],
    [0, -1.5],
    [3, -4.5],
    [4.5, -3],
    [1.5, 0],
    [4.5, 3],
    [3, 4.5],
    [0, 1.5],
    [-3, 4.5],
    [-4.5, 3],
    [-1.5, 0],
  ],
};

/** Each kind of edit has its own shape, ten units across, so that colour is never the only cue. */
export function editOutline(kind: EditKind, { x, y }: Point, scale = 1): string {
  return `M${CORNERS[kind].map(([dx, dy]) => `${x + scale * dx} ${y + scale * dy}`).join('L')}z`;
}
