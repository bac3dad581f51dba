// Plain JavaScript cannot interrupt a running regular expression, so the host supplies a way to do it.

/** Runs a step, and gives undefined if it had to be stopped. It may stop the step and run it again from its start. */
export type Interrupter = <Result>(step: () => Result, milliseconds: number) => { result: Result } | undefined;

let interrupter: Interrupter = (step) => ({ result: step() });
let isInside = false;

export function setInterrupter(given: Interrupter): void {
  interrupter = given;
}

/** Runs a step under a time limit. A nested call shares the outer call's limit, and starts no timer of its own. */
export function withinTime<Result>(milliseconds: number, step: () => Result, overdue: () => Error): Result {
  if (isInside) return step();
  isInside = true;
  try {
    const outcome = interrupter(step, milliseconds);
    if (!outcome) throw overdue();
    return outcome.result;
  } finally {
    isInside = false;
  }
}
