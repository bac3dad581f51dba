import { defineConfig } from 'vitest/config';
import { assetPlugins } from './scripts/plugins.ts';
import { swiftShaderEnvironment } from './scripts/swiftshader.js';

/** Builds the library and the command line, and runs the unit tests. The app has its own configuration. */
export default defineConfig({
  plugins: assetPlugins(),
  logLevel: 'warn',
  // A tenth of this package is used, so that part is bundled, and users install none of it.
  ssr: { noExternal: ['onnxruntime-web'] },
  build: {
    ssr: true,
    ssrEmitAssets: true,
    target: 'node20',
    outDir: 'dist',
    rolldownOptions: {
      input: {
        index: 'node/library.ts',
        cli: 'cli/main.ts',
        engine: 'cli/engine.ts',
        'fix-worker': 'cli/fix-worker.ts',
      },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
  // Test files share their modules, so the engine is loaded and warmed up once for each core.
  test: {
    isolate: false,
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    env: swiftShaderEnvironment(),
  },
});
