// The built renderer, as both hosts serve it. It is read once, so a request can name nothing else on the disk.
import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { NearmissError } from '../core/base/errors.ts';

export interface PageFile {
  type: string;
  content: Buffer<ArrayBuffer>;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export const PAGE_HEADERS = {
  // CodeMirror injects its styles.
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** By path from the folder, with forward slashes. */
export async function readPage(folder: string): Promise<Map<string, PageFile>> {
  const page = new Map<string, PageFile>();
  for (const name of await readdir(folder, { recursive: true }).catch(() => [])) {
    const type = TYPES[path.extname(name)];
    if (type) page.set(name.replaceAll(path.sep, '/'), { type, content: await readFile(path.join(folder, name)) });
  }
  if (!page.has('index.html')) throw new NearmissError('The workbench is not built. Run: npm run build');
  return page;
}
