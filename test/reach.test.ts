// A grammar against a graph, and against another grammar.
import { expect, test } from 'vitest';
import { runToEnd } from '../core/base/budget.ts';
import { readGrammar } from '../core/language/read.ts';
import { reach } from '../core/tools/pairs.ts';
import { OverlapSearch } from '../core/tools/sentences/overlap.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { lowerLimit } from './support/limits.ts';
import { sentencesOf } from './support/oracle.ts';
import { randomGraph, typedGraph } from './support/pushdown.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const LONGEST = 6;
const grammarOf = (rules) => readGrammar(plainSource(rules), 'plain').grammar;

/** By pair, the fewest arcs of a path that spells a sentence, among paths of up to `LONGEST`. */
function shortestByWalking({ size, arcs }, sentences) {
  const shortest = {};
  let walks = Array.from({ length: size }, (_, node) => [node, node, '']);
  for (let length = 0; length <= LONGEST; length++) {
    for (const [from, to, word] of walks) if (sentences.has(word)) shortest[`n${from} n${to}`] ??= length;
    const longer = walks.flatMap(([from, to, word]) =>
      arcs.flatMap((arc) => (arc[0] === to ? [[from, arc[1], word + arc[2]]] : [])),
    );
    walks = [...new Map(longer.map((walk) => [walk.join(), walk])).values()];
  }
  return shortest;
}

test('reach gives the pairs that walking finds, each with a shortest path that spells a sentence', () => {
  let found = 0;
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const rules = randomRules(random);
    if (seed % 3 === 0) rules.START.push(['START', 'START']);
    const graph = randomGraph(random, seed % 2 === 0 ? ['a', 'b', 'c'] : ['a', 'b', '']);
    const sentences = new Set(sentencesOf(rules, LONGEST));
    const { pairs, paths } = runToEnd(reach(grammarOf(rules), typedGraph(graph), {}));
    const lengths = pairs.map((pair, at) => [pair.join(' '), paths[at].states.length - 1]);
    expect(Object.fromEntries(lengths.filter(([, length]) => length <= LONGEST)), `${seed}`).toEqual(
      shortestByWalking(graph, sentences),
    );
    for (const [at, { states, tokens }] of paths.entries()) {
      const labelsAfter = (words, node, step) =>
        words.flatMap((word) =>
          graph.arcs.flatMap(([from, to, label]) =>
            `n${from}` === states[step] && `n${to}` === node ? word + label : [],
          ),
        );
      expect([states[0], states.at(-1)]).toEqual(pairs[at]);
      if (states.length > LONGEST) continue;
      expect(states.slice(1).reduce(labelsAfter, [''])).toContain(tokens.join(''));
      expect(sentences).toContain(tokens.join(''));
      found++;
    }
  }
  expect(found).toBeGreaterThan(300);
});

test('reach takes a graph far larger than the window draws, and refuses one past its limit', () => {
  const size = 3_000;
  const chain = Array.from({ length: size }, (_, at) => `v${at} -> v${at + 1}: ${at < size / 2 ? '(' : ')'}`).join(
    '\n',
  );
  const folder = folderWith({ chain });
  const run = (...flags) => nearmiss(['reach', '-g', 'dyck', '--automaton', 'chain', ...flags], '', folder);
  expect(JSON.parse(run('--json', '--no-paths').stdout).pairs).toHaveLength(size / 2);
  expect(run('--from', 'v1498').stdout).toBe('v1498 → v1502: ( ( ) )  (by way of v1499 v1500 v1501)\n1 pair\n');
  expect(run('--from', 'w')).toMatchObject({ status: 2, stderr: 'nearmiss: The graph has no node w\n' });
  lowerLimit('graphEntries', 4_000);
  expect(() => runToEnd(reach(grammarOf({ START: [['(', 'START', ')'], []] }), chain, {}))).toThrow(
    'the limit is 4,000',
  );
});

test('two grammars share the sentences that brute force finds in both', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const both = [randomRules(random), randomRules(random)];
    const [first, second] = both.map((rules) => sentencesOf(rules, 5));
    const shared = first.filter((word) => second.includes(word));
    const search = new OverlapSearch(both.map(grammarOf));
    runToEnd(search.run(5));
    const { counts, sentences } = search.result;
    expect(
      counts.map((count) => Number(count.both)),
      `${seed}`,
    ).toEqual(counts.map((_, length) => shared.filter((word) => word.length === length).length));
    expect(shared).toEqual(expect.arrayContaining(sentences.map((tokens) => tokens.join(''))));
    expect(sentences.at(0)?.length ?? Infinity).toBe(Math.min(...shared.map(({ length }) => length)));
  }
});

test('intersect --with builds aⁿbⁿcⁿ, and says how far that goes', () => {
  const folder = folderWith({ 'l.nmt': 'S → Sc | X\nX → aXb | ab', 'r.nmt': 'S → aS | Y\nY → bYc | bc' });
  const run = (...flags) => nearmiss(['intersect', '-g', 'l.nmt', '--with', 'r.nmt', ...flags], '', folder);
  expect(JSON.parse(run('--length', '9', '--json').stdout)).toMatchObject({
    words: '1',
    total: '3',
    shortest: ['a', 'b', 'c'],
  });
  expect(run('--length', '2')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/no sentence of up to 2 tokens[^]*need not be context-free.*undecidable/),
  });
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('needs --length') });
});
