// A regular expression cannot be paused, and plain JavaScript cannot stop one. So the host lends a way to.

/** Runs a step, and gives undefined if it had to be stopped. It may stop the step and run it again from its start. */
export type Interrupter = <Result>(step: () => Result, milliseconds: number) => { result: Result } | undefined;

let interrupter: Interrupter = (step) => ({ result: step() });
let isInside = false;

export function setInterrupter(given: Interrupter): void {
  interrupter = given;
}

/** A step inside another one runs on that one's time, and costs nothing more. */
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
