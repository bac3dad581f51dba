// Grammars and snippets as people's editors save them. The clean file is the oracle.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../core/base/encoding.ts';
import { readGrammar } from '../core/language/read.ts';
import { guessNotation } from '../core/notations/guess.ts';
import { notationOf } from '../core/grammar/notation.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';

const FORMS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => (/[^\0-\xff]/.test(text) ? text : Buffer.from(text, 'latin1')),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replace(/^ +/gm, (spaces) => '\t'.repeat(Math.ceil(spaces.length / 4))),
  'no final newline': (text) => text.trimEnd(),
};
const asRead = (content) => decodeText(Buffer.from(content), 'file');
const grammarsIn = (folder) =>
  readdirSync(folder)
    .filter(notationOf)
    .map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]);

describe('a grammar', () => {
  const files = Object.fromEntries([...grammarsIn('grammars'), ...grammarsIn('test/foreign')]);
  const forms = {
    ...FORMS,
    'non-breaking spaces': (text) => text.replace(/^([\w<>]+) (?=[=:-])|^ +(?=[|:])/gm, '$1\u00a0'),
  };

  function meaningOf(name, form) {
    const includes = { 'OrdersLexer.g4': asRead(form(files['OrdersLexer.g4'])) };
    const source = asRead(form(files[name]));
    const { grammar, problems } = readGrammar(source, notationOf(name), undefined, includes);
    const unindented = (text) => text.replace(/^[ \t]+/gm, '');
    return {
      guessed: guessNotation(source),
      problems: problems.map(({ kind }) => kind),
      rules: grammar?.rules.map(({ left, right }) => [left, ...right].join()),
      terminals: grammar?.terminals.map(({ name }) => name),
      patterns: grammar?.lexicon.lexer.rules.map(({ regex }) => String(regex)),
      examples: grammar?.examples.map(({ text }) => unindented(text)),
    };
  }

  test.each(Object.keys(forms))('with %s is read as the clean one', (form) => {
    for (const name of Object.keys(files))
      expect.soft(meaningOf(name, forms[form]), name).toEqual(meaningOf(name, String));
  });

  test.each([
    ['plain', 'START -> größe 名前 नाम\ngröße -> a\n名前 -> b\nनाम -> c'],
    ['native', 's = gro\u0308ße 名前 नाम\ngro\u0308ße = "a"\n名前 = "b"\nनाम = "c"'],
    ['antlr', "grammar G; s : größe näme nनाम ; größe : 'a' ; näme : 'b' ; nनाम : 'c' ; W : ' ' -> skip ;"],
    ['bnf', '<s> ::= <größe> <名前> <नाम>\n<größe> ::= a\n<名前> ::= b\n<नाम> ::= c'],
    ['ebnf', 's = größe, 名前, नाम ; größe = "a" ; 名前 = "b" ; नाम = "c" ;'],
  ])('in the %s notation may have names in any script', async (notation, source) => {
    expect(
      (await compileLanguage(source, { notation }).parse('abc'.split('').join(notation === 'ebnf' ? '' : ' '))).valid,
    ).toBe(true);
  });

  test.each([
    ['yacc', "%%\ns : größe ;\ngröße : 'a' ;"],
    ['lark', 'start: größe\ngröße: "a"'],
    ['abnf', 's = größe\ngröße = "a"'],
  ])('in %s, whose names are ASCII, has the letter pointed out', (notation, source) => {
    expect(() => compileLanguage(source, { notation })).toThrow('ö');
  });

  test('has its faults placed by characters after an emoji', () => {
    const source = 's = "🙂" missing';
    expect(() => compileLanguage(source)).toThrow('1:9: missing is not defined');
  });
});

describe.each([
  ['python', 'def größe(a, b):\n    # café\n    if a:\n        return f("é", b\n\nprint(größe(1, 2))\n', '"é", b)'],
  ['json', '{\n    "name": "José",\n    "list": [1, 2 3]\n}\n', '2, 3'],
])('a snippet of %s', (name, broken, mended) => {
  const language = builtinLanguage(name);
  const fixed = broken.replace(mended.replace(/,(?= 3)|\)$/, ''), mended);

  test.each(Object.keys(FORMS))('with %s gets the same repair, and keeps its form', async (form) => {
    const text = asRead(FORMS[form](broken));
    const { repairs, diagnostics } = await language.repair(text);
    const clean = await language.repair(broken);
    expect(repairs[0].text).toBe(asRead(FORMS[form](fixed)));
    expect(diagnostics[0].line).toBe(clean.diagnostics[0].line);
    expect((await language.parse(repairs[0].text)).valid).toBe(true);
  });

  test('has a non-breaking space named, since the language forbids it', async () => {
    const { diagnostics, repairs } = await language.repair(fixed.replace(', ', ',\u00a0'));
    expect(diagnostics[0].message).toContain('U+00A0');
    expect(repairs[0].text).toBe(fixed);
  });
});

test('after an emoji, offsets count UTF-16 units and columns count characters', async () => {
  const text = '["👩‍🔬🙂", 1 2]';
  const { diagnostics, repairs } = await builtinLanguage('json').repair(text);
  expect(diagnostics[0]).toMatchObject({ from: text.indexOf('2'), column: [...text].indexOf('2') + 1 });
  for (const { edits, text: repaired } of repairs) {
    const applied = edits.reduceRight(
      (rest, { from, to, insert }) => rest.slice(0, from) + insert + rest.slice(to),
      text,
    );
    expect([applied, applied.isWellFormed()]).toEqual([repaired, true]);
  }
  expect(repairs[0].text).toBe('["👩‍🔬🙂", 1, 2]');
});

test('a byte-order mark takes no column', async () => {
  const { diagnostics } = await builtinLanguage('json').parse('\uFEFF[1 2]');
  expect(diagnostics[0]).toMatchObject({ from: 4, line: 1, column: 4 });
  expect(() => compileLanguage('\uFEFFs = missing')).toThrow('1:5: missing');
});
