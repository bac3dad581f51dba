import { existsSync, readFileSync } from 'node:fs';
import { lazy } from '../core/base/collections.ts';
import { modelsIn, withNetworks, type ModelFolder } from '../grammars/models.ts';
import { loadNetwork } from './onnx.ts';

/** Searches for the folder, since this module is bundled at several depths. */
const address = lazy(() => {
  for (let folder = new URL('.', import.meta.url); ; folder = new URL('..', folder)) {
    const models = new URL('assets/models/', folder);
    if (existsSync(models)) return models;
    if (new URL('..', folder).href === folder.href) throw new Error('the folder assets/models is missing');
  }
});

/** The runtime gets bytes and no path, since native code cannot read inside the app's archive. */
const FOLDER: ModelFolder = { read: (file) => readFileSync(new URL(file, address())) };

/** All but the networks. */
export const MODELS = modelsIn(FOLDER);

export const ALL_MODELS = withNetworks(MODELS, FOLDER, loadNetwork);
