/** A long computation. It yields wherever it may be paused or dropped. */
export type Work<Result> = Generator<void, Result, void>;

/** How long work may hold the thread before a cancellation gets a chance to arrive. */
const SLICE_MS = 12;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time that one request may take, and the signal that cancels it. */
export class Budget {
  private deadline: number;
  private sliceEnd: number;
  /** Milliseconds spent so far, by stage. */
  readonly timings: Record<string, number> = {};
  /** Whether any work was cut short. */
  ranOut = false;

  constructor(
    timeout = Infinity,
    private readonly signal?: AbortSignal,
  ) {
    this.deadline = performance.now() + timeout;
    this.sliceEnd = performance.now() + SLICE_MS;
  }

  /** Milliseconds spent so far, in all stages. */
  get spent(): number {
    return Object.values(this.timings).reduce((sum, time) => sum + time, 0);
  }

  get isOverdue(): boolean {
    return this.ranOut || performance.now() >= this.deadline;
  }

  /** Runs work to its end, or gives undefined at the deadline. Throws the signal's reason on cancellation. */
  run<Result>(stage: string, work: Work<Result>): Promise<Result | undefined> {
    return this.drive(stage, work, this.deadline);
  }

  /** Like `run`, but ignores the deadline, for work that every answer needs. Only cancellation stops it. */
  async finish<Result>(stage: string, work: Work<Result>): Promise<Result> {
    return (await this.drive(stage, work, Infinity)) as Result;
  }

  /** Runs a step that is done once for many requests, such as loading a model, without using up this one's time. */
  exempt<Result>(step: () => Result): Result {
    const start = performance.now();
    const result = step();
    this.deadline += performance.now() - start;
    return result;
  }

  /** The same, for a step that is waited for. */
  async exemptWait<Result>(step: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await step();
    this.deadline += performance.now() - start;
    return result;
  }

  /**
   * Like `run`, for work that is done elsewhere. At the deadline, on cancellation, or when `signal` aborts,
   * it stops waiting at once and aborts the signal that it passed to `work`.
   */
  async wait<Result>(
    stage: string,
    work: (stop: AbortSignal) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result | undefined> {
    const start = performance.now();
    const overdue = new AbortController();
    const stop = AbortSignal.any([overdue.signal, this.signal, signal].filter((each) => each !== undefined));
    const left = this.deadline - start;
    const timer = left < LONGEST_TIMER_MS ? setTimeout(() => overdue.abort(), left) : undefined;
    try {
      stop.throwIfAborted();
      return await new Promise<Result>((resolve, reject) => {
        stop.onabort = () => reject(stop.reason);
        work(stop).then(resolve, reject);
      });
    } catch (error) {
      if (!overdue.signal.aborted || error !== overdue.signal.reason) throw error;
      this.ranOut = true;
      return undefined;
    } finally {
      stop.onabort = null;
      clearTimeout(timer);
      this.charge(stage, start);
    }
  }

  /** Times a step too short to need pauses. */
  measure<Result>(stage: string, step: () => Result): Result {
    const start = performance.now();
    const result = step();
    this.charge(stage, start);
    return result;
  }

  /** The same, for a step that is waited for. */
  async measureWait<Result>(stage: string, step: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await step();
    this.charge(stage, start);
    return result;
  }

  private async drive<Result>(stage: string, work: Work<Result>, deadline: number): Promise<Result | undefined> {
    const start = performance.now();
    try {
      for (;;) {
        this.signal?.throwIfAborted();
        const step = work.next();
        if (step.done) return step.value;
        const now = performance.now();
        if (now >= deadline) {
          this.ranOut = true;
          return undefined;
        }
        if (this.signal && now >= this.sliceEnd) {
          await new Promise((resume) => setTimeout(resume));
          this.sliceEnd = performance.now() + SLICE_MS;
        }
      }
    } finally {
      this.charge(stage, start);
    }
  }

  private charge(stage: string, start: number): void {
    this.timings[stage] = (this.timings[stage] ?? 0) + performance.now() - start;
  }
}

/** Runs work in one go. */
export function runToEnd<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Shares one computation among several callers. If one is cancelled, the next resumes where it left off. */
export function shared<Result>(start: () => Work<Result>): () => Work<Result> {
  let work: Work<Result> | undefined;
  let outcome: { result: Result } | { error: unknown } | undefined;
  return function* () {
    while (!outcome) {
      try {
        const step = (work ??= start()).next();
        if (step.done) outcome = { result: step.value };
      } catch (error) {
        outcome = { error };
      }
      if (!outcome) yield;
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  };
}
