import { partition, type RuleLine } from '../../core/protocol/index.ts';
import type { Exportable } from '../drawing/frame.ts';
import { textWidth, type Colour, type Picture, type Shape } from '../drawing/shapes.ts';
import { ROOM } from '../drawing/slides.ts';

const SIZE = 13;
const LINE = 21;
const MARGIN = 14;
/** Lines are set in columns until they are about this much wider than high. */
const ASPECT = 2;
const SLIDE_SCALE = 0.72;
/** An export of more rules says that it stops here. */
export const MOST_EXPORTED = 5_000;
export const SIGNS = { kept: ' ', added: '+', removed: '−', lit: '•' };
const FILLS: Record<RuleLine['status'], Colour> = { kept: 'ink', added: 'accent', removed: 'muted', lit: 'ink' };

export function ruleText({ left, right }: RuleLine): string {
  return `${left} → ${right.join(' ') || 'ε'}`;
}

/** For export. On screen the rules are a list. `total` is how many there are. */
export function rulesFigure(rules: readonly RuleLine[], total: number, caption: string): Exportable {
  const lines = rules.map((line) => ({
    text: `${SIGNS[line.status]} ${ruleText(line)}`,
    fill: FILLS[line.status],
    isLit: line.status === 'lit',
  }));
  const columns = partition(lines, () => LINE, ROOM.height / SLIDE_SCALE - 2 * MARGIN);
  const slides = partition(columns, widthOf, ROOM.width / SLIDE_SCALE);
  const cut = ` These are the first ${rules.length.toLocaleString('en-US')} of ${total.toLocaleString('en-US')}.`;
  return {
    picture: columnsPicture(balanced(lines)),
    slides: () => slides.map(columnsPicture),
    caption: caption + (rules.length < total ? cut : ''),
  };
}

interface Line {
  text: string;
  fill: Colour;
  isLit: boolean;
}

function widthOf(lines: readonly Line[]): number {
  return lines.reduce((widest, { text }) => Math.max(widest, textWidth(text, SIZE)), 0) + 2 * MARGIN;
}

function balanced(lines: readonly Line[]): Line[][] {
  const count = lines.length <= 12 ? 1 : Math.round(Math.sqrt((ASPECT * lines.length * LINE) / widthOf(lines)));
  return partition(lines, () => 1, Math.ceil(lines.length / Math.max(count, 1)));
}

function columnsPicture(columns: readonly Line[][]): Picture {
  const shapes: Shape[] = [];
  let width = 0;
  for (const lines of columns) {
    const x = width + MARGIN;
    lines.forEach(({ text, fill, isLit }, row) => {
      const y = MARGIN + (row + 0.5) * LINE;
      const glow = { x: x - 4, y: y - LINE / 2 + 1, width: textWidth(text, SIZE) + 8, height: LINE - 2 };
      if (isLit) shapes.push({ kind: 'rect', ...glow, radius: 4, fill: 'lit', alpha: 0.25 });
      shapes.push({ kind: 'text', x, y, text, size: SIZE, anchor: 'start', fill });
    });
    width += widthOf(lines);
  }
  return { bounds: { x: 0, y: 0, width, height: columns[0].length * LINE + 2 * MARGIN }, shapes: () => shapes };
}
