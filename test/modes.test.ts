import { describe, expect, test } from 'vitest';
import { compile } from '../core/language/compile.ts';
import { lex } from '../core/lexer/lexer.ts';
import { highlightSnippet } from '../core/service/snippet-highlights.ts';
import { checkGrammar, compileLanguage } from '../node/library.ts';
import { MODELS } from '../node/models.ts';
import { seeded } from './support/random.ts';

const SOURCE = `
program   = statement*
statement = NAME "=" value ";" | "{" statement* "}"
value     = NAME | value "+" NAME | OPEN (TEXT | FIELD value "}")* CLOSE

NAME = /[a-z]+/
OPEN = /"/ -> push double
OPEN = /'/ -> push single
@on "{" -> push main
@on "}" -> pop

@fragment comment = /\\/\\*(?:{comment}|[^])*?\\*\\//
@skip /{comment}/

@mode double with text
  CLOSE = /"/ -> pop
@mode single with text
  CLOSE = /'/ -> pop
@mode text
  TEXT  = /[^"'$\\n]+/
  FIELD = /\\$\\{/ -> push main
`;
const language = compileLanguage(SOURCE);
const isValid = async (text, own = language) => (await own.parse(text)).valid;

/** A valid program, with strings and comments nested at random. */
function programOf({ below, pick, several }, statements) {
  const comment = (depth) => `/* "${depth > 0 && below(2) ? comment(depth - 1) : '}'} */`;
  const value = (depth) => {
    if (depth === 0 || below(3) === 0) return pick(['a', 'b + c', `d ${comment(3)}`]);
    const quote = pick(['"', "'"]);
    return quote + several(below(4), () => pick(['x; }', ' /* ', `\${${value(depth - 1)}}`])).join('') + quote;
  };
  return several(statements, () => pick([`a = ${value(3)};\n`, `{ b = ${value(3)}; }\n`])).join('');
}

describe('a lexer with modes', () => {
  test.each([
    ['a = "x ${b + c} y";', true],
    ['a = "${\'${"${b}"}\'}";', true],
    ['a = "b\';', false],
    ['a = "${b c}";', false],
    ['} a = b;', false],
    ['a = /* /* */ ; */ b;', true],
  ])('judges %s', async (text, expected) => {
    expect(await isValid(text)).toBe(expected);
  });

  test('tells the mode of each token, and colours text as a string', () => {
    const text = 'a = "1 ${b}";';
    const modes = language.tokens(text).tokens.map(({ name, mode }) => `${name}:${mode}`);
    expect(modes.slice(2, 8).join(' ')).toBe('OPEN:main TEXT:double FIELD:double NAME:main }:main CLOSE:double');
    const { grammar } = compile(SOURCE, {}, { models: MODELS });
    const strings = highlightSnippet(grammar, lex(grammar, text)).filter(({ role }) => role === 'string');
    expect(strings.map(({ from, to }) => text.slice(from, to)).join('')).toBe('"1 ${"');
  });

  test.each([
    ["a = 'x ${b}", "a = 'x ${b}';"],
    ['a = "x ${b+} y";', 'a = "x ${b} y";'],
    ['a = "x${b";', 'a = "x${b}";'],
  ])('repairs %s with the quote of its mode, and adds no space to a string', async (text, expected) => {
    expect((await language.repair(text)).repairs.map((repair) => repair.text)).toContain(expected);
  });

  test('writes sentences that it reads back', async () => {
    const sentences = await language.sample({ count: 30, seed: 1 });
    for (const { text } of sentences) expect(await isValid(text), text).toBe(true);
    expect(sentences.some(({ text }) => text.includes('${'))).toBe(true);
  });

  test('fixes a text of many strides', async () => {
    const random = seeded(2);
    const [before, after] = [900, 300].map((statements) => programOf(random, statements));
    expect(before.length).toBeGreaterThan(12_000);
    expect((await language.fix(before + after)).regions).toEqual([]);
    const { text, regions } = await language.fix(`${before}a = "x \${b}"\n${after}`);
    expect([regions.length, text === `${before}a = "x \${b}";\n${after}`]).toEqual([1, true]);
  });

  test('is converted to a grammar that cuts texts alike', () => {
    const converted = compileLanguage(language.convert('nmg').text);
    const text = programOf(seeded(3), 30);
    expect(converted.tokens(text)).toEqual(language.tokens(text));
  });
});

test('a skip may change the mode, and @before leaves one without reading', async () => {
  const own = compileLanguage(`s = ("a" | "<" B*)* "."\n@skip /#/ -> push note\n@on "<" -> switch bees
@mode note\n  @skip /[^#]/\n  @skip /#/ -> pop\n@mode bees\n  B = /b/\n  @before "." -> switch main`);
  expect([await isValid('a # b # a <bb.', own), await isValid('a <b a.', own)]).toEqual([true, false]);
});

test('a recursive token nests as a counter says it should', async () => {
  const own = compileLanguage(
    's = NEST\n@fragment nest = /\\((?:{list})\\)/\n@fragment list = /(?:a|{nest})*/\nNEST = /{nest}/',
  );
  const random = seeded(4);
  for (let round = 0; round < 300; round++) {
    const inner = random.several(random.below(10), () => random.pick('(())a'));
    let depth = 0;
    const isBalanced =
      inner.every((each) => (depth += Number(each === '(') - Number(each === ')')) >= 0) && depth === 0;
    expect(await isValid(`(${inner.join('')})`, own), inner.join('')).toBe(isBalanced);
  }
});

test.each([
  ['s = A\nA = /a/ -> push nowhere', 'nowhere is not a mode'],
  ['s = A\nA = /a/ -> jump', 'Expected push, switch or pop, not jump'],
  ['s = A\nA = /a/\nA = /b/', 'A is already defined'],
  ['s = A B\nA = /a/\n@mode inner\n  B = /b/', 'The lexer never enters inner'],
  ['s = A B C\nA = /a/ -> push inner\n@mode inner\n  B = /b+/\n  C = /b/', 'C'],
  ['s = "a"\n@on "b" -> pop', 'No rule uses "b"'],
  ['s = "a"\n@fragment p = /\\({p}*\\)/\n@rewrite 1 /{p}/ -> ""', 'a fragment that uses itself or a later one'],
  ['s = A\n@fragment p = /{p}a|b/\nA = /{p}/', 'p begins with itself'],
])('%j is told: %s', async (source, message) => {
  const { diagnostics } = await checkGrammar(source, { length: 2 });
  expect(diagnostics.map((each) => each.message).join('\n')).toContain(message);
});

test("another tool's modes and recursive tokens are converted to their like", async () => {
  const includes = {
    'L.g4': `lexer grammar L; OPEN : '<' -> pushMode(TAG) ; TEXT : ~[<(]+ ; NOTE : '(' (NOTE | ~[()])* ')' -> skip ;
      mode TAG; CLOSE : '>' -> popMode ; IS : '=' ; NAME : [a-z]+ ; S : ' ' -> skip ;`,
  };
  const source = "parser grammar P; options { tokenVocab = L; } s : (TEXT | '<' NAME ('=' NAME)? '>')* EOF ;";
  const original = compileLanguage(source, { notation: 'antlr', includes });
  const converted = compileLanguage(original.convert('nmg').text);
  const random = seeded(6);
  const pieces = ['<', '>', '=', 'a', ' ', '(', ')', '<a>', '<a = b>', '((((((a))))))'];
  for (let round = 0; round < 300; round++) {
    const text = random.several(random.below(5), () => random.pick(pieces)).join('');
    expect(await isValid(text, converted), text).toBe(await isValid(text, original));
  }
});

test.each(['\\({nest}?\\)', '\\((?={nest}|\\))'])(
  'a token that nests too deep as /%s/ comes to a named limit',
  async (nest) => {
    const own = compileLanguage(`s = NEST\n@fragment nest = /${nest}/\nNEST = /{nest}/\n@skip /\\)/`);
    await expect(own.parse('('.repeat(20_000))).rejects.toThrow('nested calls');
  },
);
