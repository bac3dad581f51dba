import { constants, setPriority } from 'node:os';
import { setInterrupter } from '../core/base/interruption.ts';
import { LIMITS } from '../core/base/limits.ts';
import { interruptAfter } from './interrupter.ts';
import { startWatchdog } from './watchdog.ts';

/** Applies resource caps to a window's engine process, which its host restarts if it exits. */
export function capEngineProcess(): void {
  setInterrupter(interruptAfter);
  startWatchdog({ silentSeconds: LIMITS.silentSeconds.max });
  try {
    // Lower the priority, so that typing and drawing stay responsive on a machine with few cores.
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It already runs at a lower priority, which it may not raise.
  }
}
