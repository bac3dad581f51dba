import type { GraphNode } from '../../core/protocol/index.ts';
import { clipped } from '../drawing/shapes.ts';

export const LABEL_TEXT = 12;
export const NOTE_TEXT = 10;
export const EDGE_TEXT = 12;
export const LINE_TEXT = 12;
export const LINE_HEIGHT = 15;
export const STATE_RADIUS = 15;

/** A folded node says how much it hides. */
export function captionsOf({ label, note, hidden }: GraphNode): { label: string; note: string } {
  return { label: clipped(label, 22) + (hidden > 0 ? ` +${hidden}` : ''), note };
}
