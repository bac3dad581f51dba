// Slips inside and across tokens, and names that a caller supplies.
import { describe, expect, test } from 'vitest';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { nearmiss } from './support/cli.ts';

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
