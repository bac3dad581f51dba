import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { CLI, folderWith, nearmiss } from './support/cli.ts';

const folder = folderWith({
  'pairs.tidy': 'START -> < x , x >',
  'controls.tidy': 'START -> A | B\nA -> \x1b]0;\x07\x9b2J\u202eevil\nB -> A',
  'no-extension': 'pair = "<" "x" ">"',
  'bad.nmg': 'pair = "<" itme ">"\nitem = "x"',
  'broken.py': 'import os\nprint(os.name\n',
  'utf16.py': Buffer.from('\uFEFFprint("é"\r\n', 'utf16le'),
  'picture.png': Buffer.from([0x89, 0x50, 0, 0]),
});
const run = (command, input?) => nearmiss(command.split(' '), input, folder);

test('repair --json has the documented fields', () => {
  const { status, stdout } = run('repair -g pairs.tidy --json --radius 1', '< x x >');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    valid: false,
    distance: 1,
    radius: 1,
    exhaustive: true,
    backend: 'cpu',
    ranker: 'counts',
    repairs: [
      {
        text: '< x , x >',
        tokens: ['<', 'x', ',', 'x', '>'],
        distance: 1,
        score: expect.any(Number),
        edits: [{ from: 3, to: 3, insert: ' ,' }],
      },
    ],
  });
});

test('in a pipe, repair prints plain diffs with places', () => {
  expect(run('repair -g python broken.py --top 1').stdout).toBe(
    [
      'broken.py:2:14: error: Unexpected line end',
      '1 repair within 6 edits, the likeliest found:',
      '',
      '1. broken.py:2:14: insert )  (95%)',
      '   - print(os.name',
      '   + print(os.name)',
      '',
    ].join('\n'),
  );
});

test('text cannot drive the terminal', () => {
  const { stdout } = run('repair -g python', 'f("\x1b[2J"');
  expect(stdout).toContain('\\x1b[2J');
  expect(stdout).not.toContain('\x1b');
});

test.each([
  'repair -g controls.tidy',
  'repair -g controls.tidy --json',
  'complete -g controls.tidy',
  'parse -g controls.tidy',
  'sample -g controls.tidy',
  'check controls.tidy',
  'diff controls.tidy pairs.tidy',
])('nor can a grammar, in %s', (command) => {
  const { stdout, stderr } = run(command, '_');
  expect(stdout + stderr).toContain('\\u202eevil');
  expect(stdout + stderr).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
});

test('a UTF-16 file is read', () => {
  expect(JSON.parse(run('repair -g python utf16.py --json').stdout).repairs[0].text).toBe('\uFEFFprint("é")\r\n');
});

test('complete and parse give their JSON', () => {
  expect(JSON.parse(run('complete -g anbn --json', 'a _ _ b').stdout)).toMatchObject({
    exhaustive: true,
    completions: [{ text: 'a a b b', tokens: ['a', 'a', 'b', 'b'] }],
  });
  expect(JSON.parse(run('parse -g arithmetic --json', '1+2+3+4').stdout)).toMatchObject({ valid: true, trees: '5' });
});

test('a very deep tree is printed as JSON', () => {
  const { stdout } = run('parse -g anbn --json --top 1', 'a'.repeat(10_000) + 'b'.repeat(10_000));
  let depth = 0;
  for (let [tree] = JSON.parse(stdout).parses; tree; tree = tree.children[1]) depth++;
  expect(depth).toBe(10_001);
});

test('count and trace give their JSON', () => {
  expect(JSON.parse(run('count -g dyck --radius 1 --json', '( ) )').stdout)).toEqual({ words: '3' });
  expect(JSON.parse(run('trace -g dyck --radius 1 --json', '( ) )').stdout)).toMatchObject({
    states: 8,
    rounds: 2,
    words: '3',
    dfaStates: 6,
  });
  expect(run('count -g arithmetic', '1 _ _').stdout).toBe('<stdin>: 40 distinct sentences\n');
});

test('parse draws a tree', () => {
  expect(run('parse -g json', '[1]').stdout).toBe(
    '<stdin>: valid, 1 tree\n\nvalue › array\n├ [\n├ value › NUMBER "1"\n└ ]\n',
  );
});

test.each([
  ['repair -g dyck', '()', 0, ''],
  ['parse -g no-extension', '<x>', 0, ''],
  ['parse -g json --start member', '"a": 1', 0, ''],
  ['--help', '', 0, ''],
  ['parse -g dyck', '(', 1, ''],
  ['complete -g dyck', ') _', 1, ''],
  ['repair -g bad.nmg', '', 2, 'bad.nmg:1:12: error: itme is not defined\n  Did you mean item?'],
  ['repair -g pyhton', '', 2, 'Did you mean python?'],
  ['repair -g missing.nmg', '', 2, 'Cannot read missing.nmg: there is no such file'],
  ['repair -g dyck .', '', 2, 'it is a folder'],
  ['repair -g dyck picture.png', '', 2, 'picture.png has NUL bytes'],
  [
    'repair -g dyck --batch --ranker neural',
    '',
    2,
    'The neural ranker is not available: this grammar has no neural model',
  ],
  ['repair -g dyck --radius 99', '(', 2, 'the limit is 12'],
  ['repair -g dyck --top many', '(', 2, 'whole number'],
  ['repair', '', 2, '--grammar'],
])('%s on %j exits with %i', (command, input, status, complaint) => {
  const result = run(command, input);
  expect(result.status).toBe(status);
  expect(result.stderr).toEqual(complaint ? expect.stringContaining(complaint) : '');
});

test('--batch answers each line before the next is sent, and outlives bad lines', async () => {
  const child = spawn(process.execPath, [CLI, 'repair', '-g', 'dyck', '--batch']);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (line) => {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await answers.next()).value);
  };
  expect(await ask('{"id": 1, "text": "(()"}')).toMatchObject({ id: 1, valid: false, distance: 1 });
  expect(await ask('{oops')).toEqual({ id: null, error: expect.stringContaining('not JSON') });
  expect(await ask('null')).toEqual({ id: null, error: expect.stringContaining('"text"') });
  expect(await ask(`{"id": "long", "text": "${')'.repeat(2_000)}"}`)).toEqual({
    id: 'long',
    error: expect.stringContaining('limit'),
  });
  expect(await ask('{"id": 0, "text": "(\u2028)"}')).toMatchObject({ id: 0, valid: true, repairs: [] });
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('--set chooses a setting, and names the choices when it is wrong', () => {
  const formula = '=ROUND(1,5;0)';
  expect(run('parse -g excel', formula).status).toBe(1);
  expect(run('parse -g excel --set separators=semicolons', formula).status).toBe(0);
  expect(run('parse -g excel --set separators=dots', formula).stderr).toContain('Use one of: commas, semicolons');
  expect(run('parse -g excel --set separators', formula).stderr).toContain('a name, = and a value');
});
