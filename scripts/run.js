// Bundles one TypeScript script as the product is bundled, then runs it: node scripts/run.js FILE [ARGUMENTS]
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'vite';

const [entry, ...args] = process.argv.slice(2);
const name = path.parse(entry).name;
// Several may run at once.
const outDir = path.join('node_modules', '.cache', 'nearmiss', `${name}-${process.pid}`);

await build({ build: { ssr: entry, outDir, rolldownOptions: { input: entry } } });
process.exitCode =
  spawnSync(process.execPath, [path.join(outDir, `${name}.js`), ...args], { stdio: 'inherit' }).status ?? 1;
rmSync(outDir, { recursive: true });
