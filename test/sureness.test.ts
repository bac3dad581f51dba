// What may be sure, and what a guess says of itself.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runToEnd } from '../core/base/budget.ts';
import { decode, encode, isEncodingGuessed } from '../core/base/encoding.ts';
import { compile } from '../core/language/compile.ts';
import { lex } from '../core/lexer/lexer.ts';
import { editDistance } from '../core/repair/alignment.ts';
import { lossesInWords } from '../core/repair/sure/loss-wording.ts';
import { lossesOf } from '../core/repair/sure/losses.ts';
import { surenessOf } from '../core/repair/sure/sureness.ts';
import { judge } from '../core/repair/verify/verdict.ts';
import { BUILTINS } from '../grammars/index.ts';
import { builtinLanguage } from '../node/library.ts';
import { RESOURCES } from '../node/resources.ts';
import { folderWith, nearmiss } from './support/cli.ts';

const grammars = Object.fromEntries(
  BUILTINS.filter(({ name }) => ['python', 'json'].includes(name)).map((builtin) => [
    builtin.name,
    compile(builtin.source, builtin, RESOURCES).grammar,
  ]),
);

/** Judges the repair that is marked as `⟦removed|added⟧`, as if a ranker were certain of it. */
function judged(language, marked) {
  const grammar = grammars[language];
  const MARK = /⟦([^|]*)\|([^⟧]*)⟧/g;
  const before = lex(grammar, marked.replace(MARK, '$1'));
  const after = lex(grammar, marked.replace(MARK, '$2'));
  const edits = Array.from(marked.matchAll(MARK), ({ 1: removed, 2: insert, index }) => {
    const from = marked.slice(0, index).replace(MARK, '$1').length;
    return { from, to: from + removed.length, insert };
  });
  const losses = lossesInWords(before.text, lossesOf(grammar, before, after, edits));
  const repair = { chance: 1, edits, placeholders: [], losses };
  const circumstances = { isInDoubt: false, guessedEncoding: false };
  return { losses, ...surenessOf(grammar, runToEnd(judge(grammar, before)), repair, circumstances) };
}

describe('whatever its chance, a repair', () => {
  test.each([
    ['python', 'if ready⟦|:⟧\n    go()\n'],
    ['python', 'print(sum(len(rows⟦|)))⟧\n'],
    ['python', '⟦form|from⟧ math import sqrt\n'],
    ['python', 'if a:\n    b = 1\n   ⟦| ⟧c = 2\n'],
    ['json', '{"a": "b⟦|"⟧, "c": 1}'],
    ['json', '{⟦|"⟧a": "b", "c": 1}'],
    ['json', '{"nam⟦"e|e"⟧: 1, "c": 2}'],
    ['json', '{"a": ⟦;|⟧[1, 2, 3⟦,|⟧]}'],
    ['json', '{"a": ["b", "c⟦|"]}⟧'],
  ])('in %s is sure where it takes back a keystroke: %j', (language, marked) => {
    expect(judged(language, marked)).toEqual({ sure: true, losses: [] });
  });

  test.each([
    ['python', 'x = (1, 2⟦  # one|)⟧', 'drops # one'],
    ['python', 'f(a, b) ⟦|# ⟧or else\n', 'turns or else into a comment'],
    ['python', 'chmod(path, 0755⟦|.⟧)', 'changes 0755 to 0755.'],
    ['python', 'chmod(path, ⟦0|⟧755)', 'changes 0755 to 755'],
    ['python', 'move(1, ⟦−|⟧4)', 'drops −'],
    ['python', 'f("a⟦")\n   g("|\\")\\n   g(\\"⟧b")', 'changes a string to "a\\")\\n   g(\\"b"'],
    ['python', 'say("a 3⟦"|⟧ nail", 1)', 'changes a string to "a 3 nail"'],
    ['json', '{"nam"⟦e|⟧: 1}', 'drops e'],
    ['json', '{"share": 15⟦%|⟧}', 'drops %'],
    ['json', '{"loss": ⟦NaN|"NaN"⟧}', 'turns NaN into a string'],
    ['json', '{"mode": ⟦f|n⟧ull}', 'changes full to null'],
    ['json', '{"price": 1⟦,|⟧5}', 'changes 1,5'],
    ['json', '[1, 2⟦, true|⟧ ⟦|]⟧', 'drops true'],
    ['json', '{"a": 1⟦ // one|⟧\n}', 'drops // one'],
  ])('in %s says what it loses, and is a guess: %j', (language, marked, loss) => {
    expect(judged(language, marked)).toEqual({ sure: false, losses: [loss] });
  });

  test.each([
    ['python', 'exec⟦ |(⟧code in globals(), scope⟦|)⟧\n', 'more than a slip'],
    ['python', '⟦|from ⟧lazily import csv, json\n', 'more than a slip'],
    ['json', '⟦|[⟧{"a": 1}⟦|,⟧\n{"a": 2}⟦|]⟧\n', 'more than a slip'],
    ['json', '[⟦\'a\'|"a"⟧, 1, 2, 3, 4]', 'more than a slip'],
    ['python', 'Hello⟦|,⟧ world\n', 'too little'],
    ['json', '{"a": "Hi {user⟦|"⟧}', 'cut short'],
    ['json', '[1, 2, ⟦[|⟧3, 4]', 'cut short'],
  ])('in %s is a guess where it is no plain slip: %j', (language, marked, caution) => {
    expect(judged(language, marked)).toEqual({ sure: false, losses: [], caution: expect.stringContaining(caution) });
  });
});

test.each([
  ['python', 'if has,attr(x, y): pass\n', 'if hasattr(x, y): pass\n'],
  ['python', 'if (n = len(a)) > 1: pass\n', 'if (n := len(a)) > 1: pass\n'],
  ['python', 'if a:\n    b = 1\n   c = 2\n', 'if a:\n    b = 1\n    c = 2\n'],
  ['json', '{"a:" 1, "b": 2}', '{"a": 1, "b": 2}'],
])(
  'in %s, where several keystrokes would mend %j, no other is sure than the one that was meant',
  async (name, text, meant) => {
    expect([text, meant]).toContain((await builtinLanguage(name).fix(text, { sure: true })).text);
  },
);

test('to take JSON out of its fence loses nothing', async () => {
  const [first] = (await builtinLanguage('json').repair('```json\n{"a": 1}\n```')).repairs;
  expect(first).toMatchObject({ text: '{"a": 1}', drops: [], losses: [] });
});

test('nothing is sure in a text that is mostly in another language', async () => {
  const script = 'def f(rows)\n    return rows\n' + 'x = 1\nwhere a is b or so it seems to us\n'.repeat(12);
  const { regions, text } = await builtinLanguage('python').fix(script, { sure: true });
  expect(regions[0]).toMatchObject({ sure: false, caution: 'much of the text is not in this language' });
  expect(text).toBe(script);
});

describe('encodings', () => {
  const CYRILLIC = { ч: 0xf7, а: 0xe0, с: 0xf1 };
  const inCp1251 = (text) => Buffer.from([...text].map((each) => CYRILLIC[each] ?? each.charCodeAt(0)));
  const TABLE_IN_SHIFT_JIS = '\x95\\';

  function afterSureFix(language, bytes) {
    const file = path.join(folderWith({}), 'text');
    writeFileSync(file, bytes);
    const { stderr } = nearmiss(['fix', '-g', language, '--sure', '--write', file]);
    return { bytes: readFileSync(file), stderr };
  }

  test('a coding line is honoured, in reading and in writing', () => {
    const module = (colon) =>
      `#!/usr/bin/python\n# -*- coding: cp1251 -*-\nчас = 1; ас = 2\nif час > ас${colon}\n    go()\n`;
    expect(afterSureFix('python', inCp1251(module(''))).bytes).toEqual(inCp1251(module(':')));
  });

  test('where the encoding is a guess, only lines of ASCII are surely repaired', () => {
    const bytes = Buffer.from(`{"a": "${TABLE_IN_SHIFT_JIS}", "b": [1, 2]}`, 'latin1');
    expect(afterSureFix('json', bytes).bytes).toEqual(bytes);
    const module = (colon) => Buffer.from(`# é\nif ready${colon}\n    go()\n`, 'latin1');
    expect(afterSureFix('python', module('')).bytes).toEqual(module(':'));
    expect(afterSureFix('python', Buffer.from('if é > 1\n    go()\n', 'latin1')).stderr).toContain(
      'encoding is a guess',
    );
  });

  test.each([
    ['# coding=shift_jis\n', TABLE_IN_SHIFT_JIS, '表', false],
    ['# vim: set fileencoding=koi8-r :\n', '\xc1', 'а', false],
    ['# coding: latin-1\n', '\xc3\xa9', 'Ã©', false],
    ['# coding: utf-8\n', '\xe9', 'é', true],
    ['# coding: no-such\n', '\xe9', 'é', true],
    ['x = 1\n# coding: cp1251\n', '\xe9', 'é', true],
  ])('after %j, the bytes %j are %j', (head, rest, read, isGuess) => {
    const bytes = Uint8Array.from(Buffer.from(head + rest, 'latin1'));
    const decoded = decode(bytes, 'a.py');
    expect([decoded.text, isEncodingGuessed(decoded)]).toEqual([head + read, isGuess]);
    expect(encode(decoded, 'a.py')).toEqual(bytes);
  });
});

describe('long texts', () => {
  const json = builtinLanguage('json');

  test('one of a few huge strings is read past the limit of a snippet', async () => {
    const strings = Array.from({ length: 20 }, () => 'word '.repeat(60_000));
    expect((await json.fix(JSON.stringify(strings))).valid).toBe(true);
  });

  test('the distance of a whole-text rewrite is counted stretch by stretch', async () => {
    const printed = `[${Array.from({ length: 400 }, (_, at) => `{'id': ${at}, 'ok': True}`).join(', ')}]`;
    const { text, regions } = await json.fix(printed);
    const [before, after] = [printed, text].map((each) => lex(grammars.json, each).word);
    expect(regions[0].repairs[0].distance).toBe(editDistance(before, after));
  });
});
