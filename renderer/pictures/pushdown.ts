// A pushdown automaton, with its stack beside it.
import { clipped, textWidth, type Picture, type Shape } from '../../core/drawing/shapes.ts';
import { moveText, type Pushdown } from '../../core/protocol/index.ts';
import type { DrawnMachine } from './machine.ts';

const CELL = { width: 34, height: 19 };
const TEXT_SIZE = 12;
/** Room is kept for this many, so that the automaton stands still from step to step. */
const CELLS = 8;

export function drawnPushdown({ states, arcs }: Pushdown): DrawnMachine {
  return { states, arcs: arcs.map((arc) => ({ from: arc.from, to: arc.to, label: moveText(arc) })), isStacked: true };
}

/** `top` is the stack from its top down, as far as it is drawn. `symbols` are all that it may hold. */
export function withStack(
  picture: Picture,
  { top, depth }: { top: readonly string[]; depth: number },
  symbols: readonly string[],
): Picture {
  const { bounds } = picture;
  const width = symbols.reduce(
    (most, symbol) => Math.max(most, textWidth(clipped(symbol, 12), TEXT_SIZE) + 12),
    CELL.width,
  );
  const x = bounds.x + bounds.width;
  const floor = bounds.y + bounds.height - CELL.height - 4;
  const cells = [...top, ...(depth > top.length ? [`+${depth - top.length}`] : [])].reverse();
  const centre = x + width / 2;
  const shapes = cells.flatMap((symbol, level): Shape[] => {
    const box = { x, y: floor - (level + 1) * CELL.height, width, height: CELL.height };
    return [
      { kind: 'rect', ...box, fill: 'accent', alpha: level === cells.length - 1 ? 0.25 : 0.08 },
      { kind: 'rect', ...box, stroke: 'muted' },
      { kind: 'text', x: centre, y: box.y + CELL.height / 2, text: clipped(symbol, 12), size: TEXT_SIZE, fill: 'ink' },
    ];
  });
  shapes.push(
    { kind: 'path', d: `M${x - 4} ${floor}h${width + 8}`, stroke: 'ink', lineWidth: 1.5 },
    { kind: 'text', x: centre, y: floor + 11, text: 'stack', size: TEXT_SIZE - 1, fill: 'muted' },
  );
  const y = Math.min(bounds.y, floor - CELLS * CELL.height - 4);
  return {
    ...picture,
    bounds: { x: bounds.x, y, width: bounds.width + width + 14, height: bounds.y + bounds.height - y },
    shapes: (viewport) => [...picture.shapes(viewport), ...shapes],
  };
}
