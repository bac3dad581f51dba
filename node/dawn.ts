// WebGPU in plain Node, through Dawn. The package is optional, and has no binary for some systems.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { LocalGpu, type GpuOptions } from '../core/engine/gpu/local-gpu.ts';
import type { GpuAnswer, GpuQuery } from '../core/engine/gpu/search.ts';

const PROBE_TIMEOUT_MS = 20_000;
const NAP_MS = 0.25;
const neverSet = new Int32Array(new SharedArrayBuffer(4));

export async function loadDawn(): Promise<GPU | undefined> {
  try {
    const entry = pathToFileURL(createRequire(import.meta.url).resolve('webgpu')).href;
    return (await findsAdapter(entry)) ? (await import('webgpu')).create([]) : undefined;
  } catch {
    return undefined;
  }
}

/** Probes for an adapter in a child process, since Dawn prints errors with no driver and may crash with a bad one. */
async function findsAdapter(entry: string): Promise<boolean> {
  const probe = `import(process.argv[1])
    .then(({ create }) => (globalThis.gpu = create([])).requestAdapter())
    .then((adapter) => process.exit(adapter ? 0 : 1))`;
  const child = spawn(process.execPath, ['-e', probe, entry], { stdio: 'ignore', timeout: PROBE_TIMEOUT_MS });
  return (await once(child, 'exit'))[0] === 0;
}

export class DawnGpu extends LocalGpu {
  private waits = 0;

  constructor(options?: GpuOptions, entry = loadDawn) {
    super(entry, options);
  }

  override prepare(): Promise<void> {
    return this.napping(super.prepare());
  }

  override search(query: GpuQuery, signal?: AbortSignal): Promise<GpuAnswer> {
    return this.napping(super.search(query, signal));
  }

  /** Dawn polls on every turn of the event loop, which takes a whole core unless the loop is slowed. */
  private async napping<Result>(waited: Promise<Result>): Promise<Result> {
    let timer: NodeJS.Immediate;
    const nap = () => {
      Atomics.wait(neverSet, 0, 0, NAP_MS / this.waits);
      timer = setImmediate(nap);
    };
    timer = setImmediate(nap);
    this.waits++;
    try {
      return await waited;
    } finally {
      this.waits--;
      clearImmediate(timer);
    }
  }
}
