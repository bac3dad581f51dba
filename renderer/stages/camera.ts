import type { Box, Picture } from '../../core/drawing/shapes.ts';

/** Screen position = `scale` × picture position + (x, y). */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

/** A picture opens larger in a higher pane: at its own size in one of this many pixels. */
const USUAL_HEIGHT = 170;
const PADDING = 6;
const CLEARANCE = 44;

/** Shows the whole picture, or if that would be smaller than `leastScale`, as much around its focus as fits. */
export function opening(
  { bounds, home, focus = home, leastScale = 0 }: Omit<Picture, 'shapes'>,
  width: number,
  height: number,
): Camera {
  const across = (width - 2 * PADDING) / bounds.width;
  const down = (height - 2 * PADDING) / bounds.height;
  const whole = Math.max(Math.min(across, down, Math.max(height / USUAL_HEIGHT, 1.2)), 1e-4);
  const scale =
    whole >= leastScale ? whole : Math.max(leastScale, Math.min(down, Math.max(height / (2 * USUAL_HEIGHT), 1)));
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

/** The least pan that keeps the focus clear of the edges, where a matrix has its headers. */
export function following(camera: Camera, { focus }: Pick<Picture, 'focus'>, width: number, height: number): Camera {
  if (!focus) return camera;
  const clear = (offset: number, wanted: number, room: number) => {
    const onScreen = offset + camera.scale * wanted;
    const margin = Math.min(room / 2, CLEARANCE * Math.max(camera.scale, 0.2));
    return offset + Math.min(Math.max(onScreen, margin), room - margin / 2) - onScreen;
  };
  return { ...camera, x: clear(camera.x, focus.x, width), y: clear(camera.y, focus.y, height) };
}
