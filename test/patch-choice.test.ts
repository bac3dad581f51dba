// Which patches are offered, and in what order.
import { describe, expect, test } from 'vitest';
import { compileLanguage, suggestPatches } from '../node/library.ts';
import { lowerLimit } from './support/limits.ts';
import { sentencesOf, treeCount } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

/** Like SQLite's grammar in what matters here: a chain of operators, bare aliases, and keywords that may be names. */
const SQL = String.raw`grammar Sql;
script : (select ';')* EOF ;
select : SELECT column (COMMA column)* (FROM table (COMMA table)*)? (WHERE expr)? (ORDER BY expr (COMMA expr)*)? ;
column : '*' | expr (AS? name)? ;
table : name (AS? name)? | '(' select ')' ;
expr : conjunction (OR conjunction)* ;
conjunction : sum (AND sum)* ;
sum : product (('+' | '-') product)* ;
product : atom ('*' atom)* ;
atom : NUMBER | name | name '(' (expr (COMMA expr)*)? ')' | '(' expr ')' ;
name : ID | soft ;
soft : BY | KEY | ROW ;
SELECT : 'SELECT' ; FROM : 'FROM' ; WHERE : 'WHERE' ; ORDER : 'ORDER' ; BY : 'BY' ; AS : 'AS' ;
OR : 'OR' ; AND : 'AND' ; KEY : 'KEY' ; ROW : 'ROW' ; COMMA : ',' ;
ID : [a-z]+ ;
NUMBER : [0-9]+ ;
WS : ' ' -> skip ;
`;

const SMALL = `program = stmt*
stmt = NAME "=" expr ";" | "print" expr ";"
expr = term (("+" | "-") term)*
term = NAME ("." NAME)* | NUMBER | STRING | "(" expr ")"
NAME = /[a-z]+/
NUMBER = /[0-9]+/
STRING = /"[a-z ]*"/
`;

const verdictsOf = (source, notation, texts) => {
  const language = compileLanguage(source, { notation });
  return Promise.all(texts.map(async (text) => (await language.parse(text)).valid));
};

test.each([
  ['SELECT a, b, FROM t;', '(COMMA column)*'],
  ['SELECT a FROM t ORDER BY a, b,;', 'BY expr (COMMA expr)*'],
])('for %s, a trailing comma comes first, and no comma becomes a name', async (text, list) => {
  const { patches, tokenFault } = await suggestPatches(SQL, { notation: 'antlr', valid: [text] });
  expect(patches[0]).toMatchObject({ text: SQL.replace(list, `${list} COMMA?`), lost: null, onlyAdds: true });
  expect(tokenFault).toBeNull();
  for (const patch of patches)
    expect(await verdictsOf(patch.text, 'antlr', ['SELECT 1;', 'SELECT a FROM ,;', 'SELECT a AS ,;'])).toEqual([
      true,
      false,
      false,
    ]);
});

test('a list that is written by recursion may end in its separator too', async () => {
  const source = "%%\ns : '[' list ']' ;\nlist : 'x' | list ',' 'x' ;\n";
  const [{ text }] = (await suggestPatches(source, { notation: 'yacc', valid: ['[x,x,]'] })).patches;
  expect(await verdictsOf(text, 'yacc', ['[x]', '[x,]', '[x,,]', '[x,,x]'])).toEqual([true, true, false, false]);
});

test.each([
  ['x = a * b;', '"-")', '"-" | "*")'],
  ['x = -1;', 'expr = term', 'expr = "-"? term'],
  ['x = [1];', '| "(" expr ")"', '| "(" expr ")" | "[" expr "]"'],
])('%s extends the grammar as a person would', async (text, old, fresh) => {
  const { patches, tokenFault } = await suggestPatches(SMALL, { valid: [text], top: 1 });
  expect([patches[0].text, tokenFault]).toEqual([SMALL.replace(old, fresh), null]);
});

test('by the oracle, a patch that loses sentences stands below those that lose none, unless it is demanded', async () => {
  let losing = 0;
  for (let seed = 0; seed < 14; seed++) {
    const random = seeded(seed);
    const rules = randomRules(seeded(seed));
    const before = sentencesOf(rules, 4);
    const wanted = random.several(3, () => random.pick([...'ab'])).join('');
    if (before.length === 0 || before.includes(wanted)) continue;
    const { patches } = await suggestPatches(plainSource(rules), { valid: [[...wanted].join(' ')], top: 8 });
    const harms = patches.map(({ text, demanded, onlyAdds }) => {
      const after = sentencesOf(rulesOf(text), 4);
      const loses = before.some((sentence) => !after.includes(sentence));
      expect(loses && onlyAdds, text).toBe(false);
      return loses && !demanded;
    });
    const firstHarm = harms.includes(true) ? harms.indexOf(true) : Infinity;
    expect(patches.slice(firstHarm).filter(({ lost }) => lost === null)).toEqual([]);
    expect(harms[0]).not.toBe(true);
    losing += harms.filter(Boolean).length;
  }
  expect(losing).toBeGreaterThan(0);
});

describe('a loss', () => {
  const source = 'list = item*\nitem = NAME "=" "=" NAME ";"\nNAME = /[a-z]+/';
  const dropped = source.replace('"=" "="', '"="');

  test('is not demanded by one use of the new form', async () => {
    const { patches } = await suggestPatches(source, { valid: ['a = b;'] });
    expect(patches[0].lost).toBeNull();
    expect(patches.find(({ text }) => text === dropped)).toMatchObject({ lost: expect.any(Array), demanded: false });
  });

  test('is demanded by many, if no example has the old form', async () => {
    const valid = ['a = b; c = d; e = f;', 'g = h; i = j; k = l; m = n;'];
    expect((await suggestPatches(source, { valid })).patches[0]).toMatchObject({ text: dropped, demanded: true });
    const { patches } = await suggestPatches(source, { valid: [...valid, 'a = = b;'] });
    expect(patches.map(({ text }) => text)).not.toContain(dropped);
  });

  test('is demanded by an invalid example', async () => {
    const { patches } = await suggestPatches(source, { valid: ['a = b;'], invalid: ['a = = b;'] });
    expect(patches[0]).toMatchObject({ text: dropped, demanded: true });
  });
});

test.each([
  ['x = 1.5;', 'unmatched', 'NUMBER', '1.5'],
  ['x = 0x1F;', 'unmatched', 'NUMBER', '0x1F'],
  ['my_var = 1; print my_var;', 'unmatched', 'NAME', 'my_var'],
  ['Größe = 1;', 'unmatched', 'NAME', 'Größe'],
  ['print "Hello, World!";', 'unmatched', 'STRING', '"Hello, World!"'],
  ['print "a\\"b";', 'unmatched', 'STRING', '"a\\"b"'],
  ['# set it up\nx = 1;', 'unskipped', null, '# set it up'],
  ['x = /* just one */ 1;', 'unskipped', null, '/* just one */'],
])('in %j, the fault is said to be in the tokens', async (valid, kind, token, text) => {
  expect(await suggestPatches(SMALL, { valid: [valid] })).toMatchObject({
    patches: [],
    tokenFault: { kind, token, text, likeliest: true },
    notes: [expect.stringMatching(/^No good patch\. The fault seems to be in the tokens/)],
  });
});

test('a token that takes too much is named', async () => {
  const { tokenFault, notes } = await suggestPatches('e = NUMBER ("-" NUMBER)?\nNUMBER = /-?[0-9]+/', {
    valid: ['3-1'],
  });
  expect(tokenFault).toMatchObject({ kind: 'outdone', text: '-' });
  expect(notes[0]).toContain('`-1` is read as NUMBER');
});

test('a name is not moved before a keyword, which would leave the keyword no text', async () => {
  const source = "grammar G;\ns : AND ID | ID ID ID ;\nAND : 'and' ;\nID : [a-z]+ ;\nWS : ' ' -> skip ;\n";
  const { patches } = await suggestPatches(source, { notation: 'antlr', valid: ['a and b'], top: 1 });
  expect(await verdictsOf(patches[0].text, 'antlr', ['a and b', 'and b'])).toEqual([true, true]);
});

test('a grammar that reads letter by letter is patched, and its tokens are not blamed', async () => {
  const source = 'code = LETTER DIGIT DIGIT\nLETTER = /[A-Z]/\nDIGIT = /[0-9]/';
  const { patches, tokenFault } = await suggestPatches(source, { valid: ['A123'], top: 1 });
  expect([patches[0].lost, tokenFault?.likeliest ?? false]).toEqual([null, false]);
});

test('an example that is past a limit does not stop the search, if another shows the fault', async () => {
  lowerLimit('parserItems', 3_000);
  const source = 'value = "x" | list\nlist = value* "]"';
  const long = `${'x ] '.repeat(200)}]`;
  await expect(suggestPatches(source, { valid: [long] })).rejects.toThrow('parser items');
  expect(await suggestPatches(source, { valid: [long, '[ x ]'], timeout: 200 })).toMatchObject({ goal: 'examples' });
});

test('a text of another language gets no patch', async () => {
  expect(await suggestPatches(SMALL, { valid: ['the quick ) brown ( fox ; ; = 12 "a" jumps'] })).toMatchObject({
    patches: [],
    inconclusive: null,
    notes: [expect.stringMatching(/^No good patch/)],
  });
});

/** In these, `i` is if, `e` is else, `w` is while, and `(c)` is a condition. */
test.each([
  'START -> i ( c ) START | i ( c ) START e START | w ( c ) START | x ;',
  'START -> IF | WHILE | x\nIF -> i ( c ) START | i ( c ) START e START\nWHILE -> w START',
  'START -> SHORT | LONG | x\nSHORT -> i ( c ) START\nLONG -> i ( c ) START e START',
  'START -> i ( c ) START ELSE | x\nELSE -> e START | ε',
  'START -> IF | x\nIF -> i ( c ) BODY | i ( c ) BODY ELSE\nELSE -> e BODY\nBODY -> START | { }',
])('the dangling else of %j goes, and by the oracle the sentences stay', async (source) => {
  const [{ text, summary }] = (await suggestPatches(source, { notation: 'plain', top: 1 })).patches;
  const [before, after] = [source, text].map((each) => rulesOf(each.replaceAll(' ( c )', '')));
  const witness = source.includes(';') ? 'iix;ex;' : 'iixex';
  expect(summary).toMatch(/^Give each e to the nearest i/);
  expect(sentencesOf(after, 8).sort()).toEqual(sentencesOf(before, 8).sort());
  expect([treeCount(before, witness), treeCount(after, witness)]).toEqual([2, 1]);
});

test('operators in a rule of their own get their levels', async () => {
  const { patches } = await suggestPatches('e = e op e | "x"\nop = "+" | "*"', { top: 1 });
  expect(patches[0].text).toBe('e = e "+" e1 | e1\ne1 = e1 "*" e2 | e2\ne2 = "x"\nop = "+" | "*"');
});

function rulesOf(plain) {
  const rules = {};
  for (const [name, right] of plain.split('\n').map((line) => line.split(' -> ')))
    (rules[name] ??= []).push(...right.split('|').map((each) => each.match(/[^\sε]+/g) ?? []));
  return rules;
}
