// The grammars in test/foreign are in other tools' formats.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { highlightGrammar } from '../core/notations/highlight.ts';
import { notationOf } from '../core/grammar/notation.ts';
import { checkGrammar, compileLanguage, diffLanguages, NearmissError } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { mutated } from './support/mutate.ts';
import { sentencesOf } from './support/oracle.ts';
import { randomRules, seeded } from './support/random.ts';

const includes = Object.fromEntries(
  readdirSync('test/foreign').map((name) => [name, readFileSync(`test/foreign/${name}`, 'utf8')]),
);
const load = (name, source = includes[name]) => compileLanguage(source, { notation: notationOf(name), includes });
const accepts = async (language, text) => (await language.parse(text)).valid;

const FILES = {
  'Orders.g4': {
    valid: ['ORDER lunch { 2.5 of "a b", (thé) NOTE 1 , x; /* a /* b */ */ 3 × \'c\'; }'],
    invalid: ['order of { }', 'order a { 1 b note note; }'],
    broken: ['order a { 1 tea }', 'order a { 1 tea; }'],
  },
  'calculator.y': {
    valid: ['NUM + -NUM ^ -NUM; if NUM < NUM then NUM else NUM;', 'IF NUM THEN NUM ;', ''],
    invalid: ['NUM < NUM < NUM;', '1;', 'error;'],
    broken: ['(NUM + NUM;', '(NUM + NUM);'],
  },
  'letters.lark': {
    valid: ['a1: "x: {b}, [y]", -2.5\nREPEAT x y x\nc: [1; []]'],
    invalid: ['repeat x', 'a: 1 b: 2', 'a: x'],
    broken: ['a "one, two"\nb: "three"', 'a: "one, two"\nb: "three"'],
  },
  'address.abnf': {
    valid: ['HTTPs://a-1.org:80/b%2F/é', 'ftp://a'],
    invalid: ['httpS://a', 'FTP://a', 'http://a:123456', 'http:// a'],
    broken: ['http:/a.org', 'http://a.org'],
  },
  'triples.ebnf': {
    valid: ['a b-1 2.5, ("c d" e) .'],
    invalid: ['a b .', 'a b "\\" .'],
    broken: ['a b (c .', 'a b (c).'],
  },
  'times.ebnf': { valid: ['10:30, 04:15 pm'], invalid: ['1:30'], broken: ['1030', '10:30'] },
  'steps.bnf': {
    valid: ['begin a := (b + c); begin b := a end end'],
    invalid: ['begin end'],
    broken: ['begin a := b', 'begin a := b end'],
  },
};

describe.each(Object.entries(FILES))('%s', (name, { valid, invalid, broken }) => {
  const squeezed = (text) => text.replaceAll(' ', '');

  test.each(['as it is', 'converted', 'with CRLF and a byte-order mark'])(
    '%s takes its texts, and no others',
    async (form) => {
      const dressed = form.includes('CRLF')
        ? load(name, `\uFEFF${includes[name].replaceAll('\n', '\r\n')}`)
        : load(name);
      const language = form === 'converted' ? compileLanguage(dressed.convert('nmg').text) : dressed;
      for (const text of [...valid, ...invalid]) expect(await accepts(language, text), text).toBe(valid.includes(text));
    },
  );

  test('repairs an error', async () => {
    expect((await load(name).repair(broken[0], { top: 3 })).repairs.map(({ text }) => squeezed(text))).toContain(
      squeezed(broken[1]),
    );
  });

  test('mangled, gives a language or a clear error, and can be coloured', () => {
    const random = seeded(31);
    for (let round = 0; round < 150; round++) {
      const source = mutated(includes[name], [...'()[]{}|*+?~"\'<>%;:/\\.-=', '%%', '::=', '99999', 'x'], random);
      highlightGrammar(source, notationOf(name));
      try {
        load(name, source);
      } catch (error) {
        expect(error, `${error.stack}\n${source}`).toBeInstanceOf(NearmissError);
      }
    }
  });
});

test.each([
  ['Orders.g4', ['{ int total = 0; }', '{notes}']],
  ['calculator.y', ['%{\n#include <stdio.h>\n%}']],
  ['triples.ebnf', ['[ wfc: Known names ]']],
  ['letters.lark', []],
])('what %s loses is told at its place', (name, places) => {
  const lost = load(name).diagnostics.filter(({ kind }) => kind === 'not-imported');
  expect(lost.map(({ from, to }) => includes[name].slice(from, to))).toEqual(places);
});

describe("Yacc's precedence", () => {
  const calculator = load('calculator.y');
  const bracketed = ({ name, children }) =>
    !children ? name : children.length === 1 ? bracketed(children[0]) : `[${children.map(bracketed).join(' ')}]`;

  test.each([
    ['NUM - NUM - NUM * NUM', '[[NUM - NUM] - [NUM * NUM]]'],
    ['NUM ^ NUM ^ NUM', '[NUM ^ [NUM ^ NUM]]'],
    ['- NUM ^ - NUM * NUM', '[[- [NUM ^ [- NUM]]] * NUM]'],
    ['if NUM then if NUM then NUM else NUM', '[IF NUM THEN [IF NUM THEN NUM ELSE NUM]]'],
  ])('gives %s one tree', async (text, tree) => {
    const { trees, parses } = await calculator.parse(`${text};`, { top: 1 });
    expect([trees, bracketed(parses[0].children[1])]).toEqual(['1', tree]);
    expect(JSON.stringify(parses)).not.toMatch(/"(sum|statement)[^"]/);
  });

  test('loses no sentence and leaves none with two trees, whatever the order', async () => {
    const random = seeded(32);
    const rules = "%%\ne : 'x' | e 'a' e | e 'b' e | 'c' e | e 'd' | e '?' e ':' e ;";
    for (let round = 0; round < 40; round++) {
      const order = ["'a'", "'b'", "'c'", "'d'", "'?' ':'"]
        .map((tokens) => [random.below(1_000), tokens])
        .sort((a, b) => a[0] - b[0]);
      const source = order.map(([, tokens]) => `${random.pick(['%left', '%right'])} ${tokens}\n`).join('') + rules;
      const limits = { notation: 'yacc', length: 8, timeout: Infinity };
      expect((await diffLanguages(load('a.y', rules), load('a.y', source), limits)).witness, source).toBeNull();
      expect((await checkGrammar(source, limits)).diagnostics, source).toEqual([]);
    }
  });
});

const WRITERS = {
  'a.g4': {
    head: 'grammar a;\n',
    name: (name) => name.toLowerCase(),
    text: (text) => `'${text}'`,
    rule: (name, sides) => `${name} : ${sides.join(' | ')} ;`,
  },
  'a.y': {
    head: '%%\n',
    name: (name) => name,
    text: (text) => `'${text}'`,
    rule: (name, sides) => `${name} : ${sides.join(' | ')}`,
  },
  'a.lark': { name: (name) => name.toLowerCase(), rule: (name, sides) => `${name}: ${sides.join('\n | ')}` },
  'a.abnf': {
    text: (text) => `%s"${text}"`,
    rule: (name, sides) => `${name} = ${sides.map((side) => side || '""').join(' / ')}`,
  },
  'a.ebnf': { rule: (name, sides) => `${name} ::= ${sides.join(' | ')}` },
  'a.bnf': {
    name: (name) => `<${name}>`,
    text: (text) => text,
    rule: (name, sides) => `${name} ::= ${sides.map((side) => side || 'ε').join(' | ')}`,
  },
};

test.each(Object.entries(WRITERS))('a random grammar written as %s keeps its language', async (file, writer) => {
  const { head = '', name = (each) => `R${each.toLowerCase()}`, text = (each) => `"${each}"`, rule } = writer;
  for (let seed = 0; seed < 60; seed++) {
    const rules = randomRules(seeded(2_000 + seed));
    const sideOf = (right) => right.map((symbol) => (rules[symbol] ? name(symbol) : text(symbol))).join(' ');
    const source =
      head +
      Object.entries(rules)
        .map(([left, sides]) => rule(name(left), sides.map(sideOf)))
        .join('\n');
    const start = name('START').replace(/[<>]/g, '');
    const listed = await compileLanguage(source, { notation: notationOf(file), start }).sample({
      shortest: true,
      longest: 4,
      count: 1_000,
    });
    expect(listed.map(({ tokens }) => tokens.join('')).sort(), source).toEqual(sentencesOf(rules, 4).sort());
  }
});

test.each([
  [
    'a.lark',
    'start: item+\nitem: WORD _NL [_INDENT item+ _DEDENT]\n_NL: /\\n */\n%declare _INDENT _DEDENT\n%import common.WORD',
    'a\n  b\nc\n',
  ],
  ['a.bnf', "pair-list ::= ( '<' [0-9] '>' ) +", '<1><2>'],
  ['a.ebnf', '<pair> ::= "(" [ <pair> ] ")"', '(())'],
])('%s as %j takes %j', async (name, source, text) => {
  expect([await accepts(load(name, source), text), load(name, source).diagnostics]).toEqual([true, []]);
});

test('the command finds a split lexer beside its parser, and says so when it cannot', () => {
  expect(nearmiss(['parse', '-g', 'test/foreign/Orders.g4'], 'order a { }').status).toBe(0);
  const alone = nearmiss(['check', 'Orders.g4'], '', folderWith({ 'Orders.g4': includes['Orders.g4'] }));
  expect([alone.status, alone.stdout]).toEqual([
    1,
    expect.stringContaining('Orders.g4:2:24: error: OrdersLexer.g4 was not found'),
  ]);
});
