// Runs ONNX files natively where onnxruntime-node is installed, and otherwise in WebAssembly.
import { readFile } from 'node:fs/promises';
import { lazy } from '../core/base/collections.ts';
import { messageOf, NearmissError } from '../core/base/errors.ts';
import type { Network } from '../core/repair/channel/neural/model.ts';
import { networkOn, webAssemblyRuntime, type Runtime } from '../web/onnx.ts';

/** The native package is optional, and fails to install offline. Its name is a constant so the compiler ignores it. */
const NATIVE = 'onnxruntime-node';

export const RUNTIMES = {
  async native(): Promise<Runtime> {
    process.env.ORT_DISABLE_TELEMETRY = '1';
    const loaded = (await import(/* @vite-ignore */ NATIVE)) as { default: Runtime };
    return loaded.default;
  },
  async web(): Promise<Runtime> {
    const { default: binary } = await import('onnxruntime-web/ort-wasm-simd-threaded.wasm?file');
    return webAssemblyRuntime(await readFile(binary));
  },
};

/** Only the native one can open a file by its path. */
export const anyRuntime = lazy(() =>
  RUNTIMES.native()
    .then((runtime) => ({ runtime, isNative: true }))
    .catch(async () => ({ runtime: await RUNTIMES.web(), isNative: false }))
    .catch((error: unknown) => {
      throw new NearmissError(
        `ONNX Runtime loads neither natively nor in WebAssembly (${messageOf(error).split('\n')[0]})`,
      );
    }),
);

export async function loadNetwork(bytes: Uint8Array, chosen?: () => Promise<Runtime>): Promise<Network> {
  return networkOn(chosen ? await chosen() : (await anyRuntime()).runtime, bytes);
}
