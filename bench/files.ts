// How often and how fast `fix` restores whole files, and how its cost grows with their length.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { builtinLanguage } from '../node/library.ts';
import { Random } from '../core/base/random.ts';
import { errorsIn, lineCountOf, removing, share, timed, withErrors, type Broken } from './broken-files.ts';
import { CPython } from './cpython.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

const MODULES = 200;

export async function benchmarkFiles(): Promise<void> {
  const modules = brokenModules();
  console.log('\nWhole modules of the standard library, with three brackets or colons removed.\n');
  const results = await timed(modules, async (broken) => (await builtinLanguage('python').fix(broken)).text);
  const parsing = new CPython().accepts(results.map(({ result }) => result));
  tablePrinter(['modules', 'restored exactly', 'CPython parses', 'median ms', 'slowest ms'])([
    `${modules.length}`,
    share(results.map(({ result, text }) => result === text)),
    share(parsing),
    milliseconds(median(results.map(({ time }) => time))),
    milliseconds(Math.max(...results.map(({ time }) => time))),
  ]);
  printGrowth(modules);
}

function brokenModules(): Broken[] {
  const python = new CPython();
  const random = new Random(1);
  const errorsOf = errorsIn('python');
  const sized = Object.values(python.standardLibrary()).filter(
    (text) => lineCountOf(text) >= 500 && lineCountOf(text) <= 1_500,
  );
  const isValid = python.accepts(sized);
  const shuffled = sized
    .flatMap((text, at) => (isValid[at] ? { text, key: random.fraction() } : []))
    .sort((a, b) => a.key - b.key);
  return shuffled.slice(0, MODULES).flatMap(({ text }) => {
    const broken = withErrors(text, errorsOf(text, removing('()[]{}:')), random, (texts) => python.accepts(texts));
    return broken === undefined ? [] : { text, broken };
  });
}

/** Modules are joined end to end, and each length has a process of its own. */
function printGrowth(modules: readonly Broken[]): void {
  console.log('\nThe command, on modules joined end to end. Its start and the loading of the models are included.\n');
  const print = tablePrinter(['lines'.padStart(7), 'errors', 'seconds', 'peak MB']);
  const folder = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
  const [file, probe] = ['joined.py', 'peak.cjs'].map((name) => path.join(folder, name));
  writeFileSync(probe, "process.on('exit', () => console.error(`peak ${process.resourceUsage().maxRSS}`));");
  for (const [count, brokenCount] of [
    [1, 1],
    [10, 1],
    [50, 1],
    [100, 1],
    [10, 10],
    [50, 50],
  ]) {
    const parts = modules.slice(0, count).map(({ text, broken }, at) => (at < brokenCount ? broken : text));
    writeFileSync(file, parts.reverse().join('\n'));
    const start = performance.now();
    const { stderr } = spawnSync(process.execPath, ['-r', probe, 'dist/cli.js', 'fix', '-g', 'python', file], {
      encoding: 'utf8',
    });
    const megabytes = Math.max(...Array.from(stderr.matchAll(/^peak (\d+)/gm), ([, peak]) => Number(peak) / 1024));
    const seconds = (performance.now() - start) / 1_000;
    print([
      lineCountOf(parts.join('\n')).toLocaleString('en-US'),
      `${3 * brokenCount}`,
      seconds.toFixed(1),
      megabytes.toFixed(0),
    ]);
  }
  rmSync(folder, { recursive: true });
}
