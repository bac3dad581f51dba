// Every reader and every lexer, on what no one would write. FUZZ_ROUNDS makes a longer run of it.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { highlightGrammar } from '../core/notations/highlight.ts';
import { readGrammar } from '../core/language/read.ts';
import { notationOf } from '../core/grammar/notation.ts';
import { lex } from '../core/lexer/lexer.ts';
import { compileLanguage, GrammarError, NearmissError } from '../node/library.ts';
import { seeded } from './support/random.ts';
import { alias, choice, field, grammarJson, immediate, prec, repeat, seq } from './support/tree-sitter.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 40);
const files = Object.fromEntries(
  ['grammars', 'test/foreign'].flatMap((folder) =>
    readdirSync(folder)
      .filter(notationOf)
      .map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]),
  ),
);
files['lists.grammar.json'] = grammarJson(
  {
    list: seq('[', repeat(field('item', choice('$list', alias('$name', 'word'), prec(1, seq('-', '$list'))))), ']'),
    name: /[a-z]\w{0,9}/,
    note: seq('#', immediate(/.*/)),
  },
  { word: 'name', extras: [/\s/, '$note'] },
).replace(/\s+/g, ' ');
const tables = Object.fromEntries(
  ['excel.table', 'powerfx.table'].map((name) => [name, readFileSync(`grammars/${name}`, 'utf8')]),
);
const includes = { ...files, ...tables };
const ODD = [
  ...'\0\r\n\t\f\u00a0\u2028\uFEFF\u0301İß🙂\\/"\'`()[]{}<>|*+?~^$%#@;:,.-=_',
  ...[
    '\ud800',
    '\udc00',
    '__proto__',
    'constructor',
    'toString',
    '\\u{110000}',
    '\\p{',
    '%x110000',
    '#xFFFFFFF',
    '1e999',
    '99999999999',
    '(?<',
    '..',
    '"""',
    '/*',
  ],
];

/** A few cuts, copies and odd pieces, at any offset. */
function mangled(text, { below, pick }) {
  for (let errors = 1 + below(3); errors > 0; errors--) {
    const at = below(text.length + 1);
    const from = below(text.length + 1);
    const inserted = pick(['', pick(ODD), pick(ODD), text.slice(from, from + below(30))]);
    text = text.slice(0, at) + inserted + text.slice(at + pick([0, 0, 1, 2, below(20), below(text.length + 1)]));
    if (below(4) === 0) text = text.replaceAll(pick(text.match(/\w+/g) ?? ['x']), pick(ODD));
  }
  return text;
}

const isInside = (text) => (span) => 0 <= span.from && span.from <= span.to && span.to <= text.length;

test.each(Object.keys(files))('%s, mangled, gives a language or placed diagnostics', (name) => {
  const random = seeded(name.length);
  const rounds = files[name].length > 3_000 ? ROUNDS / 8 : ROUNDS;
  for (let round = 0; round < rounds; round++) {
    const source = mangled(files[name], random);
    // Now and then a file has the wrong extension.
    const notation = notationOf(random.below(8) === 0 ? random.pick(Object.keys(files)) : name);
    let diagnostics = [];
    try {
      ({ diagnostics } = compileLanguage(source, { notation, includes }));
    } catch (error) {
      expect(error, `${error.stack}\n${notation} ${JSON.stringify(source)}`).toBeInstanceOf(NearmissError);
      if (error instanceof GrammarError) ({ diagnostics } = error);
    }
    expect(
      [...diagnostics, ...highlightGrammar(source, notation)].every(isInside(source)),
      JSON.stringify(source),
    ).toBe(true);
  }
});

test('a mangled table gives a language or placed diagnostics', () => {
  const random = seeded(1);
  const source = '@table "t.table" call\ncall = NAME "(" (value ("," value)*)? ")"\nvalue = NAME | call\nNAME = /\\w+/';
  const table =
    'NAME -> text\nOne, Two (text, (any, same)+ 60%, text?) -> text\n@synonym Uno -> One\n@convert text -> any "Two($&)"';
  expect(() => compileLanguage(source, { includes: { 't.table': table } })).not.toThrow();
  for (let round = 0; round < 5 * ROUNDS; round++) {
    const text = mangled(table, random);
    try {
      compileLanguage(source, { includes: { 't.table': text } });
    } catch (error) {
      expect(error, `${error.stack}\n${JSON.stringify(text)}`).toBeInstanceOf(GrammarError);
      expect(error.diagnostics.every(isInside(source))).toBe(true);
    }
  }
});

test.each(Object.keys(files).filter((name) => !name.includes('Lexer')))(
  'the lexer of %s cuts any text, in order',
  (name) => {
    const { grammar } = readGrammar(files[name], notationOf(name), undefined, includes);
    const random = seeded(name.length);
    const words = [
      ...grammar.terminals.map(({ text }) => text ?? 'x1'),
      ...grammar.examples.map(({ text }) => text),
      ' ',
    ];
    for (let round = 0; round < ROUNDS; round++) {
      const text = mangled(
        random.several(random.below(8), () => random.pick(words)).join(random.pick(['', ' '])),
        random,
      );
      const { tokens } = lex(grammar, text, { holes: round % 2 === 0 });
      const bounds = [0, ...tokens.flatMap(({ from, to }) => [from, to]), text.length];
      expect(bounds, JSON.stringify(text)).toEqual(bounds.toSorted((a, b) => a - b));
    }
  },
);

test.each([
  ['yacc', `%%\ns : <${'<a>'.repeat(60)}`],
  ['bnf', `<s> ::= "a" "${'\\n'.repeat(60)}`],
  ['antlr', `grammar G; s : ${'['.repeat(500_000)}`],
  ['abnf', `s = ${'<'.repeat(500_000)}`],
])('an opener that is never closed does not hang the reader of %s', (notation, source) => {
  expect(() => compileLanguage(source, { notation })).toThrow(GrammarError);
});

test('code in a grammar is never run', async () => {
  const code = 'globalThis.hasRun = true';
  const sources = {
    antlr: `grammar G; @header { ${code} } s : { ${code} }? 'a' { ${code} } ;`,
    yacc: `%{ ${code} %}\n%%\ns : 'a' { ${code} } ;\n%%\n${code}`,
    native: `s = A\nA = /a/\n@mend A /b/ -> "a"\n@gesture "run" /b/ -> "\${${code}}"`,
  };
  for (const [notation, source] of Object.entries(sources))
    expect((await compileLanguage(source, { notation }).repair('b')).repairs[0].text).toBe('a');
  expect(globalThis.hasRun).toBeUndefined();
});
