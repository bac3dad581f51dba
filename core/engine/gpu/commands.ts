// Gathers dispatches into as few submissions as a desktop's GPU watchdog allows.
import { STEP_BYTES, type Device } from './device.ts';
import type { KernelName } from './source.ts';

export type Stage = 'arcs' | 'chart' | 'forest' | 'decode';

/** What searches have cost, for the benchmark. */
export interface Traffic {
  dispatches: number;
  submissions: number;
  readBacks: number;
  bytesSent: number;
  bytesRead: number;
  largestBuffer: number;
  /** If it is present, each stage is waited for, and its milliseconds are added here. */
  stages?: Partial<Record<Stage, number>>;
}

export function noTraffic(): Traffic {
  return { dispatches: 0, submissions: 0, readBacks: 0, bytesSent: 0, bytesRead: 0, largestBuffer: 0 };
}

/**
 * Work is measured in reads of the chart. This much takes a two-core software adapter about a third of a second,
 * and Windows resets a GPU that is busy for two seconds.
 */
export const WORK_PER_SUBMISSION = 2 ** 26;

export class Commands {
  private encoder: GPUCommandEncoder | undefined;
  private pass: GPUComputePassEncoder | undefined;
  private work = 0;
  private previous: Promise<unknown> | undefined;
  private bindings: GPUBindGroup | null = null;

  /** `check` throws once the work is no longer wanted. */
  constructor(
    private readonly device: Device,
    private readonly traffic: Traffic,
    private readonly check: () => void,
  ) {}

  use(bindings: GPUBindGroup): void {
    this.bindings = bindings;
  }

  send(buffer: GPUBuffer, words: Uint32Array): void {
    this.device.write(buffer, words);
    this.traffic.bytesSent += words.byteLength;
  }

  clear(buffer: GPUBuffer, from: number, to: number): void {
    this.outsidePass().clearBuffer(buffer, 4 * from, 4 * (to - from));
    this.traffic.largestBuffer = Math.max(this.traffic.largestBuffer, 4 * to);
  }

  async dispatch(kernel: KernelName, step: number, groups: [number, number, number], work: number): Promise<void> {
    if (this.work > 0 && this.work + work > WORK_PER_SUBMISSION) await this.pace();
    const pass = (this.pass ??= this.outsidePass().beginComputePass());
    pass.setPipeline(this.device.pipelines[kernel]);
    pass.setBindGroup(0, this.bindings, [step * STEP_BYTES]);
    pass.dispatchWorkgroups(...groups);
    this.work += work;
    this.traffic.dispatches++;
  }

  async stage(name: Stage, record: () => Promise<void>): Promise<void> {
    const { stages } = this.traffic;
    const start = performance.now();
    await record();
    if (!stages) return;
    this.submit();
    await this.device.gpu.queue.onSubmittedWorkDone();
    stages[name] = (stages[name] ?? 0) + performance.now() - start;
  }

  readBack(buffer: GPUBuffer, words: number): Promise<Uint32Array> {
    this.check();
    const target = this.device.reserve('readBack', words);
    this.outsidePass().copyBufferToBuffer(buffer, 0, target, 0, 4 * words);
    this.submit();
    this.traffic.readBacks++;
    this.traffic.bytesRead += 4 * words;
    return this.device.read(target, words);
  }

  /** Keeps at most two submissions under way: enough to keep the GPU busy, and few enough to stop soon. */
  private async pace(): Promise<void> {
    const { previous } = this;
    this.submit();
    // A lost device is reported where the search ends.
    this.previous = this.device.gpu.queue.onSubmittedWorkDone().catch(() => undefined);
    await previous;
    this.check();
  }

  private submit(): void {
    this.device.gpu.queue.submit([this.outsidePass().finish()]);
    this.encoder = undefined;
    this.work = 0;
    this.traffic.submissions++;
  }

  private outsidePass(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return (this.encoder ??= this.device.gpu.createCommandEncoder());
  }
}
