import { expect, test } from 'vitest';
import { indexOfWord, treeAt, treeCount } from '../core/engine/counting/measures.ts';
import { Nfa } from '../core/tools/trace/nfa.ts';
import { sampleIndices } from '../core/engine/counting/sampling.ts';
import { trace } from '../core/tools/trace/trace.ts';
import { arcReads } from '../core/engine/automaton.ts';
import { runToEnd } from '../core/base/budget.ts';
import { terminalNames } from '../core/grammar/grammar.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { valueIn } from '../core/views/grid.ts';
import { BUILTINS } from '../grammars/index.ts';
import { editCost, sentencesOf } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';
import { stagesOf } from './support/stages.ts';

const sourceOf = (name) => BUILTINS.find((builtin) => builtin.name === name).source;

/** Seeded random intersections, each with its sentences by brute force. */
const CASES = Array.from({ length: 250 }, (_, seed) => {
  const random = seeded(5_000 + seed);
  const rules = randomRules(random);
  const text = random.several(random.below(6), () => random.pick('aabbc?')).join('');
  const radius = random.pick([1, 1, 2]);
  const stages = stagesOf(plainSource(rules), text, radius);
  const near = sentencesOf(rules, text.length + radius)
    .filter((to) => editCost(text, to, radius) < Infinity)
    .sort();
  const spell = (word) => terminalNames(stages.grammar, word).join('');
  const idOf = (letter) => stages.grammar.terminals.findIndex(({ name }) => name === letter);
  return {
    rules,
    text,
    radius,
    stages,
    near,
    spell,
    idOf,
    label: `"${text}" within ${radius} in\n${plainSource(rules)}`,
  };
});

/** Every path from a state, as lists of arcs. */
const pathsFrom = (arcs, state) => [
  [],
  ...arcs.filter(({ from }) => from === state).flatMap((arc) => pathsFrom(arcs, arc.to).map((rest) => [arc, ...rest])),
];
const endOf = (path, start = 0) => path.at(-1)?.to ?? start;
const pathsReading = ({ states, arcs }, terminals) =>
  pathsFrom(arcs, 0).filter(
    (path) =>
      states[endOf(path)].final &&
      path.length === terminals.length &&
      path.every((arc, at) => arcReads(arc, terminals[at])),
  );

test('( ) ) at radius 1 has 8 states, 3 repairs and a minimal DFA of 6 states', () => {
  expect(runToEnd(trace(stagesOf(sourceOf('dyck'), '( ) )', 1)))).toMatchObject({
    states: 8,
    words: '3',
    dfaStates: 6,
    trees: '4',
  });
});

test('S -> a S | a on 40 tokens takes 39 rounds', () => {
  expect(runToEnd(trace(stagesOf('S -> a S | a', 'a'.repeat(40), 0)))).toMatchObject({
    states: 41,
    rounds: 39,
    words: '1',
    dfaStates: 41,
  });
});

test('the DFA holds exactly the sentences, in as few states as there are distinct rests', async () => {
  for (const { rules, text, radius, stages, near, spell, label } of CASES) {
    const dfa = runToEnd(stages.dfa());
    expect(
      Array.from({ length: Number(dfa.size) }, (_, index) => spell(dfa.wordAt(BigInt(index)))).sort(),
      label,
    ).toEqual(near);
    const prefixes = new Set(
      near.flatMap((word) => Array.from({ length: word.length + 1 }, (_, end) => word.slice(0, end))),
    );
    const rests = new Set(
      [...prefixes].map((prefix) =>
        JSON.stringify(near.filter((word) => word.startsWith(prefix)).map((word) => word.slice(prefix.length))),
      ),
    );
    expect(stages.view('words'), label).toMatchObject({ words: String(near.length), states: rests.size });
    const { valid, repairs } = await compileLanguage(plainSource(rules)).repair(text, { radius, all: true });
    if (!valid) expect(repairs, label).toHaveLength(near.length);
  }
  expect(CASES.filter(({ near }) => near.length > 5).length).toBeGreaterThan(20);
});

test('on Python, the count is the size of the full list', async () => {
  const { repairs } = await builtinLanguage('python').repair('x = f(a, b', { radius: 2, all: true });
  expect(stagesOf(sourceOf('python'), 'x = f(a, b', 2).view('words').words).toBe(String(repairs.length));
});

test('the transfer matrix counts every label between two states', () => {
  expect(stagesOf('START -> D D\nD -> 0 | 1 | 2', '_ _').view('words')).toEqual({
    states: 3,
    words: '9',
    byLength: [{ length: 2, words: '9' }],
    transfer: [
      [0, 3, 0],
      [0, 0, 3],
      [0, 0, 0],
    ],
  });
});

test("the expression's numbered trees, and the NFA's runs, spell exactly the sentences", () => {
  for (const { stages, near, spell, label } of CASES) {
    const expression = runToEnd(stages.expression());
    if (treeCount(expression) > 3_000n || near.length === 0) continue;
    const words = Array.from(
      { length: Number(treeCount(expression)) },
      (_, index) => treeAt(expression, BigInt(index)).word,
    );
    expect([...new Set(words.map(spell))].sort(), label).toEqual(near);
    for (const word of new Set(words)) expect(treeAt(expression, indexOfWord(expression, word)).word, label).toBe(word);
    const nfa = new Nfa(expression);
    const runs = (state) => [
      ...(nfa.isFinal(state) ? [''] : []),
      ...nfa.arcsOf(state).flatMap(({ terminal, to }) => runs(to).map((rest) => String.fromCharCode(terminal) + rest)),
    ];
    expect([...new Set(runs(nfa.start).map(spell))].sort(), label).toEqual(near);
  }
});

test('no alignment of any repair passes through a pruned state', () => {
  let pruned = 0;
  for (const { stages, near, idOf, label } of CASES) {
    const { states } = stages.view('lattice');
    pruned += states.filter(({ isPruned }) => isPruned).length;
    for (const sentence of near) {
      const paths = pathsReading(stages.automaton(), [...sentence].map(idOf));
      expect(
        paths.flat().filter(({ from, to }) => states[from].isPruned || states[to].isPruned),
        label,
      ).toEqual([]);
      const found = stages.view('alignments', { tokens: [...sentence] });
      expect(found.count, label).toBe(String(paths.length));
      expect(new Set(found.arcs.map((arc) => stages.automaton().arcs[arc])), label).toEqual(new Set(paths.flat()));
      expect(paths, label).toContainEqual(found.best.map((arc) => stages.automaton().arcs[arc]));
    }
  }
  expect(pruned).toBeGreaterThan(300);
});

test('the untouched tokens are those that no edit within the radius removes or replaces', () => {
  let marked = 0;
  for (const { text, radius, stages, near, label } of CASES) {
    // With one token's edits made cheap, the cheapest way uses one if any way does.
    const isTouched = (token) => {
      const cost = (at) => (at === token ? -1 : 0);
      return near.some((to) => editCost(text, to, radius, { insert: () => 0, substitute: cost, remove: cost }) < 0);
    };
    const expected =
      near.length === 0 ? [] : [...text].flatMap((_, at) => (isTouched(at) ? [] : [{ from: at, to: at + 1 }]));
    expect(stages.view('untouched'), label).toEqual(expected);
    marked += expected.length;
  }
  expect(marked).toBeGreaterThan(30);
});

test('squarings join two states when their shortest path fits, and a cell stands for all its paths', () => {
  const stages = stagesOf(sourceOf('dyck'), '())(()', 2);
  const { states, arcs } = stages.automaton();
  const { joinedAt } = stages.view('closure');
  for (const p of states.keys()) {
    const leaving = pathsFrom(arcs, p).slice(1);
    for (const q of states.keys()) {
      const paths = leaving.filter((path) => endOf(path) === q);
      const shortest = Math.min(...paths.map(({ length }) => length));
      expect(valueIn(joinedAt, p * states.length + q)).toBe(paths.length > 0 ? 1 + Math.ceil(Math.log2(shortest)) : 0);
      const short = paths.filter(({ length }) => length <= 4);
      const found = stages.view('paths', { p, q, longest: 4 });
      expect([found.count, new Set(found.arcs.map((arc) => arcs[arc]))]).toEqual([
        String(short.length),
        new Set(short.flat()),
      ]);
    }
  }
});

test('Parikh intervals rule out much, and never an entry of the chart', () => {
  let ruledOut = 0;
  for (const { stages, label } of CASES) {
    const chart = runToEnd(stages.chart());
    const test = runToEnd(stages.parikh());
    for (const [p, ends] of chart.reach.entries()) {
      for (const q of ends) {
        const excluded = chart.chomsky.rules.filter(({ left }) => test(p, q, left) !== undefined);
        expect(
          excluded.filter(({ left }) => chart.has(p, q, left)),
          label,
        ).toEqual([]);
        ruledOut += excluded.length;
      }
    }
  }
  expect(ruledOut).toBeGreaterThan(1_000);
});

test("the Bar-Hillel grammar has the sizes of Salomaa's construction, before and after useless rules go", () => {
  for (const { stages, label } of CASES.filter(({ stages: { stateCount } }) => stateCount <= 8).slice(0, 60)) {
    const {
      chomsky,
      automaton: { states, arcs },
    } = runToEnd(stages.chart());
    const all = [...states.keys()];
    const rules = all.flatMap((q) =>
      !states[q].final ? [] : q > 0 ? [['S', `0 ${chomsky.root} ${q}`]] : chomsky.acceptsEmpty ? [['S']] : [],
    );
    for (const {
      left,
      right: [first, second],
    } of chomsky.rules) {
      if (second === undefined)
        for (const arc of arcs) rules.push(...(arcReads(arc, first) ? [[`${arc.from} ${left} ${arc.to}`]] : []));
      else
        for (const p of all)
          for (const r of all)
            for (const q of all) rules.push([`${p} ${left} ${q}`, `${p} ${first} ${r}`, `${r} ${second} ${q}`]);
    }
    const productive = new Set();
    for (let size = -1; size < productive.size;) {
      size = productive.size;
      for (const [left, ...right] of rules) if (right.every((symbol) => productive.has(symbol))) productive.add(left);
    }
    const sound = rules.filter((rule) => rule.every((symbol) => productive.has(symbol)));
    const reached = new Set(productive.has('S') ? ['S'] : []);
    for (const symbol of reached)
      for (const [left, ...right] of sound) if (left === symbol) for (const part of right) reached.add(part);
    const useful = sound.filter(([left]) => reached.has(left)).length;
    const view = stages.view('intersection', { shown: Infinity });
    expect([view.all.rules, view.useful, view.lines.length], label).toEqual([
      rules.length,
      { rules: useful, nonterminals: reached.size },
      useful,
    ]);
  }
});

test('a sample has no repeat, depends only on its seed, and is uniform', () => {
  expect(sampleIndices(6n, 10, 1).sort()).toEqual([0n, 1n, 2n, 3n, 4n, 5n]);
  expect(sampleIndices(10n ** 40n, 3, 7)).toEqual(sampleIndices(10n ** 40n, 3, 7));
  expect(sampleIndices(10n ** 40n, 9, 7).some((index) => index > 10n ** 39n)).toBe(true);
  const times = new Map();
  for (let seed = 0; seed < 6_000; seed++)
    times.set(sampleIndices(4n, 2, seed).join(), (times.get(sampleIndices(4n, 2, seed).join()) ?? 0) + 1);
  expect(times.size).toBe(12);
  for (const count of times.values()) expect(Math.abs(count - 500)).toBeLessThan(90);
});
