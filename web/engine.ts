// The entry of the engine's Web Worker, on the static page.
import runtimeAddress from 'onnxruntime-web/ort-wasm-simd-threaded.wasm?url';
import { lazy } from '../core/base/collections.ts';
import { setInterrupter } from '../core/base/interruption.ts';
import { LocalGpu } from '../core/engine/gpu/local-gpu.ts';
import { EngineMethods } from '../core/service/methods.ts';
import { EngineConnection } from '../core/service/server.ts';
import { BUILTINS } from '../grammars/index.ts';
import { modelsIn, withNetworks } from '../grammars/models.ts';
import { fetchedFolder } from './fetched-folder.ts';
import { networkOn, webAssemblyRuntime } from './onnx.ts';
import { PULSE_MS, type FromWorker } from './worker-messages.ts';

const ADDRESSES = import.meta.glob<string>('../assets/models/*', { query: '?url', import: 'default', eager: true });
/** The service worker's. This script is in the page's folder `assets`. */
const CACHE = `nearmiss ${new URL('..', self.location.href).href}`;

/** On a first visit the service worker is not there yet, so a file is put in its cache here. */
async function bytesAt(address: string): Promise<Uint8Array> {
  const cache = await globalThis.caches?.open(CACHE).catch(() => undefined);
  const kept = await cache?.match(address, { ignoreVary: true });
  const response = kept ?? (await fetch(address));
  if (!response.ok) throw new Error(`the host answered ${response.status}`);
  if (!kept) cache?.put(address, response.clone()).catch(console.warn);
  return new Uint8Array(await response.arrayBuffer());
}

const folder = fetchedFolder((file) => bytesAt(ADDRESSES[`../assets/models/${file}`]));
const runtime = lazy(async () => webAssemblyRuntime(await bytesAt(runtimeAddress)));
const models = withNetworks(modelsIn(folder), folder, async (bytes) => networkOn(await runtime(), bytes));
const send = (message: FromWorker) => self.postMessage(message);
const connection = new EngineConnection(
  new EngineMethods(BUILTINS, { models, gpu: new LocalGpu(async () => navigator.gpu) }),
  send,
);

setInterrupter((step) => {
  send({ isMatching: true });
  try {
    return { result: step() };
  } finally {
    send({ isMatching: false });
  }
});
self.onmessage = ({ data }) => connection.receive(data);
setInterval(() => send({ isMatching: false }), PULSE_MS);
send({ isMatching: false });
