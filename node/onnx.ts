// Runs ONNX files natively where onnxruntime-node is installed, and otherwise in WebAssembly.
import { lazy } from '../core/base/collections.ts';
import { messageOf, NearmissError } from '../core/base/errors.ts';
import type { Network, Tensor } from '../core/repair/channel/neural/model.ts';

export type Runtime = Pick<typeof import('onnxruntime-web'), 'InferenceSession' | 'Tensor'>;

/** The native package is optional, and fails to install offline. Its name is a constant so the compiler ignores it. */
const NATIVE = 'onnxruntime-node';

export const RUNTIMES = {
  async native(): Promise<Runtime> {
    process.env.ORT_DISABLE_TELEMETRY = '1';
    const loaded = (await import(/* @vite-ignore */ NATIVE)) as { default: Runtime };
    return loaded.default;
  },
  async web(): Promise<Runtime> {
    const runtime = await import('onnxruntime-web');
    runtime.env.wasm.numThreads = 1;
    return runtime;
  },
};

export const anyRuntime = lazy(() =>
  RUNTIMES.native()
    .catch(() => RUNTIMES.web())
    .catch((error: unknown) => {
      throw new NearmissError(
        `neither onnxruntime-node nor onnxruntime-web loads (${messageOf(error).split('\n')[0]})`,
      );
    }),
);

export async function loadNetwork(bytes: Uint8Array, runtime: () => Promise<Runtime> = anyRuntime): Promise<Network> {
  const { InferenceSession, Tensor } = await runtime();
  // The networks are too small to gain from threads. Electron kills a process that allocates a large memory arena.
  const options = {
    intraOpNumThreads: 1,
    interOpNumThreads: 1,
    enableCpuMemArena: false,
    logSeverityLevel: 3,
  } as const;
  const session = await InferenceSession.create(bytes, options);
  return async (inputs) => {
    const feeds = Object.entries(inputs).map(([name, { data, dims }]) => [
      name,
      data instanceof Int32Array ? new Tensor('int32', data, dims) : new Tensor('float32', data, dims),
    ]);
    return (await session.run(Object.fromEntries(feeds))) as Record<string, Tensor>;
  };
}
