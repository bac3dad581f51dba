// Bundles one TypeScript script as the product is bundled, then runs it: node scripts/run.js FILE [ARGUMENTS]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { build } from 'vite';

const [entry, ...args] = process.argv.slice(2);
const name = path.parse(entry).name;
const outDir = path.join('node_modules', '.cache', 'nearmiss', name);

await build({ build: { ssr: entry, outDir, rolldownOptions: { input: entry } } });
process.exitCode =
  spawnSync(process.execPath, [path.join(outDir, `${name}.js`), ...args], { stdio: 'inherit' }).status ?? 1;
