import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { guessNotation } from '../core/notations/guess.ts';
import { highlightGrammar } from '../core/notations/highlight.ts';
import { readSyntax } from '../core/notations/read.ts';
import { applied } from '../core/base/edits.ts';
import { checkGrammar, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf } from './support/oracle.ts';
import { randomRules, seeded } from './support/random.ts';

/** With a space between symbols, and each nonterminal in square brackets. */
function readAs(source, notation = 'textbook') {
  const termOf = ({ kind, text }) => (kind === 'name' ? `[${text}]` : text);
  const sideOf = ({ items }) => items.map(termOf).join(' ') || 'ε';
  return readSyntax(source, notation).rules.map(({ name, alternatives }) =>
    `${name.text}: ${alternatives.map(sideOf).join(' | ')}`.trim(),
  );
}

const CASES = readFileSync('test/textbook/readings.txt', 'utf8')
  .trim()
  .split('\n\n')
  .map((each) => each.split('\n==\n'));

test.each(CASES)('%j is read as a book means it', (source, expected) => {
  expect(readAs(source)).toEqual(expected.split('\n'));
  expect(readAs(`\uFEFF${source.replaceAll('\n', '\r\n').replaceAll(' ', '\u00a0')}\r\n`)).toEqual(
    expected.split('\n'),
  );
  const highlights = highlightGrammar(source, 'textbook');
  expect(highlights.filter(({ from }, at) => from < highlights[at - 1]?.to)).toEqual([]);
});

test('a random grammar keeps its language in any style of print', async () => {
  const random = seeded(3);
  const { pick } = random;
  for (let round = 0; round < 150; round++) {
    const rules = randomRules(random);
    const arrow = pick(['->', '→', '⟶', '::=', '=>', '-->']);
    const empty = pick([...'εϵ∊λΛ', 'eps', 'epsilon']);
    const gap = pick(['', ' ']);
    const bar = pick(['|', ' | ', '\n  | ']);
    const [label, end] = pick([
      [() => '', '\n'],
      [(at) => `${at + 1}. `, '\n'],
      [(at) => `(${at + 1}) `, ' .\n'],
      ...(bar.includes('\n') ? [] : [[() => '', ', ']]),
    ]);
    const lines = Object.entries(rules).map(
      ([name, sides], at) => `${label(at)}${name} ${arrow} ${sides.map((right) => right.join(gap) || empty).join(bar)}`,
    );
    const source = (lines.join(end) + (end.includes('.') ? ' .' : '')).replaceAll('START', 'S');
    const listed = await compileLanguage(source, { notation: 'textbook' }).sample({
      shortest: true,
      longest: 4,
      count: 200,
    });
    expect(listed.map(({ tokens }) => tokens.join('')).sort(), source).toEqual(sentencesOf(rules, 4).sort());
  }
});

test.each([
  ['S -> aSb | ab', 'ab', ['S: a [S] b | ab']],
  ['S -> aSb | c', 'aSb', ['S: aSb | c']],
  ['S -> idS | id', 'id', ['S: id [S] | i d']],
  ['S -> aS | λ', 'λ', ['S: a [S] | λ']],
  ['S -> A;\nA -> a;', ';', ['S: [A] ;', 'A: a ;']],
  ['S -> a / b', '/', ['S: a / b']],
  ['S -> aB | c', 'B', ['S: a B | c']],
  ['S -> T | F', 'T', ['S: [T] | F', 'T:']],
])('in %j, one line overrides the guess at %s', async (source, text, expected) => {
  const { guesses } = (await checkGrammar(source, { notation: 'textbook' })).reading;
  expect(readAs(`${guesses.find((guess) => guess.text === text).override}\n${source}`)).toEqual(expected);
});

test('the first rule is the start, unless @start names another', async () => {
  const isValid = async (source) => (await compileLanguage(source, { notation: 'textbook' }).parse('aa')).valid;
  const source = 'S -> A B\nA -> aa\nB -> b';
  expect([await isValid(source), await isValid(`@start A\n${source}`)]).toEqual([false, true]);
});

test.each([
  ['S -> aBC\naB -> ab', 'error', 'not context-free'],
  ['S -> a\na B -> b', 'error', 'one symbol'],
  ['S -> a | ... | ( )', 'error', 'These dots'],
  ['@terminal a\nS -> a', 'error', 'Did you mean @terminals?'],
  ['Let G be:\nS -> a', 'warning', 'is no rule'],
  ['S -> a\n  b c', 'warning', 'is no rule'],
  ['S -> aB | c', 'warning', 'B has no rule'],
  ['E -> T { + T }\nT -> x', 'warning', 'not as EBNF'],
  ['E -> x ( a b | c d ) y', 'warning', 'not as EBNF'],
  ['T -> T -> T | o', 'warning', '-> is read as a terminal'],
])('%j gets the %s "%s"', async (source, severity, message) => {
  const { diagnostics } = await checkGrammar(source, { notation: 'textbook' });
  expect(
    diagnostics.filter((each) => each.severity === severity).map((each) => `${each.message} ${each.hint}`),
  ).toContainEqual(expect.stringContaining(message));
});

describe('a file with no known extension', () => {
  test.each([
    'S -> aSb | ε',
    'S -> a S b | λ',
    'S -> a S\n   | b',
    'S -> a|b',
    'S -> A .\nA -> a | .',
    '1. S -> a',
    'S => a S | b',
    'P = { S → aA, A → b }',
    'S -> aBC\nCB -> BC\naB -> ab',
  ])('is a textbook grammar if it is %j', (source) => expect(guessNotation(source)).toBe('textbook'));

  test.each([
    'S -> A B\nA -> a a\nB -> b',
    'START -> aSTARTb | ε',
    'E -> λ x . E | x',
    'Letter -> α | λ',
    'Keyword -> if | lambda',
    'S -> NP VP .\nNP -> Sam | She\nVP -> runs',
    'D -> int x ;',
    'E -> E || E | `|` | ab',
    'E<X> -> E<X> + E<X> | X\nX -> I | B',
  ])('stays plain if it is %j', (source) => expect(guessNotation(source)).toBe('plain'));

  test('stays native if it is a native grammar with an error', () => {
    expect(guessNotation('s = "a" (\n@repair "b" -> "a"')).toBe('native');
  });
});

describe('the plain notation', () => {
  test.each([
    ['START -> aSTARTb | ε', 'START -> a START b | ε'],
    ['START -> (START) | x', 'START -> ( START ) | x'],
    ['START -> a START | λ', 'START -> a START | ε'],
    ['START -> a\n  | b', 'START -> a | b'],
    ['S -> A\nA -> a', 'START -> S\nS -> A\nA -> a'],
  ])('warns of %j, and its fix gives %j', (source, fixed) => {
    const [warning, ...others] = compileLanguage(source, { notation: 'plain' }).diagnostics;
    expect([warning.severity, others, applied(source, warning.fixes[0].edits)]).toEqual(['warning', [], fixed]);
    expect(compileLanguage(fixed, { notation: 'plain' }).diagnostics).toEqual([]);
  });

  test('keeps its meaning in a .tidy or .cfg file, unless --notation says otherwise', () => {
    const folder = folderWith({ 'g.tidy': 'S -> aSb | ε', 'g.cfg': 'S -> aSb | ε', 'g.nmt': 'S -> aSb | ε' });
    const statusOf = (...flags) => nearmiss(['parse', '-g', ...flags], 'aabb', folder).status;
    expect([
      statusOf('g.tidy'),
      statusOf('g.cfg'),
      statusOf('g.nmt'),
      statusOf('g.cfg', '--notation', 'textbook'),
    ]).toEqual([1, 1, 0, 0]);
  });

  test.each([
    ['E -> E + T | T\nT -> T * F | F\nF -> ( E ) | x', undefined],
    ['A -> x\nB -> B B | x', ['x', 'x', 'x']],
  ])('calls %j ambiguous only where one start has two trees', async (source, witness) => {
    const { diagnostics } = await checkGrammar(source, { notation: 'plain', length: 7 });
    expect(diagnostics.find(({ kind }) => kind === 'ambiguous')?.witness).toEqual(witness);
  });
});

describe('a JFLAP file', () => {
  const jff = (type, body) =>
    `<?xml version="1.0"?><!--Saved.--><structure>&#13;\n<type>${type}</type>${body}</structure>`;
  const rule = (left, right) =>
    `<production><left>${left}</left>${right ? `<right>${right}</right>` : '<right/>'}</production>`;

  test('has one symbol for each character, and a capital with no rule derives nothing', () => {
    const source = jff('grammar', rule('S', '&lt;S&gt;B') + rule('S', 'id') + rule('S', ''));
    expect(readAs(source, guessNotation(source))).toEqual(['S: < [S] > [B]', 'S: i d', 'S: ε', 'B:']);
  });

  test.each([
    [jff('pda', ''), 'one initial state'],
    [jff('turing', ''), 'holds a Turing machine'],
    [jff('grammar', rule('aB', 'b')), 'not context-free'],
    ['<structure><type>', 'not a JFLAP file'],
  ])('%j is refused', (source, message) => {
    expect(() => compileLanguage(source, { notation: 'jflap' })).toThrow(message);
  });
});

test.each(['e', '$', '^', 'null'])('%s alone stays a terminal, and one line makes it the empty word', async (word) => {
  const source = `S -> aSb | ${word}`;
  const { guesses } = (await checkGrammar(source, { notation: 'textbook' })).reading;
  const { override } = guesses.find(({ text }) => text === word);
  expect((await compileLanguage(source, { notation: 'textbook' }).parse(`a${word}b`)).valid).toBe(true);
  expect((await compileLanguage(`${override}\n${source}`, { notation: 'textbook' }).parse('ab')).valid).toBe(true);
});

test.each(['L -> c | d | e', 'S -> aSe | e'])('the e of %s is no guess', async (source) => {
  const { guesses } = (await checkGrammar(source, { notation: 'textbook' })).reading;
  expect(guesses.filter(({ text }) => text === 'e')).toEqual([]);
});

test('the text ε is the empty one, unless it is a terminal', async () => {
  const isValid = async (source, text) => (await compileLanguage(source, { notation: 'textbook' }).parse(text)).valid;
  expect([
    await isValid('S → aSb | ε', 'ε'),
    await isValid('S → aSb | ε', ' λ\n'),
    await isValid('S → aSb | ab', 'ε'),
  ]).toEqual([true, true, false]);
  expect(compileLanguage("S → 'λ' S | ε", { notation: 'textbook' }).tokens('λ').tokens).toMatchObject([{ name: 'λ' }]);
});

test('a cycle is told in plain words', async () => {
  const { diagnostics } = await checkGrammar('S -> aSb | SS | ε');
  expect(diagnostics.find(({ kind }) => kind === 'cycle').message).toBe(
    'S can be rewritten to S again, with no terminal gained',
  );
});
