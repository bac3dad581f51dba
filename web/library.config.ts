// Builds the library for browsers, into dist/browser.
import { defineConfig } from 'vite';
import { assetPlugins } from '../scripts/plugins.ts';

export default defineConfig({
  plugins: assetPlugins(),
  logLevel: 'warn',
  build: {
    outDir: 'dist/browser',
    minify: false,
    lib: { entry: { index: 'node/library.ts' }, formats: ['es'] },
  },
});
