// The desktop app's hidden window. It lends its WebGPU to the engine, over a port.
import { GPU_PORT, LocalGpu, serveGpu, type GpuRequest } from '../core/protocol/gpu.ts';

const gpu = new LocalGpu(async () => navigator.gpu);

window.addEventListener('message', ({ source, data, ports: [port] }) => {
  if (source !== window || data !== GPU_PORT) return;
  const receive = serveGpu(gpu, (reply) => port.postMessage(reply));
  port.onmessage = (message: MessageEvent<GpuRequest>) => receive(message.data);
});
