// antlr-ng judges its export. The others are read back here, by readers that are themselves compared with their tools.
// `npm run conformance` asks every real tool.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { differencesOf, randomGrammar, textsFor } from '../bench/home-tools/exports.ts';
import { randomPattern, textsOver } from '../bench/home-tools/random-grammars.ts';
import { compileFile, readGrammarFile } from '../cli/input.ts';
import { Random } from '../core/base/random.ts';
import { notationOf } from '../core/grammar/notation.ts';
import { languageOf } from '../core/language/language.ts';
import { convertToFiles } from '../core/tools/convert.ts';
import { homeToolProblems } from '../core/tools/lints/home-tools.ts';
import { compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';

const TOOLS = ['antlr', 'bison', 'lark', 'gbnf', 'ebnf'];
const native = (source) => compileFile({ source, notation: 'native' });

/** It must be one that its tool takes. */
function readBack({ grammar }, tool) {
  const [{ name, text: source }, ...others] = convertToFiles(grammar, tool).files;
  const includes = Object.fromEntries(others.map((file) => [file.name, file.text]));
  const compiled = compileFile({ source, notation: notationOf(name), includes });
  expect(homeToolProblems(compiled.grammar, source), source).toEqual([]);
  return languageOf(compiled);
}

async function validAmong(language, texts) {
  const verdicts = await Promise.all(texts.map((text) => language.parse(text)));
  return texts.filter((_, at) => verdicts[at].valid);
}

async function expectAgreement(compiled, tool, texts) {
  if (tool === 'antlr') return expect(await differencesOf(compiled, tool, texts)).toEqual([]);
  expect(await validAmong(readBack(compiled, tool), texts)).toEqual(await validAmong(languageOf(compiled), texts));
}

describe.each(TOOLS)('%s', (tool) => {
  test.each([
    'json',
    'arithmetic',
    'imp',
    'test/foreign/calculator.y',
    'test/foreign/address.abnf',
    'test/exported/words.nmg',
    'test/exported/characters.nmg',
  ])('has the sentences of %s, and not their near misses', async (name) => {
    const compiled = compileFile(await readGrammarFile(name, { model: false }));
    // Our reader of flex takes a class of bytes for one of characters, so only flex itself can judge UTF-8.
    const texts = (await textsFor(compiled.grammar)).filter((text) => tool !== 'bison' || !/\P{ASCII}/u.test(text));
    await expectAgreement(compiled, tool, texts.slice(0, 32));
  });

  test('keeps the language of rules with cycles, empty alternatives and left recursion', async () => {
    for (let seed = 1; seed <= 8; seed++) {
      const texts = textsOver(new Random(seed), ['a', 'b', 'c'], 16).map((text) => text.slice(0, 5));
      await expectAgreement(randomGrammar(seed), tool, ['', ...texts]);
    }
  });
});

test('a token matches what JavaScript does, for a tool that takes the longest match', () => {
  const style = { atoms: ['a', 'b', 'ab', '[ab]', '(?!ab)[^]'], marks: ['?', '*', '+', '*?', '+?'], space: '' };
  let rewritten = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const random = new Random(seed);
    const pattern = `${randomPattern(random, style, 1)}c`;
    const lexer = readBack(native(`s = T*\nT = /${pattern}/\n@keepspaces`), 'bison');
    rewritten += Number(/[*+]\?|\(\?!/.test(pattern));
    for (const text of textsOver(random, [...'aabbc'], 20)) {
      const [{ name, to }] = lexer.tokens(text).tokens;
      expect(name === 'T' ? to : undefined, `${pattern} on ${text}`).toBe(
        new RegExp(pattern, 'y').exec(text)?.[0].length,
      );
    }
  }
  expect(rewritten).toBeGreaterThan(10);
});

test.each(['antlr', 'bison'])('%s gets the modes of a lexer', async (tool) => {
  const compiled = native(
    'v = NAME | OPEN (TEXT | "{" v "}")* CLOSE\nNAME = /[a-z]+/\nOPEN = /"/ -> push text\n@on "}" -> pop\n' +
      '@mode text\n  TEXT = /[^"{]+/\n  CLOSE = /"/ -> pop\n  @on "{" -> push main',
  );
  await expectAgreement(compiled, tool, ['"a b{"c {d}"} e"', '"a {b c}"', '"a', 'a b']);
});

test.each(['antlr', 'bison'])(
  '%s gets whole strings, and keywords as names, from a lexer that asks the parser',
  async (tool) => {
    const compiled = native(
      `s = ("say" NAME | "'" TEXT? "'" | "," | ";")*\nNAME = /[a-z]+/\nTEXT = /[^']+/\n@contextual`,
    );
    await expectAgreement(compiled, tool, ["say say, 'a, b';''", "'a", 'say', "say 'a'", 'a']);
  },
);

test.each([
  ['s = "a" NEWLINE\n@layout NEWLINE INDENT DEDENT', 'antlr', 'Nothing makes NEWLINE, INDENT, DEDENT'],
  ['s = "a" END "a"\n@terminator END', 'lark', 'No line break is made into END'],
  ['s = A\nA = /a(?!b)/', 'ebnf', 'What a token asks of the text around it is left out: A'],
  ['s = A\n@fragment p = /<{p}*>/\nA = /{p}/', 'bison', 'A token nests only 4 deep: A'],
  ['s = k:"a"', 'gbnf', 'The labels of symbols are left out'],
  ['s = s s | "a"', 'bison', 'GLR'],
  ['s = "a"', 'bison', 'Its lexer is s.l'],
])('%j for %s names what does not carry over', (source, tool, words) => {
  expect(compileLanguage(source).convert(tool).notes.join('\n')).toContain(words);
});

test('what carries over whole has no note, and reads as it was written', () => {
  const language = compileLanguage('list = "[" item* % "," "]"\nitem = NUMBER | list\nNUMBER = /\\d+/\n@keepspaces');
  expect(language.convert('antlr')).toEqual({
    text: "grammar List;\n\nstart : list EOF ;\nlist : '[' (item (',' item)*)? ']' ;\nitem : NUMBER | list ;\n\nNUMBER : [0-9]+ ;\n",
    notes: [],
  });
  expect(() => compileLanguage('s = s "a"').convert('lark')).toThrow('has no sentence');
});

test('--output writes every file, and never over the grammar', () => {
  const source = "%%\nsum : 'a' | sum '+' 'a' ;\n";
  const folder = folderWith({ 'sum.y': source });
  expect(nearmiss(['convert', 'sum.y', '--to', 'bison', '--output', 'out/new'], '', folder).status).toBe(0);
  expect(readdirSync(`${folder}/out/new`)).toEqual(['sum.l', 'sum.y']);
  const { status, stderr } = nearmiss(['convert', 'sum.y', '--to', 'bison', '--output', '.'], '', folder);
  expect([status, stderr]).toEqual([2, expect.stringContaining('a file of the grammar itself')]);
  expect(readFileSync(`${folder}/sum.y`, 'utf8')).toBe(source);
});
