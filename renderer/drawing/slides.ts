// A picture that could not be read on one slide is cut into several.
import type { Picture } from './shapes.ts';

/** What a slide has left for a picture, in its own pixels. A slide is saved at twice that size. */
export const ROOM = { width: 900, height: 410 };
/** Neighbours share this much, so that each label is whole on one of them. */
const OVERLAP = { width: 150, height: 60 };
/** Nobody would piece more together. */
const MOST_TILES = 24;
/** To stay on one slide, a picture may be this much smaller than is comfortable. */
const LENIENCY = 0.8;

export interface Slide {
  picture: Picture;
  /** Which part of the whole it is, in words. */
  place?: string;
}

export function tiled(picture: Picture): Slide[] {
  const { bounds, leastScale = 0 } = picture;
  if (Math.min(ROOM.width / bounds.width, ROOM.height / bounds.height) >= LENIENCY * leastScale) return [{ picture }];
  const cutsAlong = (side: 'width' | 'height') => {
    const length = Math.min(ROOM[side] / leastScale, bounds[side]);
    const count = Math.max(Math.ceil((bounds[side] - OVERLAP[side]) / (length - OVERLAP[side]) - 1e-9) || 1, 1);
    const stride = count > 1 ? (bounds[side] - length) / (count - 1) : 0;
    return Array.from({ length: count }, (_, at) => ({ start: at * stride, length }));
  };
  const columns = cutsAlong('width');
  const rows = cutsAlong('height');
  if (columns.length * rows.length > MOST_TILES)
    return [{ picture, place: 'The whole is too large to read here, and an SVG has it at full size' }];
  return rows.flatMap((row, down) =>
    columns.map((column, across) => {
      const box = { x: bounds.x + column.start, y: bounds.y + row.start, width: column.length, height: row.length };
      const isGrid = rows.length > 1 && columns.length > 1;
      return {
        picture: { ...picture, bounds: box, isCut: true },
        place: isGrid ? `It is row ${down + 1}, column ${across + 1}` : undefined,
      };
    }),
  );
}
