// Node can stop a script that runs too long, even inside a regular expression. Each run starts a timer's thread.
import { createContext, Script } from 'node:vm';
import { lazy } from '../core/base/collections.ts';

const caller = lazy(() => ({ script: new Script('step()'), context: createContext({}) }));

export function interruptAfter<Result>(step: () => Result, milliseconds: number): { result: Result } | undefined {
  const { script, context } = caller();
  const before = process.cpuUsage();
  try {
    context.step = step;
    for (;;) {
      try {
        return { result: script.runInContext(context, { timeout: milliseconds, displayErrors: false }) as Result };
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      }
      // Count CPU time only, so that a process that was suspended or starved does not time out.
      const { user, system } = process.cpuUsage(before);
      if ((user + system) / 1_000 > milliseconds / 2) return undefined;
    }
  } finally {
    context.step = undefined;
  }
}
