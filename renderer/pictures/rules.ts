import type { RuleLine } from '../../core/views/grammars.ts';
import { textWidth, type Picture, type Shape } from '../drawing/shapes.ts';

const [SIZE, LINE, MARGIN] = [13, 21, 14];
export const SIGNS = { kept: ' ', added: '+', removed: '−', lit: '•' };

export function ruleText({ left, right }: RuleLine): string {
  return `${left} → ${right.join(' ') || 'ε'}`;
}

/** For export. On screen the rules are a list. */
export function rulesPicture(lines: readonly RuleLine[]): Picture {
  const shapes = lines.map((line, index) => {
    const fill = line.status === 'removed' ? 'muted' : line.status === 'kept' ? 'ink' : 'accent';
    return {
      kind: 'text',
      x: MARGIN,
      y: MARGIN + (index + 0.5) * LINE,
      text: `${SIGNS[line.status]} ${ruleText(line)}`,
      size: SIZE,
      anchor: 'start',
      fill,
    } satisfies Shape;
  });
  const width = shapes.reduce((widest, { text }) => Math.max(widest, textWidth(text, SIZE)), 0);
  return {
    bounds: { x: 0, y: 0, width: width + 2 * MARGIN, height: lines.length * LINE + 2 * MARGIN },
    shapes: () => shapes,
  };
}
