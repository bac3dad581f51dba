// What the engine asks of a GPU. It is all plain data, since the GPU may be in another process.
import type { Lattice } from '../lattice.ts';
import { LimitError, NearmissError } from '../../base/errors.ts';
import type { WeightedWord } from '../decoding/decoded.ts';

export interface Adapter {
  name: string;
  /** Whether it is a program on the CPU, such as SwiftShader. */
  isSoftware: boolean;
}

/** grammar-tables.ts has the layout of the words. */
export interface GrammarTables {
  words: Uint32Array;
  terminals: number;
  symbols: number;
  rules: number;
}

export interface GpuQuery {
  grammar: GrammarTables;
  ngram: Uint32Array;
  lattice: Lattice;
  /** How many of the lightest words are wanted. Fewer come back only if there are no more. */
  count: number;
}

export interface GpuAnswer {
  distance: number | null;
  words: WeightedWord[];
}

export interface Gpu {
  /** Undefined if there is none. */
  adapter(): Promise<Adapter | undefined>;
  /** Gets a device and compiles the kernels, unless that is done. */
  prepare(): Promise<void>;
  search(query: GpuQuery, signal?: AbortSignal): Promise<GpuAnswer>;
}

/** The work does not fit in the adapter's buffers. */
export class TooLargeError extends LimitError {}

/** The device was lost, or it refused a command. A new device may do better. */
export class DeviceError extends NearmissError {}
