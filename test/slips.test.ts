// Slips that people make, through `repair` and `fix`. The right results are model-labelled.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { nearmiss } from './support/cli.ts';

const CASES = ['reports', 'slips'].flatMap((name) =>
  readFileSync(`test/fixtures/${name}.jsonl`, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line)),
);

/** JSON counts by its value. Elsewhere the blanks outside strings do not count, and nor do the case of a formula's words and the kind of Python's quotes. */
function meaningOf(language, text) {
  if (language === 'json') return JSON.stringify(JSON.parse(text));
  const plain = (string) =>
    language === 'python' ? string.replace(/\\?["']/g, '"') : string.replace(/^\w+$/, (word) => word.toUpperCase());
  return builtinLanguage(language)
    .tokens(text)
    .tokens.flatMap(({ name, text: own }) => (own.trim() ? plain(own) : name))
    .join(' ');
}

describe.each(CASES)('$language: $kind', ({ language, broken, fixed }) => {
  test(JSON.stringify(broken), async () => {
    const { valid, repairs } = await builtinLanguage(language).repair(broken);
    const results = [valid ? broken : repairs[0].text, (await builtinLanguage(language).fix(broken)).text];
    expect(results.map((text) => meaningOf(language, text))).toEqual(
      [fixed, fixed].map((text) => meaningOf(language, text)),
    );
  });
});

describe.each([
  [
    'native',
    'list = "show" item ("," item)*\nitem = TEXT | NAME ">=" NAME | "begin" item "end"\nTEXT = /"(?:[^"\\\\\\n]|\\\\.)*"/\nNAME = /[a-z]+/',
  ],
  [
    'antlr',
    `grammar A; list : 'show' item (',' item)* EOF ; item : TEXT | NAME '>=' NAME | 'begin' item 'end' ;
    TEXT : '"' (~["\\\\\\n] | '\\\\' .)* '"' ; NAME : [a-z]+ ; BLANK : [ \\n] -> skip ;`,
  ],
  [
    'lark',
    'start: "show" item ("," item)*\nitem: TEXT | NAME ">=" NAME | "begin" item "end"\nTEXT: /"(?:[^"\\\\\\n]|\\\\.)*"/\nNAME: /[a-z]+/\n%ignore /[ \\n]/',
  ],
])('a %s grammar with no habits of its own', (notation, source) => {
  test.each([
    ['show "a 3" nail", "b"', 'show "a 3\\" nail", "b"'],
    ['show "one, "two"', 'show "one", "two"'],
    ['show "one\ntwo"', 'show "one\\ntwo"'],
    ['show a > = b', 'show a >= b'],
    ['show a => b', 'show a >= b'],
    [`show ${'begin '.repeat(14)}"cut`, `show ${'begin '.repeat(14)}"cut"${' end'.repeat(14)}`],
  ])('repairs %j', async (broken, fixed) => {
    expect((await compileLanguage(source, { notation }).repair(broken)).repairs[0].text).toBe(fixed);
  });
});

test('a repair that drops a value says so, and is not sure beside one that keeps it', async () => {
  const { repairs, sure } = await builtinLanguage('json').repair('{"a": 1 "b"}', { top: 30 });
  expect([repairs.find(({ text }) => text === '{"a": 1}').drops, sure]).toEqual([['"b"'], false]);
  expect(nearmiss(['repair', '-g', 'json'], '{"a": 1 "b"}').stdout).toContain('drops "b"');
});

test('names that exist are accepted, and preferred', async () => {
  const names = ['Open orders', 'TextInput1', 'SUMM', 'Discount'];
  const [excel, powerFx] = ['excel', 'powerfx'].map((name) => builtinLanguage(name, { names }));
  expect((await builtinLanguage('excel').parse('=SUMM(A1)')).valid).toBe(false);
  expect((await excel.parse('=SUMM(A1)')).valid).toBe(true);
  expect((await excel.repair('=Discont(A1)')).repairs[0].text).toBe('=Discount(A1)');
  expect((await powerFx.repair('Filter(Open orders, Text Input1.Text = a)')).repairs[0].text).toBe(
    "Filter('Open orders', TextInput1.Text = a)",
  );
  expect(nearmiss(['parse', '-g', 'excel', '--names', 'Other,SUMM'], '=SUMM(A1)').status).toBe(0);
});
