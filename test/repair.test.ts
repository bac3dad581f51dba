import { describe, expect, test } from 'vitest';
import { builtinLanguage, compileLanguage, LimitError } from '../node/library.ts';
import { editCost, sentencesOf } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const dyck = builtinLanguage('dyck');
const python = builtinLanguage('python');
const textsOf = ({ repairs }) => repairs.map(({ text }) => text);

describe.each([
  { backend: 'cpu', ranker: 'counts' },
  { backend: 'cpu', ranker: 'distance' },
  { backend: 'reference', ranker: 'counts' },
])('with $backend and $ranker', (choice) => {
  test('( ) ) has the three repairs of the paper', async () => {
    const result = await dyck.repair('( ) )', { radius: 1, all: true, ...choice });
    expect(textsOf(result).sort()).toEqual(['( ( ) )', '( )', '( ) ( )']);
    expect(result).toMatchObject({ valid: false, distance: 1, radius: 1, exhaustive: true, ...choice });
  });

  test('all repairs, from text to text, are those of brute force, with fewer edits first', async () => {
    let total = 0;
    for (let seed = 1_000; seed < 1_200; seed++) {
      const random = seeded(seed);
      const rules = randomRules(random);
      const text = random.several(random.below(5), () => random.pick('abc?')).join('');
      const near = sentencesOf(rules, text.length + 2)
        .map((to) => [to, editCost(text, to, 2)])
        .filter(([, edits]) => edits < Infinity);
      const { valid, repairs } = await compileLanguage(plainSource(rules)).repair(text, {
        radius: 2,
        all: true,
        ...choice,
      });
      expect(valid).toBe(near.some(([, edits]) => edits === 0));
      expect(
        repairs.map((repair) => [repair.text.replaceAll(' ', ''), repair.distance]).sort(),
        `seed ${seed}`,
      ).toEqual(valid ? [] : near.sort());
      expect(repairs.map(({ distance }) => distance)).toEqual(repairs.map(({ distance }) => distance).sort());
      total += repairs.length;
    }
    expect(total).toBeGreaterThan(300);
  });

  test('holes are filled', async () => {
    const { completions, exhaustive } = await dyck.complete('( _ _ _ _ )', choice);
    expect(completions.map(({ text }) => text.replaceAll(' ', '')).sort()).toEqual([
      '((()))',
      '(()())',
      '(())()',
      '()(())',
      '()()()',
    ]);
    expect(exhaustive).toBe(true);
  });
});

test('the engines give one list for Python', async () => {
  const [fast, plain] = await Promise.all(
    ['cpu', 'reference'].map((backend) => python.repair('f(a, b', { radius: 1, all: true, backend })),
  );
  expect(fast.repairs.length).toBeGreaterThan(10);
  expect(plain.repairs).toEqual(fast.repairs);
});

test.each([
  [1, 3, 1],
  [4, 3, 2],
  [6, 4, 3],
  [10, 6, 5],
  [16, 9, 8],
  [24, 12, 12],
  [26, 12, null],
])('%i closing brackets are searched to radius %i, and are %s edits away', async (length, radius, distance) => {
  expect(await dyck.repair(')'.repeat(length))).toMatchObject({ radius, distance });
});

test('valid text has no repairs, and a repair past the radius is none', async () => {
  expect(await dyck.repair('()')).toMatchObject({ valid: true, distance: 0, repairs: [] });
  expect(await dyck.repair('))))', { radius: 1 })).toMatchObject({
    valid: false,
    distance: null,
    exhaustive: true,
    repairs: [],
  });
  expect(await dyck.repair(')', { radius: 0 })).toMatchObject({ valid: false, distance: null, repairs: [] });
});

test('the empty snippet and the empty language work', async () => {
  expect(textsOf(await dyck.repair(''))).toEqual(['( )']);
  expect(textsOf(await builtinLanguage('anbn').repair('b', { radius: 1 })).sort()).toEqual(['', 'ab']);
  expect(await compileLanguage('START -> a START').repair('a')).toMatchObject({
    distance: null,
    exhaustive: true,
    repairs: [],
  });
});

test('a list is exhaustive only if nothing was left out', async () => {
  expect((await dyck.repair('())', { radius: 1, top: 3 })).exhaustive).toBe(true);
  expect((await dyck.repair('())', { radius: 1, top: 2 })).exhaustive).toBe(false);
});

test('a time budget gives what was found, marked as not exhaustive', async () => {
  const { repairs, exhaustive, distance } = await python.repair('x = f(a, b + c', {
    all: true,
    radius: 5,
    timeout: 1_500,
  });
  expect([exhaustive, distance, repairs[0].text]).toEqual([false, 1, 'x = f(a, b + c)']);
  expect(await python.repair('x = f(a', { timeout: 0 })).toMatchObject({
    valid: false,
    exhaustive: false,
    repairs: [],
  });
});

test('a signal cancels one call, and calls beside it are unharmed', async () => {
  const controller = new AbortController();
  const endless = python.repair('x = f(a, b + c', { all: true, radius: 6, signal: controller.signal });
  const beside = await python.repair('y = [1, 2', { signal: new AbortController().signal });
  controller.abort(new Error('stale'));
  await expect(endless).rejects.toThrow('stale');
  expect(beside).toEqual(await python.repair('y = [1, 2'));
});

test('in completion _ is a hole even where it could be a name', async () => {
  expect((await python.complete('for x _ range(n_ _: pass')).completions.map(({ text }) => text)).toEqual([
    'for x in range(n_ ): pass',
  ]);
});

test.each([
  ['arithmetic', 41, 'counts'],
  ['arithmetic', 41, 'distance'],
  ['python', 20, 'counts'],
  ['python', 20, 'distance'],
])(
  '%s with %i holes has its best completions by %s, among exponentially many near ties',
  async (name, holes, ranker) => {
    expect((await builtinLanguage(name).complete('_ '.repeat(holes), { ranker })).completions).toHaveLength(10);
  },
);

test('a long text of a very ambiguous grammar gets its nearest repair', async () => {
  expect((await dyck.repair(`${'()'.repeat(300)})`, { top: 1 })).repairs).toMatchObject([{ distance: 1 }]);
});

describe('limits', () => {
  const manyRules = Array.from({ length: 1_500 }, (_, n) => `R${n} -> a R${n + 1} b | c`).join('\n');
  test.each([
    ['1,001 tokens to repair or complete: the limit is 1,000', () => dyck.repair(')'.repeat(1_001))],
    ['13 edits of radius: the limit is 12', () => dyck.repair(')', { radius: 13 })],
    [
      'parser steps for each token of a text too long to repair: the limit is 2,000',
      () => dyck.repair('()'.repeat(2_000)),
    ],
    ['65 holes: the limit is 64', () => dyck.complete('_'.repeat(65))],
    ['characters in a snippet: the limit is 5,000,000', () => dyck.parse(' '.repeat(5_000_001))],
    ['states for the reference engine: the limit is 400', () => dyck.repair(')'.repeat(200), { backend: 'reference' })],
    ['megabytes of chart: the limit is 1,024', () => compileLanguage(manyRules).repair('a'.repeat(900))],
    ['characters in a grammar: the limit is 1,000,000', async () => compileLanguage('#'.repeat(1_000_001))],
    [
      'rules in a normalized grammar: the limit is 20,000',
      async () => compileLanguage(`START -> ${'a '.repeat(21_000)}`),
    ],
    ['nested groups in a rule: the limit is 100', async () => compileLanguage(`a = ${'('.repeat(5_000)}`)],
    [
      'terminals in a grammar: the limit is 4,000',
      async () => compileLanguage(`START -> ${Array.from({ length: 4_001 }, (_, n) => n).join(' | ')}`),
    ],
  ])('%s', async (message, call) => {
    await expect(call()).rejects.toThrow(message);
    await expect(call()).rejects.toBeInstanceOf(LimitError);
  });

  test('a valid text may be longer than a text to repair', async () => {
    expect((await python.repair('x = 1\n'.repeat(2_000))).valid).toBe(true);
  });
});

test.each([
  [{ backend: 'tpu' }, 'The tpu backend is not available'],
  [{ ranker: 'neural' }, 'The neural ranker is not available'],
  [{ top: 0 }, 'top must be a whole number'],
  [{ radius: 1.5 }, 'radius must be a whole number'],
  [{ timeout: -1 }, 'timeout must be'],
])('the options %j are an error, even on valid text', async (options, message) => {
  await expect(dyck.repair('()', options)).rejects.toThrow(message);
});
