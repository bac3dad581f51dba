import { paint, readPalette } from './canvas.ts';
import { toDot, toTikz, type Diagram } from './diagram.ts';
import type { Picture, Viewport } from './shapes.ts';
import { toSvg } from './svg.ts';

export interface Exportable {
  picture: Picture;
  viewport?: Viewport;
  diagram?: Diagram;
}

export const FORMATS = { SVG: 'svg', PNG: 'png', DOT: 'dot', TikZ: 'tex' } as const;
export type Format = keyof typeof FORMATS;

const PNG_DENSITY = 2;
const LARGEST_PNG_SIDE = 12_000;

export async function exported({ picture, viewport, diagram }: Exportable, format: Format): Promise<Blob> {
  if (diagram && (format === 'DOT' || format === 'TikZ'))
    return new Blob([format === 'DOT' ? toDot(diagram) : toTikz(diagram)]);
  const area = picture.exportsViewport && viewport ? viewport : { ...picture.bounds, scale: 1 };
  const [shapes, palette] = [picture.shapes(area), readPalette()];
  if (format === 'SVG') return new Blob([toSvg(shapes, area, palette)], { type: 'image/svg+xml' });

  const scale = Math.min(PNG_DENSITY * area.scale, LARGEST_PNG_SIDE / Math.max(area.width, area.height));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: area.width * scale,
    height: area.height * scale,
  });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(scale, 0, 0, scale, -scale * area.x, -scale * area.y);
  paint(context, [{ ...area, kind: 'rect', fill: 'paper' }, ...shapes], palette);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture is too large for a PNG')))),
  );
}
