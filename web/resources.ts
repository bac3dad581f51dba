// What the library gives the engine in a browser. Each model is a module, so any bundler can split it off.
import { LocalGpu } from '../core/engine/gpu/local-gpu.ts';
import type { Resources } from '../core/language/compile.ts';
import { modelsIn } from '../grammars/models.ts';
import { fetchedFolder } from './fetched-folder.ts';

const AS_DATA_URLS = import.meta.glob<string>('../assets/models/*.{counts.json,letters,shapes}', {
  query: '?url&inline',
  import: 'default',
});

async function bytesOf(file: string): Promise<Uint8Array> {
  const url = await AS_DATA_URLS[`../assets/models/${file}`]();
  // A page's security policy may not let such an address be fetched.
  return Uint8Array.from(atob(url.slice(url.indexOf(',') + 1)), (byte) => byte.charCodeAt(0));
}

export const RESOURCES: Resources = {
  models: modelsIn(fetchedFolder(bytesOf)),
  gpu: new LocalGpu(async () => globalThis.navigator?.gpu),
};
