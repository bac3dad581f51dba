import { zipSync } from 'fflate';
import type { GridFormat } from '../../core/protocol/index.ts';
import { paint, readPalette } from './canvas.ts';
import { toDot, toTikz, type Diagram } from './diagram.ts';
import { framed, SLIDE, type Exportable } from './frame.ts';
import type { Key, Scheme } from './shapes.ts';
import { toSvg } from './svg.ts';

/** What the visible view can be exported as. */
export interface FigureSource {
  /** The stem of its file's name. */
  name: string;
  caption: string;
  legend: readonly Key[];
  steps?: { noun: string; value: number; last: number };
  diagram?: () => Diagram | undefined;
  /** For a view of a table. */
  table?: (format: GridFormat) => Promise<string>;
  figure(wanted: { step: number; withSelection: boolean }): Exportable | undefined | Promise<Exportable | undefined>;
}

export const FORMATS = {
  PNG: 'png',
  SVG: 'svg',
  DOT: 'dot',
  TikZ: 'tex',
  Text: 'txt',
  CSV: 'csv',
  LaTeX: 'tex',
} as const;
export type Format = keyof typeof FORMATS;

export interface ExportOptions {
  format: Format;
  scheme: Scheme;
  withSelection: boolean;
  withCaption: boolean;
  allSteps: boolean;
}

const PNG_DENSITY = 2;

/** All the steps come as one zip file. */
export async function exported(source: FigureSource, options: ExportOptions): Promise<[name: string, content: Blob]> {
  const { name, steps } = source;
  const { format } = options;
  if (format === 'Text' || format === 'CSV' || format === 'LaTeX')
    return [`${name}.${FORMATS[format]}`, new Blob([(await source.table?.(format.toLowerCase() as GridFormat)) ?? ''])];
  if (format === 'DOT' || format === 'TikZ') {
    const diagram = source.diagram?.();
    if (!diagram) throw new Error('There is no automaton to export yet');
    return [`${name}.${FORMATS[format]}`, new Blob([format === 'DOT' ? toDot(diagram) : toTikz(diagram)])];
  }
  const nameAt = (step: number) =>
    `${name}${steps ? `-${steps.noun}-${String(step).padStart(String(steps.last).length, '0')}` : ''}.${FORMATS[format]}`;
  if (!steps || !options.allSteps)
    return [nameAt(steps?.value ?? 0), await imageOf(source, steps?.value ?? 0, options)];
  const files: Record<string, Uint8Array> = {};
  for (let step = 0; step <= steps.last; step++)
    files[nameAt(step)] = new Uint8Array(await (await imageOf(source, step, options)).arrayBuffer());
  return [`${name}-${steps.noun}s.zip`, new Blob([zipSync(files, { level: format === 'PNG' ? 0 : 6 }).slice()])];
}

async function imageOf(source: FigureSource, step: number, options: ExportOptions): Promise<Blob> {
  const { format, scheme, withSelection, withCaption } = options;
  const figure = await source.figure({ step, withSelection });
  if (!figure) throw new Error('There is no figure to export yet');
  const { steps } = source;
  const place = steps ? `${steps.noun[0].toUpperCase()}${steps.noun.slice(1)} ${step} of ${steps.last}. ` : '';
  const legend = source.legend.filter(({ isSelection }) => withSelection || !isSelection);
  const words = withCaption ? { caption: place + (figure.caption ?? source.caption), legend } : undefined;
  const { area, shapes } = framed(figure, words, format === 'PNG');
  const palette = readPalette(scheme);
  if (format === 'SVG') return new Blob([toSvg(shapes, area, palette)], { type: 'image/svg+xml' });

  const scale = PNG_DENSITY * area.scale;
  const canvas = Object.assign(document.createElement('canvas'), {
    width: PNG_DENSITY * SLIDE.width,
    height: PNG_DENSITY * SLIDE.height,
  });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.setTransform(scale, 0, 0, scale, -scale * area.x, -scale * area.y);
  paint(context, [{ ...area, kind: 'rect', fill: 'paper' }, ...shapes], palette);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The PNG could not be made')))),
  );
}
