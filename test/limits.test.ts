// Input that is made to take all the time or memory there is. A hang fails by the runner's own timeout.
import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { setInterrupter } from '../core/base/interruption.ts';
import { matchesInLinearTime } from '../core/regular/backtracking.ts';
import { readGrammar } from '../core/language/read.ts';
import { compile } from '../core/language/compile.ts';
import { lex } from '../core/lexer/lexer.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';
import { interruptAfter } from '../node/interrupter.ts';
import { compileLanguage, LimitError } from '../node/library.ts';
import { CLI, folderWith, nearmiss } from './support/cli.ts';
import { lowerLimit } from './support/limits.ts';
import { seeded } from './support/random.ts';

const numbers = (count) => Array.from({ length: count }, (_, index) => index);
const folder = folderWith({
  'runaway.nmg': 's = A+\nA = /(a+)+b\\1/',
  'a.txt': 'a'.repeat(60),
  'open.json': '['.repeat(100_000),
  'nested.json': '['.repeat(100_000) + ']'.repeat(100_000),
  'nested.nmg': `s = ${'('.repeat(100_000)}"a"${')'.repeat(100_000)}`,
  'nested.jff': `<structure>${'<a b="/>"><!--</a>-->'.repeat(30_000)}${'</a>'.repeat(30_000)}</structure>`,
  'long.jff': `<structure><type>fa</type><state id="0"><initial/></state>
    <transition><from>0</from><to>0</to><read>${'('.repeat(50_000)}</read></transition></structure>`,
  'huge.json': '',
  'optional.tidy': [
    `START -> ${numbers(1_500)
      .map((index) => `A${index}`)
      .join(' ')}`,
    ...numbers(1_500).map((index) => `A${index} -> t${index} | ε`),
  ].join('\n'),
  'templates.tidy': [
    'START -> E<A,B,C,D>\nE<A,B,C,D> -> A B C D',
    ...[...'ABCD'].map((name) => `${name} -> ${numbers(30).join(' | ')}`),
  ].join('\n'),
});
truncateSync(path.join(folder, 'huge.json'), 60_000_000);

test.each([
  ['repair -g runaway.nmg a.txt', 'The pattern /(a+)+b\\1/ backtracks too much at line 1, column 1'],
  ['repair -g json open.json', '100,000 tokens to repair or complete: the limit is 1,000'],
  ['check nested.nmg', 'nested groups in a rule: the limit is 100'],
  ['check nested.jff', '30,001 nested elements in a JFLAP file: the limit is 100'],
  ['intersect -g dyck --automaton nested.jff', 'nested elements in a JFLAP file: the limit is 100'],
  ['intersect -g dyck --automaton long.jff', 'automaton states for the reference engine: the limit is 400'],
  [`fix -g json . --include ${'{a,'.repeat(21)}${'}'.repeat(21)}`, '21 nested brackets in a pattern of file names'],
  ['repair -g json huge.json', 'Cannot read huge.json: 60,000,000 bytes in a file: the limit is 50,000,000'],
  ['convert optional.tidy --to cnf', 'Chomsky normal form rules for the reference engine: the limit is 200,000'],
  ['repair -g templates.tidy a.txt', 'rules in a normalized grammar: the limit is 20,000'],
])('%s ends in a message', (command, message) => {
  const { status, stderr } = nearmiss(command.split(' '), '', folder);
  expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
});

test.each([
  [
    'lark',
    `start: A0\n${numbers(20_000)
      .map((at) => `A${at}: A${at + 1}\n`)
      .join('')}A20000: "a"`,
    {},
  ],
  ['yacc', '%token A\n%%\ns: A;', { 'g.l': `%%\na ${'{'.repeat(20_000)}return A;${'}'.repeat(20_000)}` }],
])('a deep lexer in %s meets a limit, and not the end of the stack', (notation, source, includes) => {
  expect(() => compileLanguage(source, { notation, includes })).toThrow(/nested .*: the limit is/);
});

test('a text whose trees are past a limit still gets its verdict', async () => {
  expect(nearmiss(['parse', '-g', 'json', 'nested.json'], '', folder)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^nested.json: valid\. Its trees are neither counted nor drawn, with 100,000 nested/),
  });
  lowerLimit('forestNodes', 1_000);
  expect(await compileLanguage('s = ("a" | b)+\nb = "a"').parse('a '.repeat(1_500), { top: 1 })).toMatchObject({
    valid: true,
    trees: 'unknown',
    uncounted: '1,001 links in a parse forest: the limit is 1,000',
    parses: [],
  });
});

test('the tokens of one long line are listed in linear time', () => {
  const lines = nearmiss(['tokens', '-g', 'json'], `["${'a'.repeat(2_000_000)}"${',1'.repeat(20_000)}]`).stdout.split(
    '\n',
  );
  expect(lines.at(-2)).toMatch(/^<stdin>:1:2040004: "]"/);
});

test('the drawing of a deep tree does not grow with the square of its depth', () => {
  const lines = nearmiss(['parse', '-g', 'json'], '['.repeat(500) + ']'.repeat(500)).stdout.split('\n');
  expect(lines.filter((line) => line.endsWith(' ['))).toHaveLength(500);
  expect(lines).toContain(`${'│ '.repeat(40)}(500) ├ [`);
});

test('a command that takes too much memory is ended with a message', () => {
  const args = ['--max-old-space-size=120', CLI, ...'repair -g python --all --radius 4 --ranker distance'.split(' ')];
  const { status, stderr } = spawnSync(process.execPath, args, { input: 'x = f(a, b', encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^nearmiss: Out of memory: the limit is \d+ MB.*\n$/)]);
});

test('the watchdog lets a process wait, and ends it once it stops taking messages', async () => {
  const { build } = await import('vite');
  const outDir = folderWith({ 'package.json': '{"type": "module"}' });
  await build({ configFile: false, logLevel: 'error', build: { ssr: 'node/watchdog.ts', outDir, emptyOutDir: false } });
  const program = `
    (await import('${pathToFileURL(path.join(outDir, 'watchdog.js'))}')).startWatchdog({ silentSeconds: 1 });
    setTimeout(() => { console.log('waited'); for (;;); }, 1_600);`;
  const options = { input: program, encoding: 'utf8', timeout: 60_000 };
  expect(spawnSync(process.execPath, ['--input-type=module'], options)).toMatchObject({
    stdout: 'waited\n',
    stderr: 'nearmiss: The engine took no message for 1 s, and was stopped.\n',
    signal: 'SIGKILL',
  });
});

describe('a pattern that backtracks', () => {
  test.each([
    ['a skip', 's = "b"\n@skip /(a|a)*c\\1/', 'native', '(a|a)*c', 60],
    ['a token that is read in context', 'start: A+ | "b"\nA: /(?=a)(a*)*c\\1/', 'lark', '(a*)*c', 60],
    ['a lookbehind', 's = (A | "a" | "b")+\nA = /(?<=c(a|a)*)a/', 'native', 'c(a|a)*', 60],
    ['a linear one that is tried at each place', 's = (A | "a" | "b")+\nA = /(a)a*c\\1/', 'native', 'a*c', 2_000_000],
  ])('is named, as %s, and the language goes on working', async (_, source, notation, pattern, length) => {
    const language = compileLanguage(source, { notation });
    const parsing = language.parse('a'.repeat(length));
    await expect(parsing).rejects.toThrow(LimitError);
    await expect(parsing).rejects.toThrow(pattern);
    expect((await language.parse('b')).valid).toBe(true);
  });

  test('is named if it is a gesture', async () => {
    const language = compileLanguage('s = "b"\n@gesture "undo" /(a+)+c/ -> ""');
    await expect(language.repair('a'.repeat(60))).rejects.toThrow('/(a+)+c/ backtracks');
  });

  test('is named if it does so while its grammar is compiled', () => {
    expect(() => compileLanguage('s = A\nA = /(a?|b?){45}\\1(?=c)/')).toThrow('/(a?|b?){45}\\1(?=c)/ backtracks');
  });

  test('is not blamed for time in which the process did not run', () => {
    let runs = 0;
    const step = () => (runs++ === 0 ? Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0) : 'done');
    expect(interruptAfter(step, 400)).toEqual({ result: 'done' });
  });

  test('leaves the same tokens if the scan of a stretch has to start again', () => {
    const { grammar } = readGrammar('s = A*\nA = /(["\']).*?\\1/\n@skip /#.*/', 'native');
    const text = '"a" \'b\'  # note\n'.repeat(500);
    const once = lex(grammar, text);
    setInterrupter((step) => (step(), { result: step() }));
    const twice = lex(grammar, text);
    setInterrupter(interruptAfter);
    expect(twice).toEqual(once);
  });

  test('is never one that was proved linear, by the matcher itself on random patterns', () => {
    const { below, pick, several } = seeded(11);
    const atoms = [
      'a',
      'a',
      'b',
      '[ab]',
      '[^b]',
      'é',
      '.',
      'A',
      '(?!a)',
      '(?=b)',
      '(?!é)',
      '$',
      '(?<=a)',
      '(?<!(a|[ab])*b)',
      '(?<=b(a+)+)',
    ];
    const random = (depth) => {
      if (depth === 0) return pick(atoms);
      const body = several(1 + below(2), () => several(1 + below(2), () => random(below(depth))).join('')).join('|');
      return `(${body})${pick(['', '*', '+', '+', '?', '*?', '{1,3}'])}`;
    };
    const texts = ['a', 'b', 'é', 'ü', 'ab', 'aab', 'aé'].map((unit) => unit.repeat(200));
    let proved = 0;
    for (let round = 0; round < 3_500; round++) {
      const pattern = new RegExp(`${random(3)}${random(2)}${pick(['', '', '\\1'])}!`, pick(['y', 'iy', 'uy']));
      if (!matchesInLinearTime(pattern)) continue;
      proved++;
      expect(
        interruptAfter(() => texts.some((text) => pattern.test(text)), 1_000),
        String(pattern),
      ).toEqual({ result: false });
    }
    expect(proved).toBeGreaterThan(100);
  });

  test.each([/(a+)+b/, /(a|a){40}b/, /a*a*a*b/, /(a|A)*b/i, /(é|[^a])*b/, /(?=(a*)*b)/, /(?<=(a+)+)b/])(
    'such as %s has no such proof',
    (pattern) => expect(matchesInLinearTime(pattern)).toBe(false),
  );

  test.each(['python', 'json', 'excel', 'powerfx'])('is not among the tokens of %s, which so need no clock', (name) => {
    const { source } = BUILTINS.find((each) => each.name === name);
    const { rules } = compile(source, {}, { models: MODELS }).grammar.lexicon.lexer;
    expect(rules.filter(({ fate, needsRegex }) => fate === 'token' && needsRegex)).toEqual([]);
  });
});
