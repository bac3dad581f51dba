// The workbench in a browser. Every address starts with a random token, and only this computer can connect.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { WebSocketServer, type WebSocket } from 'ws';
import { messageOf, NearmissError } from '../core/base/errors.ts';
import { LIMITS } from '../core/base/limits.ts';
import { EngineMethods } from '../core/service/methods.ts';
import { EngineConnection } from '../core/service/server.ts';
import { BUILTINS } from '../grammars/index.ts';
import { RESOURCES } from '../node/resources.ts';
import { PAGE_HEADERS, readPage } from '../node/page.ts';
import { yieldToWindow } from '../node/priority.ts';

const LOOPBACK = '127.0.0.1';
/** This module is bundled into dist/. */
const PAGE_FOLDER = fileURLToPath(new URL('../out/renderer', import.meta.url));

export async function serveCommand({ port = 0, open = false }): Promise<void> {
  const { url } = await serve(PAGE_FOLDER, port);
  console.log(`Nearmiss is at ${url}`);
  console.log('Only this computer can reach it, and only by that address. Press Ctrl+C to stop.');
  if (open)
    await (
      await import('open')
    )
      .default(url)
      .catch(() => console.log('No browser could be started: open the address yourself.'));
  // Last, since a browser that was started from here would inherit it.
  yieldToWindow();
}

export async function serve(pageFolder: string, port: number): Promise<{ url: string; server: Server }> {
  const page = await readPage(pageFolder);
  const prefix = `/${randomBytes(24).toString('base64url')}/`;
  const methods = new EngineMethods(BUILTINS, RESOURCES);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.fileBytes.max });

  const server = createServer((request, response) => {
    const path = admittedPath(request, prefix);
    const file = path === undefined ? undefined : page.get(path || 'index.html');
    if (file) response.writeHead(200, { ...PAGE_HEADERS, 'content-type': file.type }).end(file.content);
    else if (path !== undefined) response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n');
    else
      response
        .writeHead(403, { 'content-type': 'text/plain' })
        .end('Use the whole address that nearmiss serve printed.\n');
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const isAdmitted = admittedPath(request, prefix) === 'engine' && request.headers.origin !== undefined;
    if (isAdmitted) sockets.handleUpgrade(request, socket, head, (client) => attach(client, methods));
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });

  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new NearmissError(`Cannot listen on port ${port}: ${isTaken ? 'it is in use' : messageOf(error)}`);
  }
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${prefix}`, server };
}

/** The path after the token, if the request may be served. The Host check defeats DNS rebinding. */
function admittedPath(
  { headers: { host, origin }, socket, url = '' }: IncomingMessage,
  prefix: string,
): string | undefined {
  const ownHosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!ownHosts.includes(host ?? '') || (origin !== undefined && origin !== `http://${host}`)) return undefined;
  const [given, wanted] = [Buffer.from(url.slice(0, prefix.length)), Buffer.from(prefix)];
  return given.length === wanted.length && timingSafeEqual(given, wanted)
    ? url.slice(prefix.length).split('?')[0]
    : undefined;
}

function attach(socket: WebSocket, methods: EngineMethods): void {
  const connection = new EngineConnection(methods, (reply) => socket.send(JSON.stringify(reply)));
  socket.on('message', (data: Buffer) => {
    try {
      connection.receive(JSON.parse(data.toString()));
    } catch {
      socket.close(1007, 'A message was not JSON');
    }
  });
  socket.on('close', () => connection.close());
  socket.on('error', () => socket.terminate());
}
