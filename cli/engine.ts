// The entry of the engine's process under `serve`. Each window has a numbered line to it.
import { getOrAdd } from '../core/base/collections.ts';
import { EngineMethods } from '../core/service/methods.ts';
import { EngineConnection } from '../core/service/server.ts';
import { BUILTINS } from '../grammars/index.ts';
import { capEngineProcess } from '../node/engine-caps.ts';
import { RESOURCES } from '../node/resources.ts';
import type { FromEngine, ToEngine } from './engine-process.ts';

const methods = new EngineMethods(BUILTINS, RESOURCES);
const connections = new Map<number, EngineConnection>();
// A send fails only if the server is gone.
const send = (message: FromEngine) => process.send?.(message, (error: Error | null) => error && process.exit());

capEngineProcess();
process.on('disconnect', () => process.exit());
process.on('message', ({ line, ...message }: ToEngine) => {
  const connection = getOrAdd(
    connections,
    line,
    () => new EngineConnection(methods, (reply) => send({ line, reply: JSON.stringify(reply) })),
  );
  if ('request' in message) return connection.receive(message.request);
  connection.close();
  connections.delete(line);
});
