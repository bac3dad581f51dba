import { escaped } from '../base/markup.ts';
import { FONT, type Mosaic, type Palette, type Shape, type Viewport } from './shapes.ts';

function element(name: string, attributes: Record<string, string | number | undefined>, content = ''): string {
  const written = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return [];
    return ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escaped(value)}"`;
  });
  return `<${name}${written.join('')}>${content}</${name}>`;
}

export function toSvg(shapes: readonly Shape[], { x, y, width, height, scale }: Viewport, palette: Palette): string {
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: [x, y, width, height].map((value) => value.toFixed(1)).join(' '),
    width: width * scale,
    height: height * scale,
    'font-family': FONT,
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
    style: 'font-variant-ligatures: none; white-space: pre',
  };
  const background = element('rect', { x, y, width, height, fill: palette.paper });
  return `${element('svg', root, ['', background, ...shapes.map((shape) => elementOf(shape, palette)), ''].join('\n'))}\n`;
}

function elementOf(shape: Shape, palette: Palette): string {
  if (shape.kind === 'mosaic') return mosaicOf(shape, palette);
  if (shape.link) return element('a', { href: shape.link }, elementOf({ ...shape, link: undefined }, palette));
  const { fill, stroke, lineWidth, dash, alpha } = shape;
  const paint = {
    fill: fill ? palette[fill] : 'none',
    stroke: stroke && palette[stroke],
    'stroke-width': lineWidth,
    'stroke-dasharray': dash,
    opacity: alpha,
  };
  if (shape.kind === 'path') return element('path', { d: shape.d.replace(/(\.\d\d)\d+/g, '$1'), ...paint });
  const { x, y } = shape;
  if (shape.kind === 'rect')
    return element('rect', { x, y, width: shape.width, height: shape.height, rx: shape.radius, ...paint });
  const halo = shape.hasHalo ? { stroke: palette.paper, 'stroke-width': 5, 'paint-order': 'stroke' } : {};
  const font = {
    'font-size': shape.size,
    'font-weight': shape.isBold ? 700 : undefined,
    'text-anchor': shape.anchor ?? 'middle',
  };
  return element('text', { x, y, dy: '0.35em', ...font, ...paint, ...halo }, escaped(shape.text));
}

/** One path for each tint, with a rectangle for each run of cells in a row. */
function mosaicOf({ x, y, width, height, size, cells, tints }: Mosaic, palette: Palette): string {
  const runs = tints.map(() => '');
  for (let start = 0, end; start < cells.length; start = end) {
    for (end = start + 1; end % size > 0 && cells[end] === cells[start];) end++;
    runs[cells[start]] += `M${start % size} ${Math.floor(start / size)}h${end - start}v1h${start - end}z`;
  }
  const paths = tints.map(([colour, opacity], tint) =>
    opacity > 0 && runs[tint] ? element('path', { d: runs[tint], fill: palette[colour], opacity }) : '',
  );
  return element('g', { transform: `translate(${x} ${y}) scale(${width / size} ${height / size})` }, paths.join(''));
}
