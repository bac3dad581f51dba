// Trees of broken texts, and of long ones.
import { expect, test } from 'vitest';
import { applied } from '../core/base/edits.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { pythonModule, withThreeErrors } from './support/long-texts.ts';
import { seeded } from './support/random.ts';

const json = builtinLanguage('json');

function nodesOf(tree) {
  const nodes = [];
  const pending = [tree];
  for (let node; (node = pending.pop()); nodes.push(node))
    for (const child of node.children?.toReversed() ?? []) pending.push(child);
  return nodes;
}

const leavesOf = (tree) => nodesOf(tree).filter(({ children }) => !children);
const marksIn = (text, tree) =>
  leavesOf(tree).flatMap(({ missing, extra, from, to, name }) =>
    missing ? `+${name}@${from}` : extra ? `-${text.slice(from, to)}@${from}` : [],
  );

test.each([
  ['[1 2]', ['+,@2'], ['Unexpected 2']],
  ['[1, 2,]', ['-,@5'], ['Unexpected ]']],
  ['{"a": [1, 2}', ['+]@11'], ['Unexpected }']],
  ['{"a": 1 "b": [2,, 3]}', ['+,@7', '-,@16'], ['Unexpected "b"', 'Unexpected ,']],
  ['[tru]', ['-tru@1', '+true@4'], [expect.any(String)]],
])('%s has its marks at its own offsets, and each error its message', async (text, marks, messages) => {
  const { valid, parses, diagnostics } = await json.parse(text, { recover: true });
  expect([valid, marksIn(text, parses[0]), diagnostics.map(({ message }) => message)]).toEqual([
    false,
    marks,
    messages,
  ]);
});

test("after any slip, the leaves are in order, hold all of the input, and spell the first repair's tokens", async () => {
  const { below, pick } = seeded(1);
  const whole = '{"name": "Zoë 🙂", "tags": ["a", "b"],\r\n "size": {"w": 1.5e3, "h": null}}';
  for (let round = 0; round < 60; round++) {
    const at = below(whole.length);
    const text = whole.slice(0, at) + pick(['', '', '"', '}', ',', 'x']) + whole.slice(at + below(3));
    const { valid, parses, recovery } = await json.parse(text, { recover: true });
    const leaves = leavesOf(parses[0]);
    const repaired = valid ? text : (await json.repair(text)).repairs[0].text;
    expect(applied(text, recovery?.edits ?? [])).toBe(repaired);
    const spelt = leaves.filter(({ extra }) => !extra).map((leaf) => leaf.text ?? text.slice(leaf.from, leaf.to));
    expect(spelt, text).toEqual(json.tokens(repaired).tokens.flatMap((token) => (token.skipped ? [] : token.text)));
    expect(
      leaves
        .map(({ from, to }) => text.slice(from, to))
        .join('')
        .replace(/\s/g, ''),
      text,
    ).toBe(text.replace(/\s/g, ''));
    for (const { from, to, children = [] } of nodesOf(parses[0]))
      expect(
        children.every((child) => from <= child.from && child.to <= to),
        text,
      ).toBe(true);
  }
});

test('a long text has a message for each region', async () => {
  const text = withThreeErrors(pythonModule(30));
  const { parses, diagnostics } = await builtinLanguage('python').parse(text, { recover: true });
  expect([diagnostics.length, parses[0].to >= text.trimEnd().length]).toEqual([3, true]);
  expect(marksIn(text, parses[0]).length).toBeGreaterThanOrEqual(3);
});

test('a valid text is not recovered, and one with no repair has no tree and says so', async () => {
  expect(await json.parse('[1]', { recover: true })).toEqual(await json.parse('[1]', { top: 1 }));
  const { parses, recovery } = await compileLanguage('s = "a" s').parse('a', { recover: true });
  expect([parses, recovery.sure, recovery.notes[0]]).toEqual([[], false, expect.stringContaining('it has no tree')]);
});

test.each(['list = list "," item | item', 'list = item "," list | item', 'list = item rest\nrest = ("," item rest)?'])(
  'the tree of 100,000 items is counted and built: %s',
  async (rules) => {
    const { trees, parses } = await compileLanguage(`${rules}\nitem = "a" | "(" list ")"`).parse(
      `${'a,(a),'.repeat(50_000)}a`,
      { top: 1 },
    );
    expect([trees, nodesOf(parses[0]).filter(({ name }) => name === 'a').length]).toEqual(['1', 100_001]);
  },
);
