// The entry of the engine's utility process. Each message from the main process brings a port.
import { net } from 'electron';
import { RemoteGpu, type GpuRequest } from '../core/engine/gpu/remote.ts';
import { EngineMethods } from '../core/service/methods.ts';
import { EngineConnection } from '../core/service/server.ts';
import { BUILTINS } from '../grammars/index.ts';
import { capEngineProcess } from '../node/engine-caps.ts';
import { modelHostOver } from '../node/lm/host.ts';
import { ALL_MODELS } from '../node/models.ts';
import { CHANNEL } from './channels.ts';

type Port = Electron.MessagePortMain;

/** Holds the ports, since a port with no reference is garbage-collected and closes. */
const openPorts = new Set<Port>();
let onGpuPort: ((port: Port) => void) | undefined;

function listen<Message>(port: Port, receive: (message: Message) => void, onClose: () => void): void {
  openPorts.add(port);
  port.on('message', ({ data }) => receive(data));
  port.on('close', () => {
    openPorts.delete(port);
    onClose();
  });
  port.start();
}

const gpu = new RemoteGpu((receive, onClose) => {
  const line = new Promise<Port>((resolve) => (onGpuPort = resolve));
  void line.then((port) => listen(port, receive, onClose));
  process.parentPort.postMessage(CHANNEL.gpuPort);
  return (request: GpuRequest) => void line.then((port) => port.postMessage(request));
});
// Chromium's network stack follows the system's proxy, and Node's does not.
const languageModels = modelHostOver((url, options) => net.fetch(url, options));
const methods = new EngineMethods(BUILTINS, { models: ALL_MODELS, gpu, languageModels });

capEngineProcess();
process.parentPort.on('message', ({ data, ports: [port] }) => {
  if (data === CHANNEL.gpuPort) return onGpuPort?.(port);
  const connection = new EngineConnection(methods, (reply) => port.postMessage(reply));
  listen(
    port,
    (message) => connection.receive(message),
    () => connection.close(),
  );
});
