import type { RuleLine } from '../../core/protocol/index.ts';
import { textWidth, type Colour, type Picture, type Shape } from '../drawing/shapes.ts';

const SIZE = 13;
const LINE = 21;
const MARGIN = 14;
/** Lines are set in columns until they are about this much wider than high. */
const ASPECT = 2;
export const SIGNS = { kept: ' ', added: '+', removed: '−', lit: '•' };
const FILLS: Record<RuleLine['status'], Colour> = { kept: 'ink', added: 'accent', removed: 'muted', lit: 'ink' };

export function ruleText({ left, right }: RuleLine): string {
  return `${left} → ${right.join(' ') || 'ε'}`;
}

/** For export. On screen the rules are a list. */
export function rulesPicture(lines: readonly RuleLine[]): Picture {
  return linesPicture(
    lines.map((line) => ({
      text: `${SIGNS[line.status]} ${ruleText(line)}`,
      fill: FILLS[line.status],
      isLit: line.status === 'lit',
    })),
  );
}

export function linesPicture(lines: readonly { text: string; fill?: Colour; isLit?: boolean }[]): Picture {
  const width = lines.reduce((widest, { text }) => Math.max(widest, textWidth(text, SIZE)), 0) + 2 * MARGIN;
  const columns = lines.length <= 12 ? 1 : Math.max(Math.round(Math.sqrt((ASPECT * lines.length * LINE) / width)), 1);
  const rows = Math.max(Math.ceil(lines.length / columns), 1);
  const shapes = lines.flatMap(({ text, fill = 'ink', isLit }, index): Shape[] => {
    const x = MARGIN + Math.floor(index / rows) * width;
    const y = MARGIN + ((index % rows) + 0.5) * LINE;
    const glow: Shape = {
      kind: 'rect',
      x: x - 4,
      y: y - LINE / 2 + 1,
      width: textWidth(text, SIZE) + 8,
      height: LINE - 2,
      radius: 4,
      fill: 'lit',
      alpha: 0.25,
    };
    return [...(isLit ? [glow] : []), { kind: 'text', x, y, text, size: SIZE, anchor: 'start', fill }];
  });
  return { bounds: { x: 0, y: 0, width: columns * width, height: rows * LINE + 2 * MARGIN }, shapes: () => shapes };
}

/** Rows of cells, with each column as wide as its widest. The first row is the heading. */
export function tablePicture(rows: readonly (readonly string[])[]): Picture {
  const widths = rows[0].map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const textOf = (row: readonly string[]) => row.map((cell, column) => cell.padEnd(widths[column])).join('   ');
  return linesPicture(rows.map((row, at) => ({ text: textOf(row), fill: at === 0 ? 'muted' : 'ink' })));
}
