// A device with the kernels compiled for it, and the buffers that it keeps between searches.
import { cachedPer } from '../../base/collections.ts';
import { messageOf } from '../../base/errors.ts';
import { DeviceError, TooLargeError } from './search.ts';
import { KERNELS, SOURCE, type KernelName } from './source.ts';

/** How work is divided among threads. */
export interface Shape {
  /** The workgroup size of the kernels whose threads share no memory. */
  group: number;
  /** A workgroup of the fixpoint: how many spans, and how many threads for each. */
  spans: number;
  lanes: number;
  /** Workgroups for a level of the smallest forest. */
  levelGroups: number;
  /** How many pairs of yields a thread may try in one dispatch. */
  quota: number;
}

/** A software adapter has few lanes and pays for idle threads. Hardware needs many threads to hide its latency. */
export const SHAPES = {
  software: { group: 16, spans: 4, lanes: 1, levelGroups: 8, quota: 8_192 },
  hardware: { group: 64, spans: 4, lanes: 32, levelGroups: 32, quota: 2_048 },
} satisfies Record<string, Shape>;

export const UNITS_PER_NAT = 65_536;
export const WORDS_PER_STEP = 4_096;
export const MOST_STEPS = 2_048;
/** The alignment of a uniform's offset that every adapter allows. */
export const STEP_BYTES = 256;

// WebGPU's constants, which Node does not have as globals.
const USAGE = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128 };
const COMPUTE_STAGE = 4;
const MAP_READ = 1;

/** The storage bindings, in order from 1. */
const BINDINGS = ['grammar', 'jobs', 'lattices', 'chart', 'tallies', 'pool', 'results', 'ngram'] as const;
const READ_ONLY: readonly Binding[] = ['grammar', 'jobs', 'lattices', 'ngram'];

export type Binding = (typeof BINDINGS)[number];
type Scratch = Exclude<Binding, 'grammar' | 'ngram'> | 'readBack';

/** A scratch buffer that has grown past this is freed after its search. */
const LARGEST_KEPT_BYTES = 64 << 20;

export class Device {
  /** Why the device was lost, once it is. */
  loss: string | undefined;
  /** The most 32-bit words in one buffer. */
  readonly mostWords: number;
  private readonly scratch = new Map<Scratch, GPUBuffer>();
  private readonly steps: GPUBuffer;

  /** Tables are uploaded once, and stay for as long as their array lives. */
  readonly table = cachedPer((words: Uint32Array): GPUBuffer => {
    const buffer = this.allocate(words.length, USAGE.storage);
    this.write(buffer, words);
    return buffer;
  });

  private constructor(
    readonly gpu: GPUDevice,
    readonly shape: Shape,
    private readonly layout: GPUBindGroupLayout,
    readonly pipelines: Record<KernelName, GPUComputePipeline>,
  ) {
    this.mostWords = Math.floor(largestBuffer(gpu.limits) / 4);
    void gpu.lost.then(({ message }) => (this.loss = message || 'no reason was given'));
    const steps = new Uint32Array((MOST_STEPS * STEP_BYTES) / 4);
    for (let step = 0; step < MOST_STEPS; step++) steps[(step * STEP_BYTES) / 4] = step;
    this.write((this.steps = this.allocate(steps.length, USAGE.uniform)), steps);
  }

  static async open(adapter: GPUAdapter, shape: Shape, mostBytes: number): Promise<Device> {
    const bytes = Math.min(largestBuffer(adapter.limits), mostBytes);
    try {
      const gpu = await adapter.requestDevice({
        requiredLimits: { maxBufferSize: bytes, maxStorageBufferBindingSize: bytes },
      });
      const layout = bindGroupLayout(gpu);
      return new Device(gpu, shape, layout, await compile(gpu, layout, shape));
    } catch (error) {
      throw new DeviceError(`The GPU could not be set up: ${messageOf(error)}`);
    }
  }

  /** A scratch buffer of at least so many words. One that has to grow keeps only its first `kept` words. */
  reserve(name: Scratch, words: number, kept = 0): GPUBuffer {
    let buffer = this.scratch.get(name);
    if (buffer && buffer.size >= 4 * words) return buffer;
    const rounded = Math.max(words, Math.min(2 ** Math.ceil(Math.log2(words + 64)), LARGEST_KEPT_BYTES / 4));
    const old = buffer;
    buffer = this.allocate(rounded, name === 'readBack' ? USAGE.mapRead : USAGE.storage | USAGE.copySource);
    if (old && kept > 0) {
      const encoder = this.gpu.createCommandEncoder();
      encoder.copyBufferToBuffer(old, 0, buffer, 0, Math.min(4 * kept, old.size));
      this.gpu.queue.submit([encoder.finish()]);
    }
    old?.destroy();
    this.scratch.set(name, buffer);
    return buffer;
  }

  releaseLargeBuffers(): void {
    for (const [name, buffer] of this.scratch) {
      if (buffer.size <= LARGEST_KEPT_BYTES) continue;
      buffer.destroy();
      this.scratch.delete(name);
    }
  }

  write(buffer: GPUBuffer, words: Uint32Array): void {
    this.gpu.queue.writeBuffer(buffer, 0, words.buffer, words.byteOffset, words.byteLength);
  }

  async read(buffer: GPUBuffer, words: number): Promise<Uint32Array> {
    await buffer.mapAsync(MAP_READ, 0, 4 * words);
    const copy = new Uint32Array(buffer.getMappedRange(0, 4 * words).slice(0));
    buffer.unmap();
    return copy;
  }

  bind(buffers: Record<Binding, GPUBuffer>): GPUBindGroup {
    const storage = BINDINGS.map((name, index) => ({ binding: index + 1, resource: { buffer: buffers[name] } }));
    const entries = [{ binding: 0, resource: { buffer: this.steps, size: 4 } }, ...storage];
    return this.gpu.createBindGroup({ layout: this.layout, entries });
  }

  /** Runs commands, and throws a `DeviceError` if the device refused any or was lost. */
  async checked<Result>(commands: () => Promise<Result>): Promise<Result> {
    const filters = ['validation', 'out-of-memory', 'internal'] as const;
    for (const filter of filters) this.gpu.pushErrorScope(filter);
    const [outcome] = await Promise.allSettled([commands()]);
    const errors = await Promise.all(filters.map(() => this.gpu.popErrorScope().catch(() => null)));
    if (this.loss !== undefined) throw new DeviceError(`The GPU device was lost: ${this.loss}`);
    const refusal = errors.find((error) => error !== null)?.message.split('\n')[0];
    if (refusal !== undefined) throw new DeviceError(`The GPU refused a command: ${refusal}`);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  private allocate(words: number, usage: number): GPUBuffer {
    if (words > this.mostWords) {
      const megabytes = (count: number) => Math.ceil(count / 2 ** 18).toLocaleString('en-US');
      throw new TooLargeError(
        `The search needs a GPU buffer of ${megabytes(words)} MB: the limit is ${megabytes(this.mostWords)} MB`,
      );
    }
    return this.gpu.createBuffer({ size: 4 * words, usage: usage | USAGE.copyTarget });
  }
}

function largestBuffer({ maxBufferSize, maxStorageBufferBindingSize }: GPUSupportedLimits): number {
  return Math.min(maxBufferSize, maxStorageBufferBindingSize);
}

function bindGroupLayout(gpu: GPUDevice): GPUBindGroupLayout {
  const buffers: GPUBufferBindingLayout[] = [
    { type: 'uniform', hasDynamicOffset: true },
    ...BINDINGS.map((name) => ({ type: READ_ONLY.includes(name) ? 'read-only-storage' : 'storage' }) as const),
  ];
  const entries = buffers.map((buffer, binding) => ({ binding, buffer, visibility: COMPUTE_STAGE }));
  return gpu.createBindGroupLayout({ entries });
}

async function compile(
  gpu: GPUDevice,
  bindings: GPUBindGroupLayout,
  { group, spans, lanes, quota }: Shape,
): Promise<Record<KernelName, GPUComputePipeline>> {
  const module = gpu.createShaderModule({ code: SOURCE });
  const layout = gpu.createPipelineLayout({ bindGroupLayouts: [bindings] });
  const constants = { GROUP: group, SPANS: spans, LANES: lanes, QUOTA: quota, UNITS_PER_NAT, WORDS_PER_STEP };
  const compiled = KERNELS.map(async (entryPoint) => [
    entryPoint,
    await gpu.createComputePipelineAsync({ layout, compute: { module, entryPoint, constants } }),
  ]);
  return Object.fromEntries(await Promise.all(compiled)) as Record<KernelName, GPUComputePipeline>;
}
