// Plain JavaScript cannot interrupt a running regular expression, so the host supplies a way to do it.
import { LimitError } from './errors.ts';

/** Runs a step, and gives undefined if it had to be stopped. It may stop the step and run it again from its start. */
export type Interrupter = <Result>(step: () => Result, milliseconds: number) => { result: Result } | undefined;

let interrupter: Interrupter = (step) => ({ result: step() });
let isInside = false;
let isUntimed = false;
const NEEDS_TIMER = new LimitError('This step needs a timer');

export function setInterrupter(given: Interrupter): void {
  interrupter = given;
}

/** Runs a step under a time limit. A nested call shares the outer call's limit, and starts no timer of its own. */
export function withinTime<Result>(milliseconds: number, step: () => Result, overdue: () => Error): Result {
  if (isInside) return step();
  if (isUntimed) throw NEEDS_TIMER;
  isInside = true;
  try {
    const outcome = interrupter(step, milliseconds);
    if (!outcome) throw overdue();
    return outcome.result;
  } finally {
    isInside = false;
  }
}

/** Like `withinTime`, but it starts no timer unless the step asks for one. The step is then run again under that. */
export function withinTimeIfAsked<Result>(milliseconds: number, step: () => Result, overdue: () => Error): Result {
  if (isInside || isUntimed) return step();
  isUntimed = true;
  try {
    return step();
  } catch (error) {
    if (error !== NEEDS_TIMER) throw error;
  } finally {
    isUntimed = false;
  }
  return withinTime(milliseconds, step, overdue);
}
