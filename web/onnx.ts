// ONNX Runtime in WebAssembly, which is the same in a browser and in Node.
import type { Network, Tensor } from '../core/repair/channel/neural/model.ts';

export type Runtime = Pick<typeof import('onnxruntime-web'), 'InferenceSession' | 'Tensor'>;

export async function webAssemblyRuntime(binary: Uint8Array): Promise<Runtime> {
  const runtime = await import('onnxruntime-web/wasm');
  Object.assign(runtime.env.wasm, { numThreads: 1, wasmBinary: binary });
  return runtime;
}

export async function networkOn({ InferenceSession, Tensor }: Runtime, bytes: Uint8Array): Promise<Network> {
  // The networks are too small to gain from threads or an optimizer. Electron kills a process that allocates a large memory arena.
  const options = {
    intraOpNumThreads: 1,
    interOpNumThreads: 1,
    graphOptimizationLevel: 'disabled',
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
