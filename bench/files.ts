// How often and how fast `fix` restores whole files, and how its cost grows with their length.
import { jsonrepair } from 'jsonrepair';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { TextEdit } from '../core/base/text.ts';
import { compile } from '../core/language/compile.ts';
import { lex } from '../core/lexing/lexer.ts';
import { applied } from '../core/splicing/edits.ts';
import { BUILTINS } from '../grammars/index.ts';
import { builtinLanguage } from '../node/library.ts';
import { RESOURCES } from '../node/resources.ts';
import { Random } from '../training/random.ts';
import { jsonValueOf, lineCountOf, manifests, withErrors } from './broken-files.ts';
import { CPython } from './cpython.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

interface Broken {
  text: string;
  broken: string;
}

type Mistake = (token: string, next: string) => string | undefined;

const MODULES = 200;
const JSON_FILES = 150;
const removing =
  (marks: string): Mistake =>
  (token) =>
    token.length === 1 && marks.includes(token) ? '' : undefined;
const quoted = (token: string) => /^"[\w .-]+"$/.test(token);

/** The first kinds are made in three places, and the rest wherever they can be. */
const JSON_ERRORS: [title: string, error: Mistake, isEverywhere?: true][] = [
  ['3 brackets lost', removing('{}[]')],
  ['3 commas or colons lost', removing(',:')],
  ['3 marks doubled', (token) => ('{}[],:'.includes(token) ? token + token : undefined)],
  ['3 closing quotes lost', (token) => (quoted(token) ? token.slice(0, -1) : undefined)],
  ['single quotes', (token) => (quoted(token) ? `'${token.slice(1, -1)}'` : undefined), true],
  ['bare keys', (token, next) => (/^"[a-z]\w*"$/i.test(token) && next === ':' ? token.slice(1, -1) : undefined), true],
  ['trailing commas', (token, next) => (/^[\]}]$/.test(next) && !'[{'.includes(token) ? `${token},` : undefined), true],
];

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
  await compareOnJson();
}

function errorsIn(language: string): (text: string, error: Mistake) => TextEdit[] {
  const builtin = BUILTINS.filter(({ name }) => name === language)[0];
  const { grammar } = compile(builtin.source, builtin, RESOURCES);
  return (text, error) => {
    const tokens = lex(grammar, text).tokens.filter(({ isLayout }) => !isLayout);
    const texts = tokens.map(({ from, to }) => text.slice(from, to));
    return tokens.flatMap(({ from, to }, at) => {
      const insert = error(texts[at], texts[at + 1] ?? '');
      return insert === undefined ? [] : { from, to, insert };
    });
  };
}

function brokenModules(): Broken[] {
  const [python, random, errorsOf] = [new CPython(), new Random(1), errorsIn('python')];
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

/** The first few are run twice, to load the models and warm the compiler up. */
async function timed(files: readonly Broken[], restore: (broken: string) => Promise<string>) {
  const results: (Broken & { result: string; time: number })[] = [];
  for (const file of [...files.slice(0, 3), ...files]) {
    const start = performance.now();
    results.push({ ...file, result: await restore(file.broken), time: performance.now() - start });
  }
  return results.slice(-files.length);
}

function share(outcomes: readonly boolean[]): string {
  return (outcomes.filter(Boolean).length / outcomes.length).toFixed(3);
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

async function compareOnJson(): Promise<void> {
  console.log('\nPackage manifests: the share whose value comes back, and the median milliseconds.\n');
  const [random, errorsOf] = [new Random(2), errorsIn('json')];
  const texts = manifests()
    .filter((text) => lineCountOf(text) >= 60)
    .slice(0, JSON_FILES);
  const tools = [
    async (broken: string) => (await builtinLanguage('json').fix(broken)).text,
    async (broken: string) =>
      Promise.resolve(broken)
        .then(jsonrepair)
        .catch(() => broken),
  ];
  const print = tablePrinter(['errors'.padStart(24), 'files', 'Nearmiss', 'ms', 'jsonrepair', 'ms']);
  for (const [title, error, isEverywhere] of JSON_ERRORS) {
    const files = texts.flatMap((text) => {
      const edits = errorsOf(text, error);
      const accepts = (each: string[]) => each.map((one) => jsonValueOf(one) !== undefined);
      const broken = isEverywhere ? applied(text, edits) : withErrors(text, edits, random, accepts);
      return broken === undefined || accepts([broken])[0] ? [] : { text, broken };
    });
    const cells = [title, `${files.length}`];
    for (const tool of tools) {
      const results = await timed(files, tool);
      cells.push(share(results.map(({ result, text }) => jsonValueOf(result) === jsonValueOf(text))));
      cells.push(milliseconds(median(results.map(({ time }) => time))));
    }
    print(cells);
  }
}
