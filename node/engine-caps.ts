import { constants, setPriority } from 'node:os';
import { setInterrupter } from '../core/base/interruption.ts';
import { LIMITS } from '../core/base/limits.ts';
import { interruptAfter } from './interrupter.ts';
import { startWatchdog } from './watchdog.ts';

/** For a process that is a window's engine, and that its host starts again if it ends. */
export function capEngineProcess(): void {
  setInterrupter(interruptAfter);
  startWatchdog({ silentSeconds: LIMITS.silentSeconds.max });
  try {
    // Where cores are few, the window's typing and drawing go first.
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It already runs at a lower priority, which it may not raise.
  }
}
