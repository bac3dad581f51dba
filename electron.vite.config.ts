import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { assetPlugins } from './scripts/plugins.ts';

export default defineConfig({
  main: {
    plugins: assetPlugins(),
    // The engine has its own entry, since it runs in a process of its own.
    build: {
      externalizeDeps: false,
      rolldownOptions: { input: { index: 'electron/main.ts', engine: 'electron/engine.ts' } },
    },
  },
  preload: {
    // A sandboxed preload script must be one CommonJS file.
    build: {
      externalizeDeps: false,
      rolldownOptions: { input: { index: 'electron/preload.ts' }, output: { format: 'cjs' } },
    },
  },
  renderer: {
    root: 'renderer',
    plugins: [svelte({ configFile: false })],
    // The page's security policy allows no data: addresses.
    build: {
      assetsInlineLimit: 0,
      minify: true,
      chunkSizeWarningLimit: 1_500,
      rolldownOptions: { input: { index: 'renderer/index.html', gpu: 'renderer/gpu.html' } },
    },
  },
});
