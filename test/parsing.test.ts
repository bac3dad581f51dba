import { expect, test } from 'vitest';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { sentencesOf, treeCount } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const written = ({ name, children }) => (children ? `${name}(${children.map(written).join(' ')})` : name);
const leaves = ({ name, children }) => (children ? children.map(leaves).join('') : name);

test('validity, the count of trees and the trees themselves match brute force', async () => {
  const seen = { none: 0, one: 0, several: 0, endless: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const rules = randomRules(random);
    const language = compileLanguage(plainSource(rules));
    const sentences = sentencesOf(rules, 4);
    const follows = ({ name, children }) =>
      !children ||
      (rules[name].some((right) => right.join() === children.map((child) => child.name).join()) &&
        children.every(follows));
    for (const text of [
      random.pick(sentences) ?? '',
      random.several(random.below(5), () => random.pick('abc')).join(''),
    ]) {
      const label = `"${text}" in\n${plainSource(rules)}`;
      const { valid, trees, parses } = await language.parse(text, { top: 5 });
      const expected = treeCount(rules, text);
      expect(valid, label).toBe(sentences.includes(text));
      expect(trees, label).toBe(String(expected));
      expect(parses.length, label).toBeGreaterThanOrEqual(Math.min(expected, expected === Infinity ? 1 : 5));
      for (const tree of parses) expect([leaves(tree), follows(tree)], label).toEqual([text, true]);
      seen[expected === Infinity ? 'endless' : (['none', 'one'][expected] ?? 'several')]++;
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});

test('a sum of 41 terms has the 40th Catalan number of trees', async () => {
  expect((await builtinLanguage('arithmetic').parse(Array(41).fill('1').join('+'))).trees).toBe(
    '2622127042276492108820',
  );
});

test('both readings of a dangling else are listed', async () => {
  const { parses } = await builtinLanguage('dangling-else').parse('if red then if red then go else stop', { top: 9 });
  expect(parses.map(written).sort()).toEqual([
    'START(Statement(if Test(red) then Statement(if Test(red) then Statement(go) else Statement(stop))))',
    'START(Statement(if Test(red) then Statement(if Test(red) then Statement(go)) else Statement(stop)))',
  ]);
});

test('groups and repetitions leave no trace in a tree, and spans are in the text', async () => {
  const { parses } = await builtinLanguage('json').parse(' [1, [], 22]', { top: 1 });
  expect(written(parses[0])).toBe('value(array([ value(NUMBER) , value(array([ ])) , value(NUMBER) ]))');
  expect(parses[0].children[0].children[5]).toMatchObject({ from: 9, to: 11 });
});

test('deep nesting and long lists overflow no stack', async () => {
  const json = builtinLanguage('json');
  expect((await json.parse('['.repeat(10_000) + ']'.repeat(10_000))).trees).toBe('1');
  expect((await json.parse(`[${'1,'.repeat(20_000)}1]`, { top: 1 })).parses[0].children[0].children).toHaveLength(
    40_003,
  );
});

test.each([
  ['json', '[1,\n  2 3]', '2:5: Unexpected 3'],
  ['json', '[1, \n', '1:4: The text ends too soon'],
  ['json', '', '1:1: The empty text is not valid'],
  ['json', '["🙂", \u200b]', '1:7: U+200B is not a token of this grammar'],
  ['python', 'if a:\n    b\n  c', '3:1: The indentation matches no open block'],
  ['python', 'x = "abc', '1:5: Malformed STRING'],
  ['python', 'if a\n  b', '1:5: Unexpected line end'],
])('in %s, %j stops at %s', async (name, text, expected) => {
  const [{ line, column, message }] = (await builtinLanguage(name).parse(text)).diagnostics;
  expect(`${line}:${column}: ${message}`).toBe(expected);
});
