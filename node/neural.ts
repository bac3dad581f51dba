import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { lazy } from '../core/base/collections.ts';
import type { Models } from '../core/language/compile.ts';
import type { NeuralCard, NeuralModel } from '../core/ranking/neural/model.ts';
import { MODELS, NEURAL_MODELS } from '../grammars/index.ts';
import { loadNetwork } from './onnx.ts';

/** Searches for the folder, since this module is bundled at several depths. */
function modelsFolder(): URL {
  for (let folder = new URL('.', import.meta.url); ; folder = new URL('..', folder)) {
    const models = new URL('assets/models/', folder);
    if (existsSync(models)) return models;
    if (new URL('..', folder).href === folder.href) throw new Error('the folder assets/models is missing');
  }
}

/** Reads the files here and passes their bytes, since native code cannot read inside the app's archive. */
export async function loadNeuralModel(name: string, folder = modelsFolder()): Promise<NeuralModel> {
  const read = (part: string) => readFile(new URL(`${name}.${part}`, folder));
  return {
    card: JSON.parse((await read('neural.json')).toString()) as NeuralCard,
    localizer: await loadNetwork(await read('localizer.onnx')),
    reranker: await loadNetwork(await read('reranker.onnx')),
  };
}

/** The built-in models, with their networks. */
export const ALL_MODELS: Models = new Map(
  Array.from(MODELS, ([name, model]) => [
    name,
    NEURAL_MODELS.includes(name) ? { ...model, neural: lazy(async () => loadNeuralModel(name)) } : model,
  ]),
);
