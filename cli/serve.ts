// The workbench in a browser. Every address starts with a random token, and only this computer can connect.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { WebSocketServer } from 'ws';
import { messageOf, NearmissError } from '../core/base/errors.ts';
import { LIMITS } from '../core/base/limits.ts';
import { PAGE_HEADERS, readPage } from '../node/page.ts';
import { EngineProcess } from './engine-process.ts';

const LOOPBACK = '127.0.0.1';
/** A browser stores unsaved work by port, so the same one is tried first each time. */
const USUAL_PORT = 6327;
/** This module is bundled into dist/. */
const BUILT = {
  page: fileURLToPath(new URL('../out/renderer', import.meta.url)),
  engine: fileURLToPath(new URL('./engine.js', import.meta.url)),
};

class PortError extends NearmissError {}

export async function serveCommand({ port, open }: { port?: number; open?: boolean }): Promise<void> {
  const { url } = await serve(BUILT, port ?? USUAL_PORT).catch((error: unknown) => {
    if (port !== undefined || !(error instanceof PortError)) throw error;
    console.error(`${error.message}. Another is taken, for which the browser stores its work apart.`);
    return serve(BUILT, 0);
  });
  console.log(`Nearmiss is at ${url}`);
  console.log('Only this computer can reach it, and only by that address. Press Ctrl+C to stop.');
  if (open)
    await (
      await import('open')
    )
      .default(url)
      .catch(() => console.log('No browser could be started: open the address yourself.'));
}

export async function serve(
  built: typeof BUILT,
  port: number,
): Promise<{ url: string; server: Server; engine: EngineProcess }> {
  const page = await readPage(built.page);
  const prefix = `/${randomBytes(24).toString('base64url')}/`;
  const engine = new EngineProcess(built.engine);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.requestBytes.max });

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
    if (isAdmitted) sockets.handleUpgrade(request, socket, head, (client) => engine.attach(client));
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });

  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new PortError(`Cannot listen on port ${port}: ${isTaken ? 'it is in use' : messageOf(error)}`);
  }
  engine.start();
  server.on('close', () => engine.stop());
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${prefix}`, server, engine };
}

/** The path after the token, if the request may be served. The Host check defeats DNS rebinding. */
function admittedPath(
  { headers: { host, origin }, socket, url = '' }: IncomingMessage,
  prefix: string,
): string | undefined {
  const ownHosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!ownHosts.includes(host ?? '') || (origin !== undefined && origin !== `http://${host}`)) return undefined;
  const given = Buffer.from(url.slice(0, prefix.length));
  const wanted = Buffer.from(prefix);
  return given.length === wanted.length && timingSafeEqual(given, wanted)
    ? url.slice(prefix.length).split('?')[0]
    : undefined;
}
