// The entry of the engine's utility process. Each message from the main process brings a window's port.
import { EngineMethods } from '../core/service/methods.ts';
import { EngineConnection } from '../core/service/server.ts';
import { BUILTINS, MODELS } from '../grammars/index.ts';
import { yieldToWindow } from '../node/priority.ts';

yieldToWindow();
const methods = new EngineMethods(BUILTINS, MODELS);
/** A port that nothing refers to is collected, and closes. */
const openPorts = new Set<Electron.MessagePortMain>();

process.parentPort.on('message', ({ ports: [port] }) => {
  const connection = new EngineConnection(methods, (reply) => port.postMessage(reply));
  openPorts.add(port);
  port.on('message', ({ data }) => connection.receive(data));
  port.on('close', () => {
    connection.close();
    openPorts.delete(port);
  });
  port.start();
});
