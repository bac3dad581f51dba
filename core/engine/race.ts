export type Runner = 'cpu' | 'gpu';

/** Each engine runs this many times before they are compared, since a first run also compiles and uploads. */
const HEATS = 2;
/** The slower engine is tried again once in this many searches, in case it was slow by chance. */
const REMATCH_INTERVAL = 50;
/** How far one run moves an estimate. */
const RESPONSIVENESS = 0.25;

/** The times that the two engines have taken on this machine, for searches of one size. */
export class Race {
  private readonly runs = { cpu: 0, gpu: 0 };
  readonly milliseconds = { cpu: Infinity, gpu: Infinity };

  /** Whether the CPU's time is known. */
  get hasBegun(): boolean {
    return this.runs.cpu >= HEATS;
  }

  next(): Runner {
    const { runs, milliseconds } = this;
    if (!this.hasBegun) return 'cpu';
    if (runs.gpu < HEATS) return 'gpu';
    const isRematch = (runs.cpu + runs.gpu) % REMATCH_INTERVAL === 0;
    return milliseconds.gpu < milliseconds.cpu !== isRematch ? 'gpu' : 'cpu';
  }

  record(runner: Runner, time: number): void {
    const known = this.milliseconds[runner];
    const isHeat = this.runs[runner]++ < HEATS;
    this.milliseconds[runner] = isHeat ? Math.min(known, time) : known + RESPONSIVENESS * (time - known);
  }
}
