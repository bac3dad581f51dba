// Builds the static page, into out/site. Every address in it is relative, so it works in any folder of any host.
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { defineConfig, type Plugin } from 'vite';
import { assetPlugins } from '../scripts/plugins.ts';

const OUTPUT = path.resolve('out/site');

/** It is not bundled, and is told what the build has made. */
function serviceWorkerPlugin(): Plugin {
  return {
    name: 'service-worker',
    closeBundle() {
      const files = readdirSync(path.join(OUTPUT, 'assets')).map((name) => `assets/${name}`);
      const source = readFileSync('web/service-worker.js', 'utf8');
      writeFileSync(path.join(OUTPUT, 'service-worker.js'), `const FILES = ${JSON.stringify(files)};\n${source}`);
    },
  };
}

export default defineConfig({
  root: 'web',
  base: './',
  logLevel: 'warn',
  plugins: [svelte({ configFile: false }), serviceWorkerPlugin()],
  worker: { format: 'es', plugins: assetPlugins },
  build: { outDir: OUTPUT, emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1_500 },
});
