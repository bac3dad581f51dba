// Accuracy may not fall below these floors, nor work rise above these ceilings. Tighten them as repair improves.
import { describe, expect, test } from 'vitest';
import { CPython } from '../bench/cpython.ts';
import { figuresOf, trySlips } from '../bench/slips.ts';
import { EFFORT } from '../core/base/effort.ts';
import { builtinLanguage } from '../node/library.ts';
import { casesIn, isHarmed, isRight } from './support/labelled.ts';
import { pythonModule, withThreeErrors } from './support/long-texts.ts';

// The texts are those of the installed CPython and packages, so each floor leaves room for another draw.
describe.each([
  ['python', 25, { restored: 0.78, sure: 0.55, sureAndRight: 0.92 }],
  ['json', 60, { restored: 0.87, sure: 0.6, sureAndRight: 0.96 }],
])('one wrong keystroke in real %s', (language, slipsOfEachKind, floors) => {
  test.runIf(language !== 'python' || new CPython().version())(
    'is taken back, and surely only if rightly',
    async () => {
      const figures = figuresOf(await trySlips(language, slipsOfEachKind, 7));
      for (const [name, floor] of Object.entries(floors)) expect(figures[name], name).toBeGreaterThanOrEqual(floor);
    },
  );
});

describe('of the model-labelled cases', () => {
  test('nine in ten are right, through both repair and fix', async () => {
    const cases = casesIn('reports', 'slips');
    const missed = [];
    for (const each of cases) {
      const language = builtinLanguage(each.language);
      const { valid, repairs } = await language.repair(each.broken);
      const texts = [valid ? each.broken : (repairs.at(0)?.text ?? ''), (await language.fix(each.broken)).text];
      if (!texts.every((text) => isRight(each, text))) missed.push(each.broken);
    }
    expect(1 - missed.length / cases.length, missed.join('\n')).toBeGreaterThanOrEqual(0.9);
  });

  test.each(['reports', 'slips', 'harm'])('none in %s is harmed by a sure repair', async (name) => {
    const harmed = [];
    for (const each of casesIn(name)) if (await isHarmed(each)) harmed.push(each.broken);
    expect(harmed).toEqual([]);
  });
});

test.each([
  ['json', '{"name": "Ann", "tags": ["a" "b"], "size": 3}', { lexings: 27, parses: 7, searches: 2 }],
  ['json', '{"name": "Ann, "tags": ["a", "b"], "size": 3}', { lexings: 152, parses: 78, searches: 6 }],
  ['json', "{name: 'Ann', 'tags': ['a', 'b',], \"ok\": True", { lexings: 76, parses: 52, searches: 4 }],
  ['python', 'total = sum(len(row) for row in rows\nprint(total)\n', { lexings: 49, parses: 34, searches: 3 }],
  ['python', 'print("Hello, name)\nprint "done"\n', { lexings: 56, parses: 22, searches: 3 }],
  ['python', withThreeErrors(pythonModule(30)), { lexings: 81, parses: 56, searches: 4 }],
  ['excel', '=IF(A1>0,SUM(B1:B9,"none")', { lexings: 60, parses: 38, searches: 2 }],
])('the work on %s text %# stays under its ceiling', async (name, text, ceilings) => {
  const language = builtinLanguage(name);
  // The first repair also prepares the grammar.
  await language.fix(text, { backend: 'cpu' });
  const before = { ...EFFORT };
  expect((await language.fix(text, { backend: 'cpu' })).fixed).toBe(true);
  const spent = Object.fromEntries(Object.keys(EFFORT).map((step) => [step, EFFORT[step] - before[step]]));
  for (const [step, ceiling] of Object.entries(ceilings)) {
    expect(spent[step], step).toBeGreaterThan(0);
    expect(spent[step], step).toBeLessThanOrEqual(ceiling);
  }
});
