// C, JavaScript and SQL, and what the notation has for them: terminators, declarations and doubts.
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { parse } from 'acorn';
import { describe, expect, test } from 'vitest';
import { CPython } from '../bench/cpython.ts';
import { applied } from '../core/base/edits.ts';
import { Random } from '../core/base/random.ts';
import { keystrokeIn } from '../core/language/learning/slips.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';

const [c, javascript, sql] = ['c', 'javascript', 'sql'].map((name) => builtinLanguage(name));
const postgresql = builtinLanguage('sql', { settings: { dialect: 'postgresql' } });
const programOf = (name) => readFileSync(`test/fixtures/programs/${name}.txt`, 'utf8');
const isValid = async (language, text) => (await language.fix(text, { radius: 0 })).valid;

function slipsIn(text, count) {
  const random = new Random(5);
  const kinds = ['lost', 'doubled', 'swapped', 'stray'];
  return Array.from({ length: count }, (_, at) => applied(text, [keystrokeIn(text, kinds[at % 4], random)]));
}

describe('the verdict on a slipped program', () => {
  test("is acorn's, but for early errors", async () => {
    const verdictOf = (text) => {
      try {
        return Boolean(parse(text, { ecmaVersion: 'latest', sourceType: 'module', checkPrivateFields: false }));
      } catch ({ message }) {
        return /regular expression|outside|reserved|already|Unexpected token \(2[45]:/.test(message)
          ? undefined
          : false;
      }
    };
    const verdicts = new Set();
    for (const text of slipsIn(programOf('javascript'), 300)) {
      const verdict = verdictOf(text);
      verdicts.add(verdict);
      if (verdict !== undefined) expect((await javascript.parse(text)).valid, text).toBe(verdict);
    }
    expect([...verdicts]).toEqual(expect.arrayContaining([true, false]));
  });

  test.runIf(new CPython().version())("is SQLite's", async () => {
    const statements = programOf('sql').trim().split('\n\n');
    const texts = statements.flatMap((statement) => slipsIn(statement.replace(/;$/, ''), 80));
    const judge = `import json, sqlite3, sys
def verdict(text):
    try: sqlite3.connect(':memory:').execute('EXPLAIN ' + text)
    except (sqlite3.Error, sqlite3.Warning) as error:
        if any(each in str(error) for each in ('syntax error', 'unrecognized', 'incomplete')): return False
        return None
    return True
print(json.dumps([verdict(text) for text in json.load(sys.stdin)]))`;
    const { stdout } = spawnSync(process.env.PYTHON ?? 'python3', ['-c', judge], { input: JSON.stringify(texts) });
    const verdicts = JSON.parse(stdout);
    // SQLite may stop at a table that it lacks, before it has read all.
    for (const [at, text] of texts.entries())
      if (verdicts[at] !== null) expect((await sql.parse(text)).valid, text).toBe(verdicts[at]);
    expect(verdicts).toEqual(expect.arrayContaining([true, false]));
  });
});

describe('in C, a name is a type', () => {
  test.each([
    ['typedef long size;\nint main() { size n; }', true],
    ['#define ll long long\nint main() { ll n; }', true],
    ['int main() { uint8_t byte; FILE *in; }', true],
    ['#include "list.h"\nint main() { list all; }', true],
    ['Node *first(List *all) { Node one; }', true],
    ['#include <stdio.h>\nint main() { int x; retur x; }', false],
    ['int twice(int x) { retur x; }', false],
    ['int main() { Int n; }', false],
  ])('in %j: %s', async (text, valid) => {
    expect(await isValid(c, text)).toBe(valid);
  });

  test('far from its declaration too, and in the repairs there', async () => {
    const functions = Array.from(
      { length: 400 },
      (_, at) => `size f${at}(size n) {\n    size m = n + ${at};\n    return m;\n}\n`,
    );
    const program = `typedef long size;\n${functions.join('\n')}int main() { return 0; }\n`;
    const { text, regions } = await c.fix(program.replace('n + 350;', 'n + 350'));
    expect([text, regions.length]).toEqual([program, 1]);
  });
});

test.each([
  ['a = 1\nb = 2', true],
  ['a = 1 b = 2', false],
  ['if (a)\n  b()\nelse\n  c()', true],
  ['a = b\n  .default\nc()', true],
  ['a = { b: 1\n}\ndo a++\nwhile (b) c()', true],
  ['f(a\n  b)', false],
  ['for (a\n  b\n  c) d', false],
  ['a = b / c / d; e = /[/]/g.test(`${ { f: `${g}` }.f }`)', true],
])('in JavaScript, %j is valid: %s', async (text, valid) => {
  expect(await isValid(javascript, text)).toBe(valid);
});

test("a dialect's own syntax is valid only in it", async () => {
  const texts = ["SELECT DISTINCT ON (a) b::text FROM t WHERE c ILIKE 'x%'", 'PRAGMA table_info(t)'];
  const verdicts = [sql, postgresql].flatMap((language) => texts.map((text) => isValid(language, text)));
  expect(await Promise.all(verdicts)).toEqual([false, true, true, false]);
});

test.each([
  [javascript, 'function greet(name: string) {\n  return name;\n}\n', 'TypeScript'],
  [javascript, 'const page = <Title text="a" />;\n', 'JSX'],
  [
    c,
    '#include "list.h"\nvoid show(List *all) {\n    for_each(item, all) {\n        print(item);\n    }\n}\n',
    'macro',
  ],
  [c, '#ifdef A\nint f(int a) {\n#else\nint f(void) {\n#endif\n    return 1;\n}\n', 'condition'],
  [sql, 'SELECT a::text FROM t;\n', 'another dialect'],
  [postgresql, 'CREATE POLICY mine ON notes USING (author = me);\n', 'more kinds of statement'],
])('valid code that a grammar cannot follow is doubted, and left as it is: %#', async (language, text, reason) => {
  expect(await language.fix(text, { sure: true })).toMatchObject({
    text,
    doubts: expect.arrayContaining([expect.stringContaining(reason)]),
  });
});

test('in a folder, fix takes the files of each by their extension', () => {
  const files = { 'a.c': programOf('c'), 'a.js': programOf('javascript'), 'a.sql': programOf('sql') };
  const folder = folderWith(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replace(/\)(?=[^)]*$)/, '')])),
  );
  for (const name of ['c', 'javascript', 'sql'])
    expect(nearmiss(['fix', '-g', name, '--write', '.'], '', folder).status).toBe(0);
  for (const [name, text] of Object.entries(files)) expect(readFileSync(`${folder}/${name}`, 'utf8')).toBe(text);
});

test.each(['c', 'javascript', 'sql'])('the model of %s takes under 2 MB', (name) => {
  expect(statSync(`assets/models/${name}.counts.json`).size).toBeLessThan(2_000_000);
});

test('the directives outlive an export', () => {
  const directives = [
    '@terminator END except "a"',
    '@declare TYPE NAME /b+/ /c+/ where /d/ unless /e/',
    '@doubt "Odd" /f/ where /g/',
  ];
  const source = ['s = ("a" | TYPE NAME) END s?', 'TYPE = /T/', 'NAME = /[b-z]+/', ...directives].join('\n');
  expect(compileLanguage(source).convert('nmg').text.split('\n')).toEqual(expect.arrayContaining(directives));
});
