// Runs an entry as Electron's utility process would: with `process.parentPort`, on which ports arrive.
import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';

process.parentPort = Object.assign(new EventEmitter(), { postMessage: (toParent) => process.send({ toParent }) });
const loaded = import(pathToFileURL(process.argv[2]));
const ports = [];

process.on('disconnect', () => process.exit());
process.on('message', async ({ port: id, label, data, isClosed }) => {
  await loaded;
  if (isClosed) return ports[id].emit('close');
  if (data) return ports[id].isStarted && ports[id].emit('message', { data });
  ports[id] = Object.assign(new EventEmitter(), {
    start: () => (ports[id].isStarted = true),
    postMessage: (reply) => process.send({ port: id, data: reply }),
  });
  return process.parentPort.emit('message', { data: label, ports: [ports[id]] });
});
