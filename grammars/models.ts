// What ships under each language's name, in assets/models. A host says how those files are read.
import { lazy } from '../core/base/collections.ts';
import type { Models } from '../core/language/compile.ts';
import type { CountsModel, LearnedModel } from '../core/repair/channel/counts-model.ts';
import type { Network, NeuralCard, NeuralModel } from '../core/repair/channel/neural/model.ts';
import type { BuiltinModel } from '../core/repair/channel/rankers.ts';
import { GramTable } from '../core/repair/source/table.ts';
import { TABLES } from './index.ts';

export interface ModelFolder {
  /** For a host that has to wait for its files. It is awaited before they are read. */
  fetch?(files: readonly string[]): Promise<void>;
  read(file: string): Uint8Array;
}

type NetworkLoader = (bytes: Uint8Array) => Promise<Network>;

/** The models of C, JavaScript and SQL have their tables in the file of counts. */
const SHIPPED = {
  general: { hasCounts: false, hasTables: true },
  python: { hasCounts: true, hasTables: true },
  json: { hasCounts: true, hasTables: true },
  c: { hasCounts: true, hasTables: false },
  javascript: { hasCounts: true, hasTables: false },
  sql: { hasCounts: true, hasTables: false },
};

const jsonIn = (folder: ModelFolder, file: string): unknown => JSON.parse(new TextDecoder().decode(folder.read(file)));

/** Each file is read at its first use, which keeps it out of the start of a command that does not need it. */
export function modelsIn(folder: ModelFolder): Models {
  const models = new Map<string, BuiltinModel>(Object.entries(TABLES).map(([name, table]) => [name, { table }]));
  for (const [name, { hasCounts, hasTables }] of Object.entries(SHIPPED)) {
    const [counts, letters, shapes] = ['counts.json', 'letters', 'shapes'].map((part) => `${name}.${part}`);
    const files = [...(hasCounts ? [counts] : []), ...(hasTables ? [letters, shapes] : [])];
    const tableIn = (file: string) => new GramTable(folder.read(file));
    models.set(name, {
      fetch: async () => folder.fetch?.(files),
      counts: hasCounts ? lazy(() => jsonIn(folder, counts) as CountsModel | LearnedModel) : undefined,
      tables: hasTables ? lazy(() => ({ letters: tableIn(letters), shapes: tableIn(shapes) })) : undefined,
    });
  }
  return models;
}

export function withNetworks(models: Models, folder: ModelFolder, load: NetworkLoader): Models {
  const neural = lazy(() => neuralModelIn(folder, 'python', load));
  return new Map(models).set('python', { ...models.get('python'), neural });
}

async function neuralModelIn(folder: ModelFolder, name: string, load: NetworkLoader): Promise<NeuralModel> {
  const files = ['neural.json', 'localizer.onnx', 'reranker.onnx'].map((part) => `${name}.${part}`);
  const [card, localizer, reranker] = files;
  await folder.fetch?.(files);
  return {
    card: jsonIn(folder, card) as NeuralCard,
    localizer: await load(folder.read(localizer)),
    reranker: await load(folder.read(reranker)),
  };
}
