import path from 'node:path';
import { lazy } from '../../core/base/collections.ts';
import type { ModelHost, TextScorer } from '../../core/repair/score/text-scorer.ts';
import type { Fetch } from './download.ts';
import { modelFilesIn } from './folder.ts';

/** Only the latest is kept, since a model takes hundreds of megabytes. */
let latest: { folder: string; scorer: TextScorer } | undefined;

/** A model is loaded when it is first asked something. */
function open(folder: string): TextScorer {
  if (latest?.folder === path.resolve(folder)) return latest.scorer;
  const files = modelFilesIn(folder);
  const model = lazy(async () => (await import('./causal-model.ts')).CausalModel.load(folder, files));
  // A folder that failed may have been put right since.
  const loaded = () => model().catch((error: unknown) => ((latest = undefined), Promise.reject(error)));
  latest = { folder: path.resolve(folder), scorer: async (texts, signal) => (await loaded()).score(texts, signal) };
  return latest.scorer;
}

export function modelHostOver(fetch?: Fetch): ModelHost {
  return {
    open,
    async download(onProgress, signal, folder) {
      const { defaultFolder, downloadModel } = await import('./download.ts');
      await downloadModel((folder ??= defaultFolder()), { fetch, onProgress, signal });
      return folder;
    },
  };
}

export const MODEL_HOST = modelHostOver();
