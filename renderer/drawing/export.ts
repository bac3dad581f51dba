import { zipSync } from 'fflate';
import { enforceLimit, messageOf, NearmissError, tableText, type TextTable } from '../../core/protocol/index.ts';
import { tableFigure } from '../pictures/table.ts';
import { paint, readPalette } from './canvas.ts';
import { toDot, toTikz, type Diagram } from './diagram.ts';
import { framed, SLIDE, type Exportable } from './frame.ts';
import type { Key, Palette, Scheme, Shape, Viewport } from './shapes.ts';
import { tiled, type Slide } from './slides.ts';
import { toSvg } from './svg.ts';

type Eventually<Value> = Value | undefined | Promise<Value | undefined>;

/** What the visible view can be exported as. */
export interface FigureSource {
  /** The stem of its file's name. */
  name: string;
  caption: string;
  legend: readonly Key[];
  steps?: { noun: string; value: number; last: number };
  diagram?: () => Diagram | undefined;
  /** The whole table, as it is at a step. It is also the figure, where there is no other. */
  table?: (step: number) => Eventually<TextTable>;
  figure?: (wanted: { step: number; withSelection: boolean }) => Eventually<Exportable>;
}

const EXTENSIONS = { PNG: 'png', SVG: 'svg', DOT: 'dot', TikZ: 'tex', Text: 'txt', CSV: 'csv', LaTeX: 'tex' } as const;
const TABLE_FORMATS = { Text: 'text', CSV: 'csv', LaTeX: 'latex' } as const;

export interface ExportOptions {
  format: keyof typeof EXTENSIONS;
  scheme: Scheme;
  withSelection: boolean;
  withCaption: boolean;
  allSteps: boolean;
}

type NamedFile = [name: string, content: Blob];

const PNG_DENSITY = 2;
/** Without it, Excel reads a CSV file in the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';

function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new NearmissError('There is nothing to export yet');
  return value;
}

/** Several steps or parts come as one zip file. */
export async function exported(source: FigureSource, options: ExportOptions): Promise<NamedFile> {
  const { name, steps } = source;
  const { format } = options;
  const fileName = `${name}.${EXTENSIONS[format]}`;
  if (format === 'DOT' || format === 'TikZ')
    return [fileName, new Blob([(format === 'DOT' ? toDot : toTikz)(present(source.diagram?.()))])];
  if (format !== 'PNG' && format !== 'SVG') {
    const text = tableText(present(await source.table?.(steps?.last ?? 0)), TABLE_FORMATS[format]);
    return [fileName, new Blob([format === 'CSV' ? BYTE_ORDER_MARK : '', text])];
  }
  const isOfAll = steps !== undefined && options.allSteps;
  const files: NamedFile[] = [];
  for (const step of isOfAll ? Array(steps.last + 1).keys() : [steps?.value ?? 0])
    files.push(...(await imagesOf(source, step, options)));
  if (files.length === 1 && !isOfAll) return files[0];
  const contents: Record<string, Uint8Array> = {};
  for (const [own, blob] of files) contents[own] = new Uint8Array(await blob.arrayBuffer());
  const zip = zipSync(contents, { level: format === 'PNG' ? 0 : 6 });
  return [`${name}-${isOfAll ? steps.noun : 'part'}s.zip`, new Blob([zip.slice()])];
}

const numbered = (number: number, last: number) => String(number).padStart(String(last).length, '0');

async function imagesOf(source: FigureSource, step: number, options: ExportOptions): Promise<NamedFile[]> {
  const { format, scheme, withSelection, withCaption } = options;
  const { steps } = source;
  const figure = source.figure
    ? present(await source.figure({ step, withSelection }))
    : tableFigure(present(await source.table?.(step)));
  const slides = format === 'SVG' ? [{ picture: figure.picture }] : slidesOf(figure);
  const legend = (figure.legend ?? source.legend).filter(({ isSelection }) => withSelection || !isSelection);
  const palette = readPalette(scheme);
  const files: NamedFile[] = [];
  for (const [at, { picture, place }] of slides.entries()) {
    const part = [slides.length > 1 && `Part ${at + 1} of ${slides.length}`, place]
      .filter(Boolean)
      .map((each) => `${each}.`);
    const when =
      steps && steps.last > 0 && `${steps.noun[0].toUpperCase()}${steps.noun.slice(1)} ${step} of ${steps.last}.`;
    // A part says that it is one, even with no caption.
    const sentences = withCaption ? [when, figure.caption ?? source.caption, ...part] : part;
    const caption = sentences.filter(Boolean).join(' ');
    const words = caption ? { caption, legend: withCaption ? legend : [] } : undefined;
    const { area, shapes } = framed(picture, words, format === 'PNG');
    const stem = [
      source.name,
      ...(steps ? [steps.noun, numbered(step, steps.last)] : []),
      ...(slides.length > 1 ? ['part', numbered(at + 1, slides.length)] : []),
    ].join('-');
    const content =
      format === 'SVG'
        ? new Blob([toSvg(shapes, area, palette)], { type: 'image/svg+xml' })
        : await toPng(shapes, area, palette);
    files.push([`${stem}.${EXTENSIONS[format]}`, content]);
  }
  return files;
}

function slidesOf({ picture, slides }: Exportable): Slide[] {
  const all = slides?.().map((each) => ({ picture: each })) ?? tiled(picture);
  try {
    enforceLimit('slides', all.length);
  } catch (error) {
    throw new NearmissError(`This would take ${messageOf(error)}. An SVG has it in one piece`);
  }
  return all;
}

function toPng(shapes: readonly Shape[], area: Viewport, palette: Palette): Promise<Blob> {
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
