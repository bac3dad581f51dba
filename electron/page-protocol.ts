// The page is served from a custom scheme, because a file: page could read any file on the disk.
import { protocol } from 'electron';
import { fileURLToPath } from 'node:url';
import { PAGE_HEADERS, readPage } from '../node/page.ts';

const SCHEME = 'app';

export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** Gives the page's address. Under `electron-vite dev` that is the development server's. */
export async function servePage(): Promise<string> {
  if (import.meta.env.DEV && process.env.ELECTRON_RENDERER_URL) return `${process.env.ELECTRON_RENDERER_URL}/`;
  const page = await readPage(fileURLToPath(new URL('../renderer', import.meta.url)));
  protocol.handle(SCHEME, ({ url }) => {
    const file = page.get(new URL(url).pathname.slice(1) || 'index.html');
    return file
      ? new Response(file.content, { headers: { ...PAGE_HEADERS, 'content-type': file.type } })
      : new Response(null, { status: 404 });
  });
  return `${SCHEME}://nearmiss/`;
}
