import { once } from 'node:events';
import { get } from 'node:http';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../cli/serve.ts';
import { folderWith, nearmiss } from './support/cli.ts';

const folder = folderWith({ 'index.html': 'the page' });
const built = { page: folder, engine: path.resolve('dist/engine.js') };
const { url, server, engine } = await serve(built, 0);
const { origin, port, pathname: prefix } = new URL(url);
afterAll(() => server.close());

async function statusOf(requestPath, headers = {}) {
  const [response] = await once(get({ host: '127.0.0.1', port, path: requestPath, headers, agent: false }), 'response');
  return response.resume().statusCode;
}

async function connect(socketPath, headers) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${socketPath}`, { headers });
  await once(socket, 'open');
  return socket;
}

test('it listens on loopback, with a new token each time', async () => {
  const other = await serve(built, 0);
  other.server.close();
  expect(server.address().address).toBe('127.0.0.1');
  expect(prefix).toMatch(/^\/[\w-]{32}\/$/);
  expect(new URL(other.url).pathname).not.toBe(prefix);
});

test('a page needs the token, its own Host and no foreign Origin', async () => {
  expect(await statusOf(prefix)).toBe(200);
  expect(await statusOf(prefix, { host: `localhost:${port}` })).toBe(200);
  expect(await statusOf('/')).toBe(403);
  expect(await statusOf(`/${'x'.repeat(32)}/`)).toBe(403);
  expect(await statusOf(prefix, { host: `example.test:${port}` })).toBe(403);
  expect(await statusOf(prefix, { origin: 'http://example.test' })).toBe(403);
  expect(await statusOf(`${prefix}../${path.basename(folder)}/index.html`)).toBe(404);
});

test('so does the engine, which also needs an Origin', async () => {
  await expect(connect('/engine', { origin })).rejects.toThrow('403');
  await expect(connect(`${prefix}engine`, {})).rejects.toThrow('403');
  await expect(connect(`${prefix}engine`, { origin: 'http://example.test' })).rejects.toThrow('403');
  await expect(connect(`${prefix}engine`, { origin: 'http://example.test', host: 'example.test' })).rejects.toThrow(
    '403',
  );

  const socket = await connect(`${prefix}engine`, { origin });
  socket.send(JSON.stringify({ id: 1, method: 'check', params: { source: 'START -> a', notation: 'plain' } }));
  expect(JSON.parse((await once(socket, 'message'))[0])).toMatchObject({
    id: 1,
    result: { usable: true, rules: ['START'] },
  });
  socket.send('not JSON');
  expect((await once(socket, 'close'))[0]).toBe(1007);
  expect(await statusOf(prefix)).toBe(200);
});

test('a port that is taken, or a page that is not built, is a clear error', async () => {
  expect(nearmiss(['serve', '--port', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it is in use'),
  });
  await expect(serve({ ...built, page: path.join(folder, 'nothing') }, 0)).rejects.toThrow('npm run build');
});

test('the engine is another process, whose end closes the sockets and leaves the server up', async () => {
  const socket = await connect(`${prefix}engine`, { origin });
  engine.start().kill('SIGKILL');
  expect((await once(socket, 'close'))[0]).toBe(1012);
  const next = await connect(`${prefix}engine`, { origin });
  next.send(JSON.stringify({ id: 1, method: 'check', params: { source: 'START -> a', notation: 'plain' } }));
  expect(JSON.parse((await once(next, 'message'))[0]).result.usable).toBe(true);
  next.close();
});

test('no request makes the engine read a file', async () => {
  const lexer = path.join(folderWith({ 'L.g4': "lexer grammar L; A : 'secret';" }), 'L');
  const source = `parser grammar P; options { tokenVocab = '${lexer}'; } s : A ;`;
  const socket = await connect(`${prefix}engine`, { origin });
  socket.send(
    JSON.stringify({ id: 1, method: 'convert', params: { grammar: { source, notation: 'antlr' }, target: 'nmg' } }),
  );
  expect(JSON.parse((await once(socket, 'message'))[0])).toEqual({ id: 1, error: expect.stringContaining('L.g4') });
  socket.close();
});
