// The desktop app's hidden window. It lends its WebGPU to the engine, over a port.
import { LocalGpu } from '../core/engine/gpu/local-gpu.ts';
import { serveGpu, type GpuRequest } from '../core/engine/gpu/remote.ts';
import { GPU_PORT } from '../core/protocol/desktop.ts';

const gpu = new LocalGpu(async () => navigator.gpu);

window.addEventListener('message', ({ source, data, ports: [port] }) => {
  if (source !== window || data !== GPU_PORT) return;
  const receive = serveGpu(gpu, (reply) => port.postMessage(reply));
  port.onmessage = (message: MessageEvent<GpuRequest>) => receive(message.data);
});
