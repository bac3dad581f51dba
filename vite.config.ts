import { defineConfig } from 'vitest/config';
import { swiftShaderEnvironment } from './scripts/swiftshader.js';
import { watPlugin } from './scripts/wat-plugin.ts';

/** Builds the library and the command line, and runs the unit tests. The app has its own configuration. */
export default defineConfig({
  plugins: [watPlugin()],
  logLevel: 'warn',
  build: {
    ssr: true,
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
