import { plural } from '../base/text.ts';

/** How near a list's repairs are, for its heading. Undefined if one is past the radius, as a keystroke or a habit may be. */
export function scopeOf(repairs: readonly { distance: number }[], radius: number): string | undefined {
  return repairs.every(({ distance }) => distance <= radius) ? `within ${plural(radius, 'edit')}` : undefined;
}
