import { lazy } from '../../base/collections.ts';
import bytes from './kernel.wat';

type Setting = 'symbols' | 'positions' | 'radius' | 'rulesEnd' | 'useStarts' | 'rows' | 'longest' | 'changed';

/** The exports of kernel.wat. */
export interface Kernel extends Record<Setting, { value: number }> {
  memory: WebAssembly.Memory;
  join(length: number, open: number, stride: number): void;
  prune(open: number, stride: number): void;
  close(length: number, open: number, stride: number): void;
  keep(length: number, open: number, stride: number): number;
}

const PAGE_BYTES = 1 << 16;
/** WebAssembly memory never shrinks, so an instance that has grown past this is not reused. */
const LARGEST_KEPT_BYTES = 64 << 20;

const compiled = lazy(() => new WebAssembly.Module(bytes));
let idle: Kernel | undefined;

/** An instance for the caller alone, since searches may interleave. */
export function borrowKernel(): Kernel {
  const kernel = idle ?? (new WebAssembly.Instance(compiled()).exports as unknown as Kernel);
  idle = undefined;
  return kernel;
}

export function returnKernel(kernel: Kernel): void {
  if (kernel.memory.buffer.byteLength <= LARGEST_KEPT_BYTES) idle = kernel;
}

/** Grows the memory to at least `size` bytes. Views of the old buffer may no longer be used. */
export function reserve({ memory }: Kernel, size: number): ArrayBuffer {
  const missing = size - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(Math.max(missing, size / 4) / PAGE_BYTES));
  return memory.buffer;
}
