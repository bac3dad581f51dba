import type { Plugin } from 'vite';
import loadWabt from 'wabt';

/** Lets a module import WebAssembly text as its assembled bytes. */
export function watPlugin(): Plugin {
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
