// Sentences and trees by length, on a logarithmic scale.
import type { Tally } from '../../core/protocol/index.ts';
import { circle, type Picture, type Shape } from '../../core/drawing/shapes.ts';

const WIDTH = 640;
const HEIGHT = 220;
const TEXT_SIZE = 11;
const MOST_GRID_LINES = 5;

/** It takes a decimal string, since counts outgrow doubles. */
function logOf(count: string): number {
  return count.length - 1 + Math.log10(Number(`${count[0]}.${count.slice(1, 8)}`));
}

export function talliesPicture(tallies: readonly Tally[]): Picture {
  const isFinite = (count: string) => count !== '0' && count !== 'Infinity';
  const highest = Math.max(1, ...tallies.flatMap(({ words, trees }) => [words, trees].filter(isFinite).map(logOf)));
  const decades = Math.ceil(highest / MOST_GRID_LINES);
  const top = Math.ceil(highest / decades) * decades;
  const step = WIDTH / Math.max(tallies.length, 1);
  // A count of 1 is drawn a little above the axis, since the axis stands for 0.
  const yOf = (log: number) => -10 - (log / top) * (HEIGHT - 10);
  const label = (x: number, y: number, text: string, anchor?: 'start' | 'end'): Shape => ({
    kind: 'text',
    x,
    y,
    text,
    size: TEXT_SIZE,
    fill: 'muted',
    anchor,
  });
  const dot = (x: number, y: number) => circle({ x, y }, 3.5, { fill: 'delete' });

  const shapes: Shape[] = [
    { kind: 'path', d: `M0 0H${WIDTH}`, stroke: 'muted' },
    label(WIDTH + 8, 12, 'tokens', 'start'),
  ];
  for (let log = 0; log <= top; log += decades)
    shapes.push(
      { kind: 'path', d: `M0 ${yOf(log)}H${WIDTH}`, stroke: 'line' },
      label(-6, yOf(log), log < 4 ? `${10 ** log}` : `1e${log}`, 'end'),
    );
  tallies.forEach(({ words, trees }, length) => {
    const x = (length + 0.5) * step;
    const width = Math.min(0.6 * step, 22);
    shapes.push(label(x, 12, `${length}`));
    if (words !== '0')
      shapes.push({
        kind: 'rect',
        x: x - width / 2,
        y: yOf(logOf(words)),
        width,
        height: -yOf(logOf(words)),
        radius: 2,
        fill: 'accent',
        alpha: 0.55,
      });
    if (trees === 'Infinity') shapes.push({ kind: 'text', x, y: -HEIGHT - 8, text: '∞', size: 14, fill: 'delete' });
    else if (trees !== '0') shapes.push(dot(x, yOf(logOf(trees))));
  });
  shapes.push(
    { kind: 'rect', x: WIDTH + 12, y: -HEIGHT - 5, width: 10, height: 10, radius: 2, fill: 'accent', alpha: 0.55 },
    label(WIDTH + 28, -HEIGHT, 'sentences', 'start'),
    dot(WIDTH + 17, 18 - HEIGHT),
    label(WIDTH + 28, 18 - HEIGHT, 'trees', 'start'),
  );
  return { bounds: { x: -50, y: -HEIGHT - 22, width: WIDTH + 150, height: HEIGHT + 46 }, shapes: () => shapes };
}
