// Plain JavaScript cannot interrupt a running regular expression, so the host supplies a way to do it.
import { LimitError } from './errors.ts';

/** Runs a step, and gives undefined if it had to be stopped. It may stop the step and run it again from its start. */
export type Interrupter = <Result>(step: () => Result, milliseconds: number) => { result: Result } | undefined;

let interrupter: Interrupter = (step) => ({ result: step() });
let clock: 'none' | 'stopped' | 'running' = 'none';
const NEEDS_TIMER = new LimitError('This step needs a timer');

export function setInterrupter(given: Interrupter): void {
  interrupter = given;
}

/** Whether a step of `withinTimeIfAsked` is running. */
export function isOnClock(): boolean {
  return clock !== 'none';
}

/** A step calls this before it does what may not end. */
export function askForTimer(): void {
  if (clock === 'stopped') throw NEEDS_TIMER;
}

/** Runs a step with no timer, unless it asks for one. It is then run again under a time limit. Steps may not nest. */
export function withinTimeIfAsked<Result>(milliseconds: number, step: () => Result, overdue: () => Error): Result {
  try {
    clock = 'stopped';
    return step();
  } catch (error) {
    if (error !== NEEDS_TIMER) throw error;
    clock = 'running';
    const outcome = interrupter(step, milliseconds);
    if (!outcome) throw overdue();
    return outcome.result;
  } finally {
    clock = 'none';
  }
}
