// The kinds of import that the source has beside Vite's own. core/assets.d.ts gives their types.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin } from 'vite';
import loadWabt from 'wabt';

const FILE = '?file';

export function assetPlugins(): Plugin[] {
  return [watPlugin(), filePlugin()];
}

/** Lets a module import WebAssembly text as its assembled bytes. */
function watPlugin(): Plugin {
  return {
    name: 'wat',
    async transform(source, id) {
      if (!id.endsWith('.wat')) return null;
      const assembled = (await loadWabt()).parseWat(id, source, { simd: true });
      assembled.validate();
      const bytes = assembled.toBinary({}).buffer;
      return { code: `export default new Uint8Array([${bytes.join(',')}]);`, map: null, moduleType: 'js' };
    },
  };
}

/** Copies a file beside a bundle for Node, and gives its address. Vite's `?url` does that only for a page. */
function filePlugin(): Plugin {
  const copied = new Set<string>();
  return {
    name: 'file',
    enforce: 'pre',
    load(id) {
      if (!id.endsWith(FILE)) return null;
      const file = id.slice(0, -FILE.length);
      if (this.environment.mode !== 'build') return `export default new URL(${JSON.stringify(pathToFileURL(file))});`;
      const reference = this.emitFile({ type: 'asset', fileName: path.basename(file), source: readFileSync(file) });
      copied.add(reference);
      return { code: `export default import.meta.ROLLUP_FILE_URL_${reference};`, moduleType: 'js' };
    },
    resolveFileUrl({ referenceId, relativePath }) {
      return copied.has(referenceId) ? `new URL(${JSON.stringify(relativePath)}, import.meta.url)` : null;
    },
  };
}
