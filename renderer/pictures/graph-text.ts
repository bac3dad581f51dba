import type { GraphNode } from '../../core/views/folding.ts';
import { clipped } from '../drawing/shapes.ts';

export const [LABEL_TEXT, NOTE_TEXT, EDGE_TEXT] = [12, 10, 12];
export const [LINE_TEXT, LINE_HEIGHT] = [12, 15];
export const STATE_RADIUS = 15;

/** A folded node says how much it hides. */
export function captionsOf({ label, note, hidden }: GraphNode): { label: string; note: string } {
  return { label: clipped(label, 22) + (hidden > 0 ? ` +${hidden}` : ''), note };
}
