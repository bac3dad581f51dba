import { defineConfig } from 'vitest/config';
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
      input: { index: 'core/index.ts', cli: 'cli/main.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
  test: { include: ['test/**/*.test.ts'], testTimeout: 60_000 },
});
