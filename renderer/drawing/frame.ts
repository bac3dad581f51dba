// Sets a picture on a slide, with its legend and its caption under it.
import { textWidth, wrapped, type Colour, type Key, type Picture, type Shape, type Viewport } from './shapes.ts';

export interface Exportable {
  picture: Picture;
  /** For what is better laid out anew than cut: the same, as so many slides. */
  slides?: () => Picture[];
  /** In place of the view's own, where each step has others. */
  caption?: string;
  legend?: readonly Key[];
}

export const SLIDE = { width: 960, height: 540 };
const MARGIN = 28;
const TEXT_SIZE = 14;
const LINE = 20;
const LARGEST_SCALE = 3;
/** Two lines are kept for the caption even if it has one, so that a picture stands still from step to step. */
const LEAST_LINES = 2;

function coloursIn(shapes: readonly Shape[]): Set<Colour | undefined> {
  return new Set(
    shapes.flatMap((shape) =>
      shape.kind === 'mosaic'
        ? Array.from(new Set(shape.cells), (tint) => shape.tints[tint][0])
        : [shape.fill, shape.stroke],
    ),
  );
}

/** Without `fillsSlide`, the frame is cut down to what it holds, and the picture is never shrunk. */
export function framed(
  picture: Picture,
  words: { caption: string; legend: readonly Key[] } | undefined,
  fillsSlide: boolean,
): { area: Viewport; shapes: Shape[] } {
  const { bounds: box, isCut } = picture;
  const room = SLIDE.width - 2 * MARGIN;
  const lines = wrapped(words?.caption ?? '', Math.floor(room / textWidth(' ', TEXT_SIZE)));
  const drawn = coloursIn(picture.shapes({ ...box, scale: 1 }));
  const keys = words?.legend.filter(({ colour }) => drawn.has(colour)) ?? [];
  const below = words ? LINE * (Math.max(lines.length, LEAST_LINES) + 0.5 + (keys.length > 0 ? 1.2 : 0)) : 0;
  const fit = Math.min(room / box.width, (SLIDE.height - 2 * MARGIN - below) / box.height, LARGEST_SCALE);
  const scale = fillsSlide ? fit : Math.max(fit, 1);
  const width = (fillsSlide ? SLIDE.width : Math.max(scale * box.width, words ? room : 0) + 2 * MARGIN) / scale;
  const height = (fillsSlide ? SLIDE.height : scale * box.height + below + 2 * MARGIN) / scale;
  const area = {
    x: box.x - (width - box.width) / 2,
    y: box.y - (height - below / scale - box.height) / 2,
    width,
    height,
    scale,
  };

  const shapes = [...picture.shapes({ ...box, scale })];
  const right = box.x + box.width;
  const bottom = box.y + box.height;
  const margins = `M${area.x} ${area.y}h${width}v${height}h${-width}zM${box.x} ${box.y}V${bottom}H${right}V${box.y}z`;
  if (isCut) shapes.push({ kind: 'path', d: margins, fill: 'paper' });
  const at = (across: number, up: number) => ({
    x: area.x + (MARGIN + across) / scale,
    y: area.y + height - (MARGIN + up) / scale,
  });
  const keyWidths = keys.map(({ label }) => textWidth(label, 1) + 2.6);
  const keySize = Math.min(0.85 * TEXT_SIZE, room / keyWidths.reduce((sum, each) => sum + each, 0));
  keys.forEach(({ colour, label }, index) => {
    const { x, y } = at(keySize * keyWidths.slice(0, index).reduce((sum, each) => sum + each, 0), below - LINE);
    const size = keySize / scale;
    shapes.push(
      { kind: 'rect', x, y: y - 0.4 * size, width: 0.8 * size, height: 0.8 * size, radius: 0.2 * size, fill: colour },
      { kind: 'text', x: x + 1.2 * size, y, text: label, size, anchor: 'start', fill: 'muted' },
    );
  });
  const first = LINE * (Math.max(lines.length, LEAST_LINES) - 0.5);
  lines.forEach((text, line) =>
    shapes.push({
      kind: 'text',
      ...at(0, first - line * LINE),
      text,
      size: TEXT_SIZE / scale,
      anchor: 'start',
      fill: 'ink',
    }),
  );
  return { area, shapes };
}
