import type { Resources } from '../core/language/compile.ts';
import { MODELS } from '../grammars/index.ts';
import { DawnGpu } from './dawn.ts';

/** What the library and the command line give the engine. Nothing is loaded until it is needed. */
export const RESOURCES: Resources = { models: MODELS, gpu: new DawnGpu() };
