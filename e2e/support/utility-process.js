// Runs an entry as Electron's utility process would: with `process.parentPort`, on which ports arrive.
import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';

process.parentPort = new EventEmitter();
const loaded = import(pathToFileURL(process.argv[2]));
const ports = [];

process.on('disconnect', () => process.exit());
process.on('message', async ({ port: id, data }) => {
  await loaded;
  if (data) return ports[id].isStarted && ports[id].emit('message', { data });
  ports[id] = Object.assign(new EventEmitter(), {
    start: () => (ports[id].isStarted = true),
    postMessage: (reply) => process.send({ port: id, data: reply }),
  });
  return process.parentPort.emit('message', { ports: [ports[id]] });
});
