// Runs searches on the `GPU` object that a host gives. Those that wait at the same time go in one batch.
import { lazy } from '../../base/collections.ts';
import { messageOf, NearmissError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { Batch } from './batch.ts';
import { Commands, noTraffic } from './commands.ts';
import { Device, SHAPES, type Shape } from './device.ts';
import { Job } from './job.ts';
import { DeviceError, TooLargeError, type Adapter, type Gpu, type GpuAnswer, type GpuQuery } from './search.ts';

export interface GpuOptions {
  /** By default it suits the adapter. */
  shape?: Shape;
  /** Asks for smaller buffers than the adapter allows. */
  mostBytes?: number;
}

interface Request {
  job: Job;
  signal?: AbortSignal;
  resolve(answer: GpuAnswer): void;
  reject(error: unknown): void;
}

const MOST_JOBS = 16;
/** A chart larger than this gains nothing from batching, and would lengthen each dispatch. */
const MOST_SHARED_CHART_WORDS = 1 << 24;
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|software|basic render|\bwarp\b/i;

export class LocalGpu implements Gpu {
  traffic = noTraffic();
  private readonly entry: () => Promise<GPU | undefined>;
  private opening: Promise<Device> | undefined;
  private waiting: Request[] = [];
  private isWorking = false;

  constructor(
    entry: () => Promise<GPU | undefined>,
    private readonly options: GpuOptions = {},
  ) {
    this.entry = lazy(entry);
  }

  readonly adapter = lazy(async (): Promise<Adapter | undefined> => {
    const adapter = await this.requestAdapter();
    return adapter && described(adapter);
  });

  async prepare(): Promise<void> {
    await this.device();
  }

  search(query: GpuQuery, signal?: AbortSignal): Promise<GpuAnswer> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ job: new Job(query), signal, resolve, reject });
      if (!this.isWorking) void this.work();
    });
  }

  private async requestAdapter(): Promise<GPUAdapter | undefined> {
    return (await (await this.entry())?.requestAdapter({ powerPreference: 'high-performance' })) ?? undefined;
  }

  /**
   * The device in use, or a new one if that is lost. An adapter gives only one device, so it is requested again too.
   */
  private async device(): Promise<Device> {
    const { opening } = this;
    const current = await opening?.catch(() => undefined);
    if (current && current.loss === undefined) return current;
    if (!this.opening || this.opening === opening) this.opening = this.open();
    return this.opening;
  }

  private async open(): Promise<Device> {
    const adapter = await this.requestAdapter();
    if (!adapter) throw new DeviceError('The GPU adapter is gone');
    const { shape = described(adapter).isSoftware ? SHAPES.software : SHAPES.hardware } = this.options;
    return Device.open(adapter, shape, this.options.mostBytes ?? LIMITS.chartMegabytes.max * 2 ** 20);
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    // Wait one turn, so that searches that were started together join the same batch.
    await new Promise((resume) => setTimeout(resume));
    while (this.waiting.length > 0) await this.serve(this.nextBatch());
    this.isWorking = false;
  }

  private nextBatch(): Request[] {
    const [first, ...others] = this.waiting;
    const { grammar, ngram } = first.job.query;
    const batch = [first];
    let words = first.job.chartWords;
    this.waiting = [];
    for (const request of others) {
      const { query, chartWords } = request.job;
      const isAlike = query.grammar.words === grammar.words && query.ngram === ngram;
      const joins = isAlike && batch.length < MOST_JOBS && words + chartWords <= MOST_SHARED_CHART_WORDS;
      (joins ? batch : this.waiting).push(request);
      if (joins) words += chartWords;
    }
    return batch;
  }

  /** Settles every request. */
  private async serve(requests: readonly Request[]): Promise<void> {
    try {
      await this.run(requests);
    } catch (error) {
      // A batch that is too large may still fit as single requests.
      if (error instanceof TooLargeError && requests.length > 1)
        for (const request of requests) await this.serve([request]);
      else for (const request of requests) request.reject(request.signal?.reason ?? explained(error));
    }
  }

  private async run(requests: readonly Request[]): Promise<void> {
    const check = () => {
      if (requests.every(({ signal }) => signal?.aborted)) throw new Error('Nobody is waiting');
    };
    check();
    const device = await this.device();
    const batch = new Batch(
      device,
      new Commands(device, this.traffic, check),
      requests.map(({ job }) => job),
    );
    try {
      const answers = await device.checked(() => batch.run());
      for (const { job, resolve } of requests) resolve(answers.get(job) as GpuAnswer);
    } finally {
      device.releaseLargeBuffers();
    }
  }
}

function described({ info }: GPUAdapter): Adapter {
  const name = info.description || [info.vendor, info.architecture, info.device].filter(Boolean).join(' ');
  const isSoftware = info.isFallbackAdapter || SOFTWARE.test(`${name} ${info.architecture} ${info.device}`);
  return { name: name || 'an unnamed adapter', isSoftware };
}

function explained(error: unknown): NearmissError {
  return error instanceof NearmissError ? error : new DeviceError(`The GPU failed: ${messageOf(error)}`);
}
