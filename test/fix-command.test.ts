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
