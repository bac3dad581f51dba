import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { lazy } from '../core/base/collections.ts';
import type { Models } from '../core/language/compile.ts';
import type { CountsModel, LearnedModel } from '../core/repair/channel/counts-model.ts';
import type { NeuralCard, NeuralModel } from '../core/repair/channel/neural/model.ts';
import type { BuiltinModel } from '../core/repair/channel/rankers.ts';
import type { Tables } from '../core/repair/source/source.ts';
import { GramTable } from '../core/repair/source/table.ts';
import { TABLES } from '../grammars/index.ts';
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

/** Each is read at its first use, which keeps it out of the start of a command that does not need it. */
const countsOf = (name: string) =>
  lazy(
    () =>
      JSON.parse(readFileSync(new URL(`${name}.counts.json`, modelsFolder()), 'utf8')) as CountsModel | LearnedModel,
  );

const tablesOf = (name: string) =>
  lazy((): Tables => {
    const read = (reading: string) => new GramTable(readFileSync(new URL(`${name}.${reading}`, modelsFolder())));
    return { letters: read('letters'), shapes: read('shapes') };
  });

/** What ships under each language's name, but for the networks. */
export const MODELS: Models = new Map<string, BuiltinModel>([
  ['general', { tables: tablesOf('general') }],
  ['python', { counts: countsOf('python'), tables: tablesOf('python') }],
  ['json', { counts: countsOf('json'), tables: tablesOf('json') }],
  ...['c', 'javascript', 'sql'].map((name) => [name, { counts: countsOf(name) }] as const),
  ...Object.entries(TABLES).map(([name, table]) => [name, { table }] as const),
]);

export const ALL_MODELS: Models = new Map(MODELS).set('python', {
  ...MODELS.get('python'),
  neural: lazy(() => loadNeuralModel('python')),
});
