import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { filesAt } from '../cli/folders.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { seeded } from './support/random.ts';

const hasGit = spawnSync('git', ['--version']).status === 0;
const git = (cwd, args, input?) => spawnSync('git', args, { cwd, input, encoding: 'utf8' }).stdout;
const texts = (...names) => Object.fromEntries(names.map((name) => [name, '[1 2]\n']));
const listed = async (root, folder = '') =>
  (await filesAt([path.join(root, folder)], {}).catch(() => [])).map((file) =>
    path.relative(root, file).split(path.sep).join('/'),
  );

beforeEach(() => {
  const settings = folderWith({ 'git/ignore': 'global*\n', gitconfig: '' });
  vi.stubEnv('XDG_CONFIG_HOME', settings);
  vi.stubEnv('GIT_CONFIG_GLOBAL', path.join(settings, 'gitconfig'));
});
afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasGit)('in a repository', () => {
  const FOLDERS = ['', 'a/', 'a/b/', 'a/b/a/', 'b/', '[é] c/', 'a/[é] c/'];
  const NAMES = ['x.py', 'y.py', 'X.json', 'global.py', '#z'];
  const PATTERNS = [
    ...'a b a/ /a /b/ b/a a/b/ x.py /x.py x.py/ *.py x* ?.json [xy].py * */ /* **/b a/** a/**/x.py'.split(' '),
    ...['a/*', '*/y.py', 'global.py', '#z', '\\#z', 'y.py  ', ' x.py', ''],
  ];

  test.each(Array.from({ length: 20 }, (_, seed) => seed))('files are left out as git says (%i)', async (seed) => {
    const { below, pick, several } = seeded(seed);
    const patterns = () => several(below(4), () => pick(['', '', '!']) + pick(PATTERNS)).join(pick(['\n', '\r\n']));
    const names = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name));
    const root = folderWith({
      ...texts(...names),
      ...Object.fromEntries(FOLDERS.map((folder) => [`${folder}.gitignore`, pick(['', '\uFEFF']) + patterns()])),
    });
    git(root, ['init']);
    git(root, ['config', 'core.ignorecase', 'false']);
    writeFileSync(path.join(root, '.git/info/exclude'), patterns());
    const ignored = git(root, ['check-ignore', '-z', '--stdin'], names.join('\0')).split('\0');
    const folder = pick(['', '', ...FOLDERS]);
    const kept = names.filter((name) => name.startsWith(folder) && !ignored.includes(name)).sort();
    expect(await listed(root, folder)).toEqual(kept);
    vi.stubEnv('PATH', '');
    expect(await listed(root, folder), 'without git').toEqual(kept);
  });

  test('a tracked file is taken, an inner repository has its own patterns, and no program of either runs', async () => {
    const root = folderWith({
      ...texts('out/tracked', 'out/made', 'inner/out/kept', 'inner/left', 'left', 'named'),
      '.gitignore': 'out/\n',
      'inner/.gitignore': 'left\n',
      '.excludes': 'named\n',
    });
    git(root, ['init']);
    git(root, ['init', 'inner']);
    git(root, ['add', '--force', 'out/tracked']);
    git(root, ['config', 'core.excludesFile', path.join(root, '.excludes')]);
    git(root, ['config', 'core.fsmonitor', 'echo > .ran']);
    vi.stubEnv('GIT_DIR', path.join(root, 'inner/.git'));
    expect(await listed(root)).toEqual(['inner/out/kept', 'left', 'out/tracked']);
    expect(existsSync(path.join(root, '.ran'))).toBe(false);
  });
});

describe('with no repository', () => {
  const project = () =>
    folderWith({ ...texts('src/a.json', 'src/build/b.json', 'venv/c.json'), '.gitignore': 'build/\n/venv' });
  const isFixed = (root, name) => readFileSync(path.join(root, name), 'utf8') !== '[1 2]\n';

  test('fix leaves what .gitignore names, unless it is told the file or --no-ignore', () => {
    const root = project();
    const fix = (...args) => nearmiss(['fix', '-g', 'json', '--write', ...args], '', root);
    const fixed = () => ['src/a.json', 'src/build/b.json', 'venv/c.json'].map((name) => isFixed(root, name));
    expect(fix('src', 'venv')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/venv has no file.*--no-ignore/),
    });
    expect(fixed()).toEqual([true, false, false]);
    fix('venv/c.json');
    expect(fixed()).toEqual([true, false, true]);
    fix('--no-ignore', '.');
    expect(fixed()).toEqual([true, true, true]);
  });

  test('so does train', () => {
    const root = folderWith({ 'a.json': '[1]', 'build/b.json': '[2]', '.gitignore': 'build' });
    const filesOf = (...flags) =>
      JSON.parse(nearmiss(['train', '-g', 'json', '--json', ...flags, '.'], '', root).stdout).files;
    expect([filesOf(), filesOf('--no-ignore')]).toEqual([1, 2]);
  });
});
