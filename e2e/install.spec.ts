// The package as a user gets it: installed in an empty folder, with no variable set.
import { expect, test } from '@playwright/test';
import { execSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith, startServer } from '../test/support/cli.ts';
import { partsOf } from './support/window.ts';

/** Without what `npm run` passes on from this project, such as its packages' commands. */
const env = Object.fromEntries(
  Object.entries(process.env)
    .filter(([name]) => name === 'npm_config_registry' || !/^(npm_|ONNXRUNTIME|INIT_CWD)/.test(name))
    .map(([name, value]) => [name, /^path$/i.test(name) ? withoutPackages(value) : value]),
);
const run = (command, cwd) => execSync(command, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function withoutPackages(folders) {
  const kept = folders.split(path.delimiter).filter((folder) => !folder.includes('node_modules'));
  return kept.join(path.delimiter);
}

const PROGRAM = `
  import { builtinLanguage, type RepairResult } from 'nearmiss';
  const result: RepairResult = await builtinLanguage('json').repair('[1, 2');
  // @ts-expect-error It would pass if the types were missing.
  result.repairs[0].text satisfies number;
  console.log(result.repairs[0].text);`;

const MOST_BYTES = 60_000_000;

function sizeOf(folder) {
  const entries = readdirSync(folder, { recursive: true }).map((name) => lstatSync(path.join(folder, name)));
  return entries.reduce((sum, { size }) => sum + size, 0);
}

async function expectItWorks(source, page, flags = '') {
  const folder = folderWith({});
  run(`npm install ${flags} "${source}"`, folder);
  if (flags) expect(sizeOf(folder)).toBeLessThan(MOST_BYTES);
  const installed = path.join(folder, 'node_modules', 'nearmiss');
  expect(readdirSync(path.join(installed, 'assets', 'models'))).toEqual(readdirSync('assets/models'));

  const options = { cwd: folder, env, shell: true, input: 'v = df.iloc(5:, 2:)', encoding: 'utf8' };
  const { stdout, stderr } = spawnSync('npx --no nearmiss repair -g python --json', options);
  const { ranker, repairs } = JSON.parse(stdout || JSON.stringify({ ranker: stderr, repairs: [] }));
  expect([ranker, repairs[0]?.text]).toEqual(['neural', 'v = df.iloc[5:, 2:]']);

  writeFileSync(path.join(folder, 'use.mts'), PROGRAM);
  run(
    `node "${path.resolve('node_modules/typescript/bin/tsc')}" --strict --module nodenext --target es2022 use.mts`,
    folder,
  );
  expect(run('node use.mjs', folder)).toBe('[1, 2]\n');

  const server = await startServer(['--port', '0'], path.join(installed, 'dist', 'cli.js'));
  try {
    await page.goto(server.url);
    await partsOf(page).offersFirst('insert : )');
    await expect(partsOf(page).results).toContainText('neural order');
  } finally {
    await server.stop();
  }
}

test.describe.configure({ timeout: 600_000 });

test('from npm pack, without its optional parts', { tag: '@served' }, async ({ page }) => {
  const folder = folderWith({});
  run(`npm pack --ignore-scripts --pack-destination "${folder}"`);
  await expectItWorks(path.join(folder, readdirSync(folder)[0]), page, '--omit=optional');
});

test('from a git URL', { tag: ['@served', '@slow'] }, async ({ page }) => {
  const repository = folderWith({});
  for (const file of run('git ls-files -z --cached --others --exclude-standard').split('\0').filter(existsSync))
    cpSync(file, path.join(repository, file));
  run('git init -q && git add . && git -c user.name=Nearmiss -c user.email= commit -qm Install', repository);
  await expectItWorks(`git+${pathToFileURL(repository)}`, page);
});
