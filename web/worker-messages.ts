import type { Reply } from '../core/protocol/index.ts';

/** How often the engine's worker shows that it is alive. */
export const PULSE_MS = 500;

/** A pulse also says whether the worker is about to match patterns that may backtrack without end. */
export type FromWorker = Reply | { isMatching: boolean };
