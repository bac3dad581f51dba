import { setInterrupter } from '../core/base/interruption.ts';
import type { Resources } from '../core/language/compile.ts';
import { DawnGpu } from './dawn.ts';
import { interruptAfter } from './interrupter.ts';
import { MODEL_HOST } from './lm/host.ts';
import { ALL_MODELS } from './models.ts';

setInterrupter(interruptAfter);

/** What the library and the command line give the engine. Nothing is loaded until it is needed. */
export const RESOURCES: Resources = { models: ALL_MODELS, gpu: new DawnGpu(), languageModels: MODEL_HOST };
