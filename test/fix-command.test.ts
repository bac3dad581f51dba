import { applyPatch } from 'diff';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, nearmiss } from './support/cli.ts';
import { pythonModule, withThreeErrors } from './support/long-texts.ts';

const MODULE = pythonModule(30);
const BROKEN = withThreeErrors(MODULE);
const run = (folder, command, input?) => nearmiss(command.split(' '), input, folder);

test('fix prints a diff that restores the file, names each place, and writes nothing', () => {
  const folder = folderWith({ 'a.py': BROKEN, 'b.py': MODULE });
  const { status, stdout, stderr } = run(folder, 'fix -g python a.py b.py');
  expect([status, applyPatch(BROKEN, stdout)]).toEqual([1, MODULE]);
  expect(stderr.match(/^a\.py:\d+/gm)).toEqual(['a.py:40', 'a.py:179', 'a.py:337']);
  expect(readFileSync(path.join(folder, 'a.py'), 'utf8')).toBe(BROKEN);
  expect(run(folder, 'fix -g python b.py')).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test('--write changes only the bytes of the repair, and keeps the permissions', () => {
  const forms = {
    'utf8.json': (text) => Buffer.from(`\uFEFF${text}`),
    'utf16.json': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'latin.json': (text) => Buffer.from(text, 'latin1'),
  };
  const saved = (comma) => `{\r\n\t"é": 1${comma}\n\t"b": [2]  \r}`;
  const folder = folderWith(Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, form(saved(''))])));
  chmodSync(path.join(folder, 'latin.json'), 0o751);
  const { mode } = statSync(path.join(folder, 'latin.json'));
  expect(run(folder, `fix -g json --write ${Object.keys(forms).join(' ')}`)).toMatchObject({ status: 0, stdout: '' });
  for (const [name, form] of Object.entries(forms))
    expect(readFileSync(path.join(folder, name))).toEqual(form(saved(',')));
  expect(statSync(path.join(folder, 'latin.json')).mode).toBe(mode);
  expect(readdirSync(folder)).toHaveLength(3);
});

test('a region with no repair is reported, and a missing file does not stop the others', () => {
  const hopelessText = `[${'} {'.repeat(20)}]`;
  const folder = folderWith({ 'hopeless.json': hopelessText, 'near.json': '[1 2]' });
  const hopeless = run(folder, 'fix -g json --write hopeless.json');
  expect([hopeless.status, hopeless.stderr]).toEqual([1, expect.stringContaining('No repair was found')]);
  expect(readFileSync(path.join(folder, 'hopeless.json'), 'utf8')).toBe(hopelessText);
  const { status, stderr } = run(folder, 'fix -g json --write gone.json near.json');
  expect([status, stderr]).toEqual([2, expect.stringContaining('Cannot read gone.json')]);
  expect(readFileSync(path.join(folder, 'near.json'), 'utf8')).toBe('[1, 2]');
});

test('--json has the documented fields, and standard input cannot be written', () => {
  expect(JSON.parse(run('.', 'fix -g json --json', '[1 2]').stdout)).toMatchObject({
    file: '<stdin>',
    valid: false,
    fixed: true,
    text: '[1, 2]',
    edits: [{ from: 2, to: 2, insert: ',' }],
    regions: [{ diagnostic: { line: 1, column: 4 }, repairs: [{ summary: 'insert ,' }] }],
    notes: [],
  });
  expect(run('.', 'fix -g json --write', '[1 2]')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--write needs files'),
  });
});

test('a folder gives the files of the language, in order, and the same from several processes', () => {
  const files = Object.fromEntries(
    Array.from({ length: 9 }, (_, n) => [`${n}.json`, n % 2 ? `[${n}, [${n}]` : `[${n}]`]),
  );
  const folder = folderWith({
    ...files,
    'notes.txt': '[1 2]',
    '.hidden.json': '[',
    '5.json': Buffer.from([0, 1, 0, 0, 2]),
  });
  const [alone, spread] = [1, 3].map((jobs) => run(folder, `fix -g json --jobs ${jobs} .`));
  expect(alone.stdout.match(/^--- .*/gm)).toEqual(['--- 1.json', '--- 3.json', '--- 7.json']);
  expect([alone.status, alone.stderr]).toEqual([2, expect.stringContaining('5.json')]);
  for (const part of ['status', 'stdout', 'stderr']) expect(spread[part]).toBe(alone[part]);
  run(folder, 'fix -g json --write --jobs 2 .');
  expect(['7.json', 'notes.txt'].map((name) => readFileSync(path.join(folder, name), 'utf8'))).toEqual([
    '[7, [7]]',
    '[1 2]',
  ]);
});

test("a folder of several kinds of file needs --include, with the user's own grammar", () => {
  const folder = folderWith({ 'g.nmg': 's = "a" "b"', 'one.ab': 'a', 'README.md': 'a' });
  expect(run(folder, 'fix -g g.nmg .')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('(*.md, *.ab). Choose with --include'),
  });
  expect(run(folder, 'fix -g g.nmg --include *.ab .').stdout.match(/^--- .*/gm)).toEqual(['--- one.ab']);
  expect(run(folder, 'fix -g json .')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no file that matches *.json'),
  });
});

test('a diff of edits that are far apart applies', () => {
  const text = `[\n${Array.from({ length: 300 }, (_, n) => `  {\n    "id": ${n}\n  }`).join(',\n')}\n]`;
  const broken = text.replace('"id": 3\n  },\n', '"id": 3\n').replace('"id": 150', '"id" 150').replace(/\n\]$/, '');
  const folder = folderWith({ 'a.json': broken });
  expect(applyPatch(broken, run(folder, 'fix -g json a.json').stdout)).toBe(
    JSON.parse(run(folder, 'fix -g json --json a.json').stdout).text,
  );
});
