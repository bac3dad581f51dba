// Gives each search to the engine that has been faster on this machine for searches of its size.
import type { Budget } from '../base/budget.ts';
import { cachedPer, getOrAdd } from '../base/collections.ts';
import { DeviceError, TooLargeError, type Gpu } from './gpu/search.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Answerer, Engine, Query, Search } from './engine.ts';
import { searchOnGpu } from './gpu/engine.ts';
import { Race } from './race.ts';

/** The GPU is not started for a search that the CPU finishes faster than this. */
const WORTH_A_TRY_MS = 10;
/** The GPU may take this many times the CPU's time, before the CPU takes over. */
const PATIENCE = 3;
const MOST_DEVICE_ERRORS = 3;

export class AutoEngine implements Engine {
  private readonly races = cachedPer<Grammar, Map<string, Race>>(() => new Map());
  /** Set while there is a hardware adapter with its kernels compiled. */
  private ready: Answerer | undefined;
  private waking: Promise<void> | undefined;
  private deviceErrors = 0;

  constructor(
    private readonly cpu: Engine,
    private readonly gpu: Gpu,
  ) {}

  identify(): Promise<Answerer> {
    return this.cpu.identify();
  }

  async search(query: Query, budget: Budget): Promise<Search> {
    const race = getOrAdd(this.races(query.grammar), sizeOf(query), () => new Race());
    const isWorthATry = race.hasBegun && race.milliseconds.cpu >= WORTH_A_TRY_MS;
    if (isWorthATry) void this.wake();
    let note: string | undefined;
    if (isWorthATry && this.ready && race.next() === 'gpu') {
      const outcome = await this.tryGpu(this.ready, race, query, budget);
      if (typeof outcome === 'object') return outcome;
      note = outcome;
    }
    const start = performance.now();
    const search = await this.cpu.search(query, budget);
    race.record('cpu', performance.now() - start);
    return note === undefined ? search : { ...search, note: `${note} The CPU answered.` };
  }

  /** Gets the GPU ready in the background. The CPU answers until then. */
  wake(): Promise<void> {
    return (this.waking ??= this.prepareHardware());
  }

  private async prepareHardware(): Promise<void> {
    try {
      const adapter = await this.gpu.adapter();
      if (!adapter || adapter.isSoftware) return;
      await this.gpu.prepare();
      this.ready = { backend: 'gpu', adapter: adapter.name };
    } catch {
      // The user did not ask for the GPU, so the failure is ignored and the CPU keeps answering.
    }
  }

  /** Gives the search, or what went wrong, or undefined if the GPU was merely slow. */
  private async tryGpu(answerer: Answerer, race: Race, query: Query, budget: Budget) {
    const patience = Math.ceil(PATIENCE * race.milliseconds.cpu);
    const impatience = AbortSignal.timeout(patience);
    const start = performance.now();
    let outcome: Search | string | undefined;
    try {
      const search = await searchOnGpu(this.gpu, answerer, query, budget, impatience);
      outcome = search.note ?? search;
    } catch (error) {
      if (error instanceof DeviceError) this.rest();
      if (error instanceof DeviceError || error instanceof TooLargeError) outcome = `${error.message}.`;
      else if (error !== impatience.reason) throw error;
    }
    race.record('gpu', typeof outcome === 'object' ? performance.now() - start : patience);
    return outcome;
  }

  /** Drops the failed device. The next search that wants the GPU gets a new one, unless too many have failed. */
  private rest(): void {
    this.ready = undefined;
    if (++this.deviceErrors < MOST_DEVICE_ERRORS) this.waking = undefined;
  }
}

/** Lengths within a fifth of each other count as one size. */
function sizeOf({ lattice, count }: Query): string {
  return `${Math.round(4 * Math.log2(lattice.word.length + 1))} ${lattice.radius} ${Math.ceil(Math.log2(count + 1))}`;
}
