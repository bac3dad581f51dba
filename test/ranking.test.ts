import { describe, expect, test } from 'vitest';
import { uniformWeights } from '../core/engine/lattice.ts';
import { compileLanguage } from '../node/library.ts';
import { align, editDistance } from '../core/repair/alignment.ts';
import { countGrams, NgramModel } from '../core/repair/source/ngram.ts';
import { BUILTINS } from '../grammars/index.ts';
import { editCost } from './support/oracle.ts';
import { seeded } from './support/random.ts';

const first = async (source, text) => (await compileLanguage(source).repair(text)).repairs[0].text;
const randomWord = ({ several, below }, longest) =>
  several(below(longest + 1), () => String.fromCharCode(below(3))).join('');

describe('with no model', () => {
  test("a mark that was lost comes back where the text's own habits have it", async () => {
    const source = 'file = (NAME NUMBER?)*\nNAME = /[A-Z]+/\nNUMBER = /[0-9]+/\n@skip /;[^\\n]*/';
    const text = 'LDA 1  ;first of the two\nSTA 2  ;then keep it\nADD 3  ;add the step, if any\nJMP 4  ;and go back\n';
    expect(await first(source, text.replace(';add', 'add'))).toBe(text);
  });

  test.each(['while', 'until'])('a near spelling of %s comes first', async (keyword) => {
    expect(
      await first('START -> while go | until go | for go', `${keyword[1]}${keyword[0]}${keyword.slice(2)} go`),
    ).toBe(`${keyword} go`);
  });

  test('punctuation comes before words', async () => {
    expect(await first('START -> go and go | go ; go | go or go', 'go go')).toBe('go ; go');
  });

  test.each(['+', '*'])('examples that use %s put it first', async (sign) => {
    expect(await first(`START -> x + x | x * x\n---\nx ${sign} x`, 'x x')).toBe(`x ${sign} x`);
  });

  test('declared costs change the order', async () => {
    const source = 's = "a" ("," | ";") "b"\n';
    expect(await first(`${source}@unreliable ";"`, 'a b')).toBe('a ; b');
    expect(await first(`${source}@unreliable ","`, 'a b')).toBe('a , b');
    expect(await first(`${source}@cost 3 ","`, 'a b')).toBe('a ; b');
  });
});

test("Python's model still ranks once the grammar has new terminals in new places", async () => {
  const source = BUILTINS[0].source.replace(
    'statement = simple_line',
    'statement = "unless" named ":" block | simple_line',
  );
  expect(await first(source, 'unless done:\n    print "hi"')).toBe('unless done:\n    print("hi")');
});

test('the edit distance and the alignment match brute force', () => {
  const random = seeded(11);
  for (let round = 0; round < 1_000; round++) {
    const word = randomWord(random, 6);
    const target = randomWord(random, 6);
    const distance = editCost(word, target, 6);
    expect(editDistance(word, target)).toBe(distance);
    const edits = align({ ...uniformWeights(3, word.length, 1), word, radius: distance }, target);
    const edited = [...word];
    for (const { kind, at, terminal } of edits.toReversed())
      edited.splice(at, Number(kind !== 'insert'), kind === 'delete' ? '' : String.fromCharCode(terminal));
    expect([edited.join(''), edits.length]).toEqual([target, distance]);
  }
});

test('the n-gram is a distribution in every context, and its shortcut equals the full sum', () => {
  const random = seeded(12);
  const model = new NgramModel(
    countGrams(
      random.several(30, () => randomWord(random, 8)),
      4,
    ),
    4,
    3,
  );
  const total = (word) =>
    Array.from({ length: word.length + 1 }, (_, at) => model.surprisal(word, at)).reduce((a, b) => a + b);
  for (let round = 0; round < 300; round++) {
    const start = randomWord(random, 6);
    const end = randomWord(random, 6);
    const chances = ['\0', '\x01', '\x02', ''].map((next) => Math.exp(-model.surprisal(start + next, start.length)));
    expect(chances.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
    const original = start + randomWord(random, 2) + end;
    const word = start + randomWord(random, 2) + end;
    expect(model.comparedWith(original)({ word })).toBeCloseTo(total(word) - total(original), 9);
  }
});
