import type { GraphNode } from '../../core/protocol/index.ts';
import { clipped } from '../drawing/shapes.ts';

export const LABEL_TEXT = 12;
export const NOTE_TEXT = 10;
export const EDGE_TEXT = 12;
export const LINE_TEXT = 12;
export const LINE_HEIGHT = 15;
export const STATE_RADIUS = 15;

/** A folded node says how much it hides, and which text if it is lit. */
export function captionsOf({ label, note, spells, hidden }: GraphNode): { label: string; note: string } {
  if (hidden === 0) return { label: clipped(label, 22), note };
  return { label: `${clipped(label, 22)} +${hidden}`, note: spells ? clipped(spells, 30) : note };
}
