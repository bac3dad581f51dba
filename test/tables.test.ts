import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { BISON_TRIALS } from '../bench/home-tools/bison.ts';
import { agreementOn } from '../bench/home-tools/trial.ts';
import { runToEnd } from '../core/base/budget.ts';
import { stepsOf } from '../core/parsers/tables/run.ts';
import { tableOf } from '../core/parsers/tables/table.ts';
import { readGrammar } from '../core/language/read.ts';
import { lex } from '../core/lexer/lexer.ts';
import { checkGrammar, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf, treeCount } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const KINDS = ['ll1', 'lr0', 'slr1', 'lalr1', 'lr1'];
const textbook = (source) => compileLanguage(source, { notation: 'textbook' });
const SUMS = 'E → E+T | T\nT → T*F | F\nF → (E) | id';
const MERGED = 'S → aAd | bBd | aBe | bAe\nA → c\nB → c';
const DANGLING = "%%\ns : 'i' s | 'i' s 'e' s | 'x' ;";

test.each([
  ['S → (S) | a', 'll1 lr0 slr1 lalr1 lr1'],
  ['S → Sa | a', 'lr0 slr1 lalr1 lr1'],
  [SUMS, 'slr1 lalr1 lr1'],
  ['S → AaAb | BbBa\nA → ε\nB → ε', 'll1 lalr1 lr1'],
  ['S → L=R | R\nL → *R | id\nR → L', 'lalr1 lr1'],
  [MERGED, 'lr1'],
  ['S → aSa | bSb | ε', ''],
])('%j is in the classes: %s', async (source, classes) => {
  const language = textbook(source);
  const results = await Promise.all(KINDS.map((kind) => language.tables({ kind })));
  expect(KINDS.filter((_, at) => results[at].conflicts.length === 0).join(' ')).toBe(classes);
  expect(KINDS.filter((kind) => results[0].classes[kind]).join(' ')).toBe(classes);
});

test('the states are numbered and counted as books have them', async () => {
  const { table } = await textbook(SUMS).tables({ kind: 'slr1', format: 'csv' });
  expect(table.split('\r\n').slice(0, 4)).toEqual([
    'State,+,*,(,),id,$,E,T,F',
    '0,,,s4,,s5,,1,2,3',
    '1,s6,,,,,acc,,,',
    '2,r2,s7,,r2,,r2,,,',
  ]);
  const pairs = textbook('S → CC\nC → cC | d');
  expect([(await pairs.tables({ kind: 'lr1' })).states, (await pairs.tables()).states]).toEqual([10, 7]);
  expect((await pairs.tables({ kind: 'll1', format: 'latex' })).table).toContain(
    '\\texttt{C} & \\texttt{C $\\to$ c C} & \\texttt{C $\\to$ d} \\\\',
  );
});

test.each([
  [MERGED, 'lalr1', { cause: 'merging', kind: 'reduce/reduce' }],
  ['S → L=R | R\nL → *R | id\nR → L', 'slr1', { cause: 'merging', token: '=', prefix: ['id'] }],
  [
    'S → Axyz | Bxyw\nA → a\nB → a',
    'lr1',
    { cause: 'lookahead', prefix: ['a'], explanation: expect.stringContaining('3 tokens') },
  ],
  ['S → ab | ac', 'll1', { cause: 'lookahead', explanation: expect.stringContaining('2 tokens') }],
  [SUMS, 'll1', { cause: 'left-recursion' }],
  ['E → E+E | a', 'lalr1', { cause: 'ambiguity', prefix: [...'a+a'], sentence: [...'a+a+a'] }],
  [
    'S → ADb | BDc\nA → a\nB → a\nD → dD | d',
    'lalr1',
    { cause: 'unknown', explanation: expect.stringMatching(/not found up to \d+ tokens/) },
  ],
])('the first conflict of %j in %s has its cause', async (source, kind, conflict) => {
  expect((await textbook(source).tables({ kind })).conflicts[0]).toMatchObject(conflict);
});

test('EBNF is unfolded as a tool of each kind would', async () => {
  const classesOf = async (source) => (await compileLanguage(source, { notation: 'lark' }).tables()).classes;
  expect(await classesOf('start: "[" (W ("," W)*)? "]"\nW: /\\w+/')).toMatchObject({ ll1: true, lalr1: true });
  expect(await classesOf('start: "a"? "b" "c" | "b"* "d"')).toMatchObject({ ll1: false, lalr1: true });
  expect(await classesOf('start: step (" " step)*\nstep: WORD " "?\nWORD: /[a-z]+/')).toMatchObject({
    lalr1: false,
    lr1: false,
  });
});

test('on random grammars, a table with no conflict parses the language, and each ambiguity is real', async () => {
  const seen = { parsed: 0, ambiguous: 0 };
  for (let seed = 0; seed < 150; seed++) {
    const rules = randomRules(seeded(seed));
    const { grammar } = readGrammar(plainSource(rules), 'plain');
    const sentences = new Set(sentencesOf(rules, 5));
    if (sentences.size === 0) continue;
    const texts = [''];
    for (const text of texts) if (text.length < 4) texts.push(...[...'abc'].map((letter) => text + letter));
    for (const kind of KINDS) {
      const table = runToEnd(tableOf(grammar, kind));
      const hasConflict = table.rows.some((_, row) =>
        [...table.cellsAt(row).values()].some(({ length }) => length > 1),
      );
      for (const text of hasConflict ? [] : texts) {
        const steps = stepsOf(table, lex(grammar, [...text].join(' ')).word);
        expect(steps.at(-1).action === 'accept', `${plainSource(rules)} ${kind} ${text}`).toBe(sentences.has(text));
      }
      seen.parsed += Number(!hasConflict);
    }
    const { conflicts } = seed < 30 ? await compileLanguage(plainSource(rules)).tables() : { conflicts: [] };
    for (const { sentence } of conflicts.filter((each) => each.sentence?.length < 8)) {
      expect(treeCount(rules, sentence.join('')), plainSource(rules)).toBeGreaterThan(1);
      seen.ambiguous++;
    }
  }
  expect(Math.min(seen.parsed, seen.ambiguous)).toBeGreaterThan(10);
});

test.skipIf(spawnSync('bison', ['--version']).error)(
  "states and conflicts are Bison's, on random grammars",
  async () => {
    const { grammars, differences } = await agreementOn(BISON_TRIALS['Bison: states and conflicts'], 25);
    expect([grammars, differences]).toEqual([25, []]);
  },
);

describe('check', () => {
  const findings = async (source, options) =>
    (await checkGrammar(source, { timeout: 50, ...options })).diagnostics
      .filter(({ kind }) => kind.startsWith('conflict'))
      .map(({ severity, message }) => `${severity}: ${message}`);

  test("reports a Yacc grammar's conflicts, unless %expect or precedence settles them", async () => {
    const told = "warning: A shift/reduce conflict on 'e', after: 'i' 'i' 'x'";
    expect(await findings(DANGLING, { notation: 'yacc' })).toEqual([
      'warning: The LALR(1) table has 1 shift/reduce conflict',
      told,
    ]);
    for (const declaration of ['%expect 1', "%right 'i' 'e'"])
      expect(await findings(`${declaration}\n${DANGLING}`, { notation: 'yacc' })).toEqual([]);
    expect((await findings(`%expect 2\n${DANGLING}`, { notation: 'yacc' }))[0]).toMatch(
      /^error: .*%expect says 2 shift/,
    );
  });

  test("reports any other's on request", async () => {
    expect([
      await findings(MERGED, { notation: 'textbook' }),
      (await findings(MERGED, { notation: 'textbook', conflicts: 'lalr1' }))[0],
    ]).toEqual([[], 'warning: The LALR(1) table has 2 reduce/reduce conflicts']);
  });
});

test('the command has the documented fields, and refuses an LR(1) table that is too large', () => {
  // Each subset of the letters that has been read is a state of its own.
  const letters = [...'abcdefghijk'];
  const rules = letters.map(
    (own) =>
      `A${own} -> ${letters.map((each) => `${each} ${each === own ? 'B' : 'A'}${own} | `).join('')}${own}!\nB${own} -> ${letters.map((each) => `${each} B${own} | `).join('')}${own}!`,
  );
  const folder = folderWith({
    'if.y': DANGLING,
    'large.tidy': `START -> ${letters.map((own) => `A${own}`).join(' | ')}\n${rules.join('\n')}`,
  });
  const { status, stdout } = nearmiss(['tables', 'if.y', '--kind', 'lalr1', '--json'], '', folder);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { states: 8, shiftReduce: 1, reduceReduce: 0, conflicts: [{ cause: 'ambiguity' }] },
  ]);
  expect(nearmiss(['tables', 'large.tidy', '--kind', 'lr1'], '', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('states in an LR(1) automaton: the limit is 10,000'),
  });
});
