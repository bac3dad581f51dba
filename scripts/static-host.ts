import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { getOrAdd } from '../core/base/collections.ts';

export interface StaticHost {
  url: string;
  /** Each file that was asked for, and the bytes that were sent. */
  requests: { file: string; bytes: number }[];
  stop(): Promise<void>;
}

const SITE = 'out/site';
const FOLDER = '/courses/cs101/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Serves the built static page from a subfolder on loopback, as a plain host would. */
export async function hostSite({ isCompressed = false } = {}): Promise<StaticHost> {
  const files = ['index.html', 'service-worker.js', ...readdirSync(`${SITE}/assets`).map((name) => `assets/${name}`)];
  const contents = new Map<string, Buffer>();
  const contentOf = (file: string) =>
    getOrAdd(contents, file, () => {
      const bytes = readFileSync(path.join(SITE, file));
      return isCompressed ? gzipSync(bytes) : bytes;
    });
  if (isCompressed) files.forEach(contentOf);
  const requests: StaticHost['requests'] = [];
  const server = createServer(({ url = '' }, response) => {
    const file = url === FOLDER ? 'index.html' : files.find((each) => url === FOLDER + each);
    requests.push({ file: file ?? url, bytes: file ? contentOf(file).length : 0 });
    if (!file) return void response.writeHead(404).end();
    if (isCompressed) response.setHeader('content-encoding', 'gzip');
    response.setHeader('content-type', TYPES[path.extname(file)] ?? 'application/octet-stream').end(contentOf(file));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`,
    requests,
    async stop() {
      server.closeAllConnections();
      await new Promise((done) => server.close(done));
    },
  };
}
