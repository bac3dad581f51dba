import { constants, setPriority } from 'node:os';

/** For the engine's process: where cores are few, the window's typing and drawing go first. */
export function yieldToWindow(): void {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It already runs at a lower priority, which it may not raise.
  }
}
