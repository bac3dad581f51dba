import { COLOURS, FONT, type Mosaic, type Palette, type Scheme, type Shape } from '../../core/drawing/shapes.ts';

/** A theme's colours, as `rgb(…)`. By default it is the window's own. */
export function readPalette(scheme?: Scheme): Palette {
  const root = document.documentElement;
  const own = root.className;
  root.className = scheme ?? own;
  const probes = COLOURS.map((colour) =>
    document.body.appendChild(Object.assign(document.createElement('i'), { hidden: true, title: colour })),
  );
  for (const probe of probes) probe.style.color = `var(--${probe.title})`;
  const palette = Object.fromEntries(probes.map((probe) => [probe.title, getComputedStyle(probe).color])) as Palette;
  for (const probe of probes) probe.remove();
  root.className = own;
  return palette;
}

export function paint(context: CanvasRenderingContext2D, shapes: readonly Shape[], palette: Palette): void {
  context.textBaseline = 'middle';
  context.lineJoin = context.lineCap = 'round';
  context.imageSmoothingEnabled = false;
  let font = '';
  for (const shape of shapes) {
    if (shape.kind === 'mosaic') {
      context.globalAlpha = 1;
      // Smoothing keeps a lone cell in sight when several share a pixel.
      context.imageSmoothingEnabled = context.getTransform().d * shape.height < shape.size;
      context.drawImage(bitmapOf(shape, palette), shape.x, shape.y, shape.width, shape.height);
      continue;
    }
    const { fill, stroke, lineWidth = 1, dash, alpha = 1 } = shape;
    context.setLineDash(dash ? [dash, dash] : []);
    if (fill) context.fillStyle = palette[fill];
    if (shape.kind === 'text') {
      const wanted = `${shape.isBold ? 700 : 400} ${shape.size}px ${FONT}`;
      if (wanted !== font) context.font = font = wanted;
      context.textAlign = shape.anchor ?? 'center';
      if (shape.hasHalo)
        Object.assign(context, { globalAlpha: 1, strokeStyle: palette.paper, lineWidth: 5 }).strokeText(
          shape.text,
          shape.x,
          shape.y,
        );
      context.globalAlpha = alpha;
      context.fillText(shape.text, shape.x, shape.y);
      continue;
    }
    const path = new Path2D(shape.kind === 'path' ? shape.d : undefined);
    if (shape.kind === 'rect') path.roundRect(shape.x, shape.y, shape.width, shape.height, shape.radius ?? 0);
    context.globalAlpha = alpha;
    if (fill) context.fill(path);
    if (stroke) Object.assign(context, { strokeStyle: palette[stroke], lineWidth }).stroke(path);
  }
}

const bitmaps = new WeakMap<Uint8Array, { palette: Palette; tints: Mosaic['tints']; bitmap: OffscreenCanvas }>();

function bitmapOf({ cells, size, tints }: Mosaic, palette: Palette): OffscreenCanvas {
  const known = bitmaps.get(cells);
  if (known?.palette === palette && known.tints === tints) return known.bitmap;
  const channels = tints.flatMap(([colour, alpha]) => [
    ...(palette[colour].match(/[\d.]+/g) ?? []).slice(0, 3).map(Number),
    255 * alpha,
  ]);
  const colours = new Uint32Array(Uint8ClampedArray.from(channels).buffer);
  const image = new ImageData(size, size);
  const pixels = new Uint32Array(image.data.buffer);
  for (let cell = 0; cell < cells.length; cell++) pixels[cell] = colours[cells[cell]];
  const bitmap = new OffscreenCanvas(size, size);
  bitmap.getContext('2d')?.putImageData(image, 0, 0);
  bitmaps.set(cells, { palette, tints, bitmap });
  return bitmap;
}
