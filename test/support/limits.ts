import { onTestFinished } from 'vitest';
import { LIMITS } from '../../core/base/limits.ts';

/** For the rest of one test, since the real limit takes seconds to reach. */
export function lowerLimit(name, max) {
  const usual = LIMITS[name].max;
  LIMITS[name].max = max;
  onTestFinished(() => void (LIMITS[name].max = usual));
}
