// `npm run conformance -- tree-sitter` runs real grammars on their own tests, and asks tree-sitter itself.
import { expect, test } from 'vitest';
import { bracketed } from '../bench/home-tools/trial.ts';
import { checkGrammar, compileLanguage } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import * as ts from './support/tree-sitter.ts';

const { seq, choice, optional, repeat, token, immediate, prec, field, alias, reserved, grammarJson } = ts;
const name = /[a-z]+/;

const STATEMENTS = {
  file: repeat(choice(seq('let', '$name', ';'), seq('$name', '.', reserved('member', '$name'), ';'))),
  name,
};

test.each([
  [
    'extras stand anywhere, and one that is a rule stops at its closer',
    grammarJson(
      { file: repeat('a'), line: token(seq('#', /.*/)), block: seq('(*', repeat(/./), '*)') },
      { extras: [/\s/, '$line', '$block'] },
    ),
    ['a # b\n a', '(* b *) a (* c *)'],
    ['b', '(* a *) b (* c *)', '(* a'],
  ],
  [
    'a keyword is a whole word, and a name where it cannot be a keyword',
    grammarJson(STATEMENTS, { word: 'name' }),
    ['let let;', 'letter.a;', 'a.let;'],
    ['leta;', 'let.a;'],
  ],
  ['with no word, a keyword may begin one', grammarJson({ file: seq('let', '$name'), name }), ['leta'], ['a']],
  [
    'a reserved word is a name only where another set holds',
    grammarJson(STATEMENTS, { word: 'name', words: { global: ['let'], member: [] } }),
    ['a.let;'],
    ['let let;'],
  ],
  [
    'an immediate token follows no separator, and a comment does not begin inside a string',
    grammarJson(
      {
        file: repeat(choice(seq(name, immediate('!')), seq('"', repeat(immediate(prec(1, /[^"]+/))), '"'))),
        note: /#.*/,
      },
      { extras: [/\s/, '$note'] },
    ),
    ['a! " # b" # c\n', '"#"'],
    ['a !', '"a'],
  ],
  [
    'a line break is a token only where the parser takes one',
    grammarJson({ file: repeat(seq(name, '=', name, '\n')) }),
    ['a\n=\nb\n\n', 'a = b \n'],
    ['a = b c = d\n'],
  ],
  [
    'precedence among tokens beats length',
    grammarJson({ file: choice(seq(token(prec(1, 'a')), '1'), /a\d+/) }),
    ['a1'],
    ['a2', 'a11'],
  ],
  [
    'each of several parses has its own tokens',
    grammarJson(
      {
        file: repeat(choice(seq('$type', '$name', '=', '$_e', ';'), seq('$_e', ';'))),
        type: seq('$name', optional(seq('<', '$type', '>'))),
        _e: choice('$name', seq('+', '$name'), seq('$_e', '++'), seq('$_e', choice('<', '>>', '+'), '$name')),
        name,
      },
      { conflicts: [['type', '_e']] },
    ),
    ['a<b<c>> d = e >> f; a<b<c>> d;', 'a + b++;'],
    ['a<b<c>> d = e > > f;', 'a<b<c>> d = ;', 'a ++ b;'],
  ],
  ['a token may be empty', grammarJson({ file: seq('<', /a*/, '>') }), ['<>', '<aa>'], ['<a a>']],
  [
    "patterns are Rust's",
    grammarJson({
      file: repeat(
        choice(
          { type: 'PATTERN', value: '[\\p{Lu}&&[^A-C]]' },
          { type: 'PATTERN', value: '[[:digit:]]{2}\\x{e9}' },
          /if/i,
        ),
      ),
    }),
    ['D É 12é iF'],
    ['B', '1é'],
  ],
])('%s', async (_, source, valid, invalid) => {
  const language = compileLanguage(source);
  for (const text of [...valid, ...invalid])
    expect((await language.parse(text)).valid, text).toBe(valid.includes(text));
});

async function treesOf(source, text) {
  const written = (tree) => (tree.children ? bracketed(tree.children.map(written)) : text.slice(tree.from, tree.to));
  return (await compileLanguage(source).parse(text, { top: 5 })).parses.map(written);
}

function operators([sum, product, power, sign], options) {
  const binary = (level, operator, side) => prec(level, seq('$_e', operator, '$_e'), side);
  const rules = {
    file: '$_e',
    _e: choice('$binary', '$unary', '$test', '$name'),
    binary: choice(binary(sum, choice('+', '-'), 'left'), binary(product, '*', 'left'), binary(power, '^', 'right')),
    unary: prec(sign, seq('-', '$_e')),
    test: prec(sum, seq('?', '$name', '$_e', optional(seq(':', '$_e'))), 'right'),
    name,
  };
  return grammarJson(rules, options);
}

test.each([
  ['a - b + c * d', '[[a - b] + [c * d]]'],
  ['a ^ b ^ c * d', '[[a ^ [b ^ c]] * d]'],
  ['- a ^ b * c', '[[- [a ^ b]] * c]'],
  ['a ^ - b * c', '[[a ^ [- b]] * c]'],
  ['? a ? b c : d', '[? a [? b c : d]]'],
])('precedence gives %s one tree, by numbers and by names', async (text, tree) => {
  expect(await treesOf(operators([1, 2, 4, 3]), text)).toEqual([tree]);
  const named = operators(['sum', 'product', 'power', 'sign'], { precedences: [['power', 'sign', 'product', 'sum']] });
  expect(await treesOf(named, text)).toEqual([tree]);
});

test('fields are labels, aliases are names, and hidden rules have no node', async () => {
  const source = grammarJson({
    pair: seq(field('key', alias('$name', 'property')), ':', field('value', '$_value')),
    _value: choice(alias('$pair', 'inner'), '$name'),
    name,
  });
  const written = ({ name: own, label, children = [] }) =>
    `(${[label ? `${label}:${own}` : own, ...children.map(written)].join(' ')})`;
  const { parses } = await compileLanguage(source).parse('a: b: c', { top: 2 });
  const key = '(key:property (name)) (:)';
  expect(parses.map(written)).toEqual([`(pair ${key} (value:inner ${key} (value:name)))`]);
});

test("an external scanner's token is a doubt", async () => {
  const source = grammarJson({ file: repeat(seq(name, choice(';', '$_end'))) }, { externals: ['$_end'] });
  expect(compileLanguage(source).diagnostics[0].message).toContain('_end comes from the external scanner');
  expect(await compileLanguage(source).parse('a;')).toMatchObject({ valid: true, doubts: [] });
  expect(await compileLanguage(source).parse('a')).toMatchObject({
    valid: false,
    doubts: [expect.stringContaining('scanner')],
  });
  const trusting = compileLanguage(source, { settings: { _end: 'empty' } });
  expect(await trusting.parse('a')).toMatchObject({ valid: true, doubts: [expect.stringContaining('_end')] });
});

test.each([
  ['{"name": "a"}', 'has no "rules"', '{"name"'],
  ['{"rules": {"a": {"type": "LOOP"}}}', 'no rule of the type LOOP', '"LOOP"'],
  ['{"rules": {"a": {"type": "SYMBOL", "name": "b"}}}', 'b is not defined', '"b"'],
  ['{"rules": {"a": {"type": "PATTERN", "value": "a(?=b)"}}}', 'has no assertions', '"a(?'],
  ['{"rules": {"a": {"type": "SEQ", "members": [,]}}}', 'Expected a value', ',]'],
])('%s has an error at its place', async (source, words, place) => {
  const [{ message, from }] = (await checkGrammar(source, { notation: 'tree-sitter' })).diagnostics;
  expect([message, from]).toEqual([expect.stringContaining(words), source.indexOf(place)]);
});

test('a grammar.json goes where a grammar does, and repairs', () => {
  const folder = folderWith({ 'grammar.json': grammarJson(STATEMENTS, { word: 'name' }) });
  const { repairs } = JSON.parse(nearmiss(['repair', '-g', 'grammar.json', '--json'], 'let a; let b', folder).stdout);
  expect(repairs[0].text).toBe('let a; let b;');
});
