// A long text is read through windows. The oracle is the parser on the whole text, and for JSON, JSON.parse.
import { describe, expect, test } from 'vitest';
import { Budget, runToEnd } from '../core/base/budget.ts';
import { compile } from '../core/language/compile.ts';
import { EditedText } from '../core/language/edited-text.ts';
import { fix } from '../core/language/fix.ts';
import { lex } from '../core/lexer/lexer.ts';
import { Recent } from '../core/repair/regions/memory.ts';
import { Reader } from '../core/repair/regions/reader.ts';
import { errorOffsetOf, judge } from '../core/repair/verify/verdict.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';
import { edited, jsonDocument, pythonModule } from './support/long-texts.ts';
import { seeded } from './support/random.ts';

const builtin = (name) => compile(BUILTINS.find((each) => each.name === name).source, {}, { models: MODELS });
const [python, json] = ['python', 'json'].map(builtin);
const rounds = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join('');

const MODES = {
  'Main.g4': `parser grammar Main; options { tokenVocab = Tags; }
    page : (TEXT | OPEN NAME+ CLOSE | RAW)* EOF;`,
  'Tags.g4': `lexer grammar Tags;
    RAW : '!' -> mode(Loud);  OPEN : '<' -> pushMode(Tag);  TEXT : [a-z ]+;
    mode Tag;  CLOSE : '>' -> popMode;  NAME : [a-z]+;  BLANK : ' ' -> skip;
    mode Loud;  QUIET : '!' -> type(RAW), mode(DEFAULT_MODE);  LOUD : [A-Z]+ -> type(TEXT);  PART : ' ' -> skip;`,
};
const modes = compile(MODES['Main.g4'], { notation: 'antlr', includes: MODES }, { models: MODELS });

const TEXTS = [
  ['Python', python, pythonModule(120)],
  ['one long class', python, `class A:\n${pythonModule(100).replace(/^(?=.)/gm, '  ')}`],
  ['one long list', python, `x = [\n${rounds(1_500, (n) => `f(${n}) +\ng(${n}) if a\nelse b,\n`)}]\ny = 1\n`],
  [
    'a long string of code',
    python,
    `${pythonModule(20)}s = '''\n${rounds(3_000, (n) => `x = (${n}\n`)}'''\n${pythonModule(20)}`,
  ],
  ['JSON', json, jsonDocument(200)],
  ['JSON on one line', json, JSON.stringify(JSON.parse(jsonDocument(400)))],
  [
    "a lexer's modes",
    modes,
    `${rounds(900, () => 'ab <c d>')}!${rounds(4_000, () => 'AB ')}!${rounds(900, () => 'ab <c d>')}`,
  ],
];

describe.each(TEXTS)('%s', (_, { grammar }, text) => {
  test('is valid, through a window much shorter than itself', () => {
    const window = runToEnd(new Reader(grammar, new Recent()).read(text));
    expect(window.shortfall).toBe(-1);
    expect(lex(grammar, window.text).tokens.length).toBeLessThan(5_000);
    expect(window.cut.text).toBe(window.text);
  });

  test('has its first error where the whole text has it, edit after edit', () => {
    const random = seeded(7);
    const reader = new Reader(grammar, new Recent());
    let errors = 0;
    for (let round = 0; round < 25; round++) {
      const at = random.below(text.length);
      const mutant =
        text.slice(0, at) +
        random.pick(['', '', '(', ']', ',', ':', '"', '\n', '>', '!']) +
        text.slice(at + random.below(2));
      const whole = runToEnd(judge(grammar, lex(grammar, mutant)));
      const window = runToEnd(reader.read(mutant));
      const found = window.shortfall < 0 ? undefined : runToEnd(reader.errorOffsetIn(window));
      expect(found, `at ${at}`).toBe(whole.valid ? undefined : errorOffsetOf(whole));
      errors += Number(!whole.valid);
    }
    expect(errors).toBeGreaterThan(2);
  });
});

test('a token that is longer than a pattern can look ahead is read whole', async () => {
  const text = `[${'1, '.repeat(3_000)}"${'[ '.repeat(200_000)}", ${'2, '.repeat(3_000)}3]`;
  expect((await fix(json, text, {}, new Budget())).valid).toBe(true);
});

test('a text past the limit of a snippet is restored', async () => {
  const text = JSON.stringify(
    Array.from({ length: 5_200 }, (_, id) => ({ id, note: 'n'.repeat(1_000) })),
    null,
    1,
  );
  const { text: restored, regions } = await fix(json, edited(text, '"id": 4000', '},', '}'), {}, new Budget());
  expect([restored === text, regions.length, regions[0].diagnostic.line]).toEqual([true, 1, 16_006]);
});

describe('a text that is being edited', () => {
  const counting = () => {
    const read = [];
    const language = compile(
      'list = WORD*\nWORD = /[a-z]+/\n@skip /\\[\\[[^]*?\\]\\]|\\[\\[.*/',
      {},
      { models: MODELS },
    );
    const [token] = language.grammar.lexicon.lexer.rules;
    const { terminals } = token;
    Object.defineProperty(token, 'terminals', { get: () => read.push(0) && terminals });
    return { language, read };
  };
  const words = rounds(40_000, (n) => `${(n * 7_919).toString(26).replace(/\d/g, 'z')}${n % 9 ? ' ' : '\n'}`);

  test('is lexed again only near the edit, for its draft', async () => {
    const { language, read } = counting();
    const text = new EditedText();
    await text.fix(language, words, {}, () => undefined);
    const first = read.splice(0).length;
    const drafts = [];
    const result = await text.fix(language, `${words.slice(0, 9_000)} new ${words.slice(9_000)}`, {}, ({ valid }) =>
      drafts.push([valid, read.length]),
    );
    expect([result.valid, drafts.length, drafts[0][0]]).toEqual([true, 1, true]);
    expect(drafts[0][1]).toBeLessThan(first / 5);
  });

  test('ends with the right verdict where an edit closes a comment that began far before', async () => {
    const { language } = counting();
    const text = new EditedText();
    await text.fix(language, `[[ ${words}`, {}, () => undefined);
    expect((await text.fix(language, `[[ ${words} ]]`, {}, () => undefined)).valid).toBe(true);
  });
});
