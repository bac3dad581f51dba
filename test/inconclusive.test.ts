// A search that ran out never reads as a pass, and a comparison says what it left out.
import { expect, test } from 'vitest';
import { effectsOf } from '../core/tools/patches/effects.ts';
import { checkGrammar, compileLanguage, diffLanguages, LimitError, suggestPatches } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { lowerLimit } from './support/limits.ts';

const letters = Array.from({ length: 40 }, (_, at) => `t${at}`);
/** Its DFAs grow fortyfold with every two tokens. */
const PALINDROMES = `START -> ${letters.map((letter) => `${letter} START ${letter}`).join(' | ')} | ε`;
const folder = folderWith({
  'right.tidy': 'START -> a START | a',
  'left.tidy': 'START -> START a | a',
  'digits.nmg': 's = N+\nN = /[0-9]/',
  'octal.nmg': 's = N+\nN = /[0-7]/',
});
const run = (command) => nearmiss(command.split(' '), '', folder);

test('diff exits with 0 only if it reached its length', () => {
  expect(run('diff left.tidy right.tidy --timeout 0')).toMatchObject({
    status: 2,
    stdout: 'Inconclusive. Time ran out. No sentence was looked at\n',
  });
  expect(run('diff left.tidy right.tidy --timeout 60000')).toMatchObject({
    status: 0,
    stdout: 'No difference among sentences of up to 64 tokens\n',
  });
});

test('check says that it did not get to look for an ambiguity', () => {
  expect(run('check left.tidy --timeout 0').stdout).toBe(
    'left.tidy: 1 rule\nleft.tidy: Ambiguity: Inconclusive. Time ran out. No sentence was looked at\n',
  );
});

test('a search that meets a limit names it', async () => {
  lowerLimit('sliceArcs', 1_000);
  expect(await checkGrammar(PALINDROMES, { timeout: Infinity })).toMatchObject({
    checkedUpTo: 3,
    inconclusive: expect.stringContaining('the limit is 1,000'),
  });
});

test('suggest does not call a grammar clear, or hopeless, when it could not tell', async () => {
  lowerLimit('sliceArcs', 1_000);
  expect(await suggestPatches(PALINDROMES)).toMatchObject({
    goal: 'nothing',
    inconclusive: expect.any(String),
    notes: [expect.stringMatching(/^Inconclusive/)],
  });
  expect(await suggestPatches('s = "a"', { valid: ['a a'], timeout: 0 })).toMatchObject({
    inconclusive: 'Time ran out',
    notes: [expect.stringMatching(/^Inconclusive/)],
  });
  await expect(suggestPatches('s = "a"+', { valid: ['a'.repeat(5_000_001)] })).rejects.toThrow(LimitError);
  expect(effectsOf({ gained: null, lost: null, checkedUpTo: -1, inconclusive: 'Time ran out' })).toEqual([
    'The same sentences? Inconclusive',
  ]);
});

test('a sample that is short says why', () => {
  expect(run('sample -g left.tidy --shortest --longest 2')).toMatchObject({
    stdout: 'a\na a\n',
    stderr: 'left.tidy: The grammar has no other sentence of up to 2 tokens\n',
  });
});

test('the same rules are the same at any length', async () => {
  const [before, after] = [PALINDROMES, `\n${PALINDROMES}`].map((source) => compileLanguage(source));
  expect(await diffLanguages(before, after, { timeout: Infinity })).toEqual({
    ...{ witness: null, gained: null, lost: null },
    ...{ checkedUpTo: 64, inconclusive: null, uncompared: [] },
  });
});

test('diff says what it did not compare', () => {
  expect(run('diff digits.nmg octal.nmg').stdout).toBe(
    'The same rows of tokens among sentences of up to 64 tokens\n' +
      'Not compared: how texts are cut into tokens and checked. The two differ in: N\n',
  );
});

const NATIVE = 's = A B\n@fragment d = /[0-9]/\nA = /a{d}/\nB = /b/\n@skip /#.*/';
const ANTLR = "grammar g; s : A B ; A : 'a' D ; B : 'b'+ ; fragment D : [0-9] ; S : ' ' -> skip ;";
const LARK = 'start: A B\nA: /a+/\nB: /b+/\n%ignore " "';

test.each([
  ['native', NATIVE, 's =', '\n\ns  =', []],
  ['native', NATIVE, '/b/', '/b/i', ['B']],
  ['native', NATIVE, '0-9', '0-7', ['d']],
  ['native', NATIVE, '#.*', ';.*', ['what is skipped']],
  ['native', NATIVE, '@skip', '@ignorecase\n@skip', ['letter case']],
  ['native', NATIVE, 'A = /a{d}/\nB = /b/', 'B = /b/\nA = /a{d}/', ['the order of the tokens']],
  ['antlr', ANTLR, 's :', '\n\ns  :', []],
  ['antlr', ANTLR, '0-9', '0-7', ['D']],
  ['antlr', ANTLR, "' '", "'\\t'", ['S']],
  ['lark', LARK, 'start:', '\n\nstart: ', []],
  ['lark', LARK, 'a+', 'a*c', ['A']],
])('a change to a lexer is named (%s, %#)', async (notation, source, old, fresh, uncompared) => {
  const [before, after] = [source, source.replace(old, fresh)].map((each) => compileLanguage(each, { notation }));
  expect(await diffLanguages(before, after)).toMatchObject({ witness: null, uncompared });
});
