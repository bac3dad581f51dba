import { contains, type Box, type Picture } from '../drawing/shapes.ts';

/** Screen position = `scale` × picture position + (x, y). */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

const LARGEST_OPENING_SCALE = 1.5;
const PADDING = 6;

/** Shows the whole picture, or if that would be smaller than `leastScale`, as much around its focus as fits. */
export function opening(
  { bounds, home, focus = home, leastScale = 0 }: Omit<Picture, 'shapes'>,
  width: number,
  height: number,
): Camera {
  const [across, down] = [(width - 2 * PADDING) / bounds.width, (height - 2 * PADDING) / bounds.height];
  const whole = Math.max(Math.min(across, down, LARGEST_OPENING_SCALE), 1e-4);
  const scale = whole >= leastScale ? whole : Math.max(leastScale, Math.min(down, 1));
  const offset = (start: number, length: number, room: number, wanted = start) => {
    if (scale * length <= room) return room / 2 - scale * (start + length / 2);
    return Math.min(
      Math.max(room / 2 - scale * wanted, room - PADDING - scale * (start + length)),
      PADDING - scale * start,
    );
  };
  return {
    scale,
    x: offset(bounds.x, bounds.width, width, focus?.x),
    y: offset(bounds.y, bounds.height, height, focus?.y),
  };
}

export function sight({ x, y, scale }: Camera, width: number, height: number): Box {
  return { x: -x / scale, y: -y / scale, width: width / scale, height: height / scale };
}

/** The least pan that brings the focus well into sight. */
export function following(camera: Camera, { focus }: Pick<Picture, 'focus'>, width: number, height: number): Camera {
  if (!focus || contains(sight(camera, width, height), focus, -8 / camera.scale)) return camera;
  const inside = (offset: number, wanted: number, room: number) =>
    Math.min(Math.max(offset, 0.25 * room - camera.scale * wanted), 0.75 * room - camera.scale * wanted);
  const [x, y] = [camera.x + camera.scale * focus.x, camera.y + camera.scale * focus.y];
  return {
    ...camera,
    x: x > 8 && x < width - 8 ? camera.x : inside(camera.x, focus.x, width),
    y: y > 8 && y < height - 8 ? camera.y : inside(camera.y, focus.y, height),
  };
}
