import { describe, expect, test } from 'vitest';
import { chainAutomaton } from '../core/engine/automaton.ts';
import { forbidStubs, holeLattice, uniformWeights } from '../core/engine/lattice.ts';
import { Budget, runToEnd } from '../core/base/budget.ts';
import { cpuEngine } from '../core/engine/cpu/engine.ts';
import { gpuEngine } from '../core/engine/gpu/engine.ts';
import { referenceEngine } from '../core/engine/reference/engine.ts';
import { SHAPES } from '../core/engine/gpu/device.ts';
import { chomskyForm } from '../core/grammar/chomsky.ts';
import { terminalNames } from '../core/grammar/grammar.ts';
import { readGrammar } from '../core/language/read.ts';
import { ReferenceChart } from '../core/engine/reference/chart.ts';
import { lex } from '../core/lexer/lexer.ts';
import { DawnGpu } from '../node/dawn.ts';
import { editCost, sentencesOf } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const SEEDS = Array.from({ length: 400 }, (_, seed) => seed);

/** A random grammar, a snippet over `letters`, and a lattice with a random weight on every arc. */
function randomCase(seed, letters) {
  const random = seeded(seed);
  const rules = randomRules(random);
  const { grammar } = readGrammar(plainSource(rules), 'plain');
  const text = random.several(random.below(5), () => random.pick(letters)).join('');
  const { word } = lex(grammar, text, { holes: true });
  const weights = uniformWeights(grammar.terminalCount, word.length, 0);
  const heaviest = random.pick([2, 40, 3000]);
  for (const table of [weights.insert, weights.substitute, weights.remove])
    table.set(table.map(() => random.below(heaviest)));
  forbidStubs(grammar, weights);
  const index = (at, letter) => at * grammar.terminalCount + grammar.terminals.findIndex(({ name }) => name === letter);
  const costs = {
    insert: (at, letter) => weights.insert[index(at, letter)],
    substitute: (at, letter) => weights.substitute[index(at, letter)],
    remove: (at) => weights.remove[at],
  };
  const label = `seed ${seed}: "${text}" in\n${plainSource(rules)}`;
  return { rules, grammar, text, costs, label, lattice: { ...weights, word, radius: random.below(4) } };
}

const spelt = (grammar, words) => words.map(({ word, weight }) => [terminalNames(grammar, word).join(''), weight]);

describe.each([
  ['CPU engine', cpuEngine],
  ['reference engine', referenceEngine],
  ['GPU engine', gpuEngine(new DawnGpu())],
  // A small quota makes the decoder stop and go on again.
  [
    'GPU engine, with its work dealt out as for hardware',
    gpuEngine(new DawnGpu({ shape: { ...SHAPES.hardware, levelGroups: 1, quota: 8 } })),
    SEEDS.slice(0, 150),
  ],
])('the %s', (_, engine, seeds = SEEDS) => {
  test('finds exactly the sentences within the radius, lightest first', async () => {
    let total = 0;
    for (const seed of seeds) {
      const { rules, grammar, text, costs, label, lattice } = randomCase(seed, 'aabbc?');
      const near = sentencesOf(rules, text.length + lattice.radius).filter(
        (to) => editCost(text, to, lattice.radius) < Infinity,
      );
      const expected = near.map((to) => [to, editCost(text, to, lattice.radius, costs)]);
      const weights = expected.map(([, weight]) => weight).sort((a, b) => a - b);

      const all = await engine.search({ grammar, lattice, count: Infinity }, new Budget());
      expect(spelt(grammar, all.words).sort(), label).toEqual(expected.sort());
      expect(
        all.words.map(({ weight }) => weight),
        label,
      ).toEqual(weights);
      expect(all.exhaustive).toBe(true);
      expect(all.distance, label).toBe(
        near.length > 0 ? Math.min(...near.map((to) => editCost(text, to, lattice.radius))) : null,
      );

      const best = await engine.search({ grammar, lattice, count: 3 }, new Budget());
      expect(
        best.words.map(({ weight }) => weight),
        label,
      ).toEqual(weights.slice(0, 3));
      expect(best.exhaustive, label).toBe(near.length <= 3);
      total += near.length;
    }
    expect(total).toBeGreaterThan(5 * seeds.length);
  });

  test('fills holes in every valid way', async () => {
    let total = 0;
    for (const seed of seeds) {
      const { rules, grammar, text, label, lattice } = randomCase(seed, 'ab___');
      const fits = new RegExp(`^${text.replaceAll('_', '.')}$`);
      const expected = sentencesOf(rules, text.length).filter((sentence) => fits.test(sentence));
      const { words } = await engine.search(
        { grammar, lattice: holeLattice(lattice.word, lattice), count: Infinity },
        new Budget(),
      );
      expect(
        spelt(grammar, words)
          .map(([sentence]) => sentence)
          .sort(),
        label,
      ).toEqual(expected.sort());
      total += expected.length;
    }
    expect(total).toBeGreaterThan(seeds.length / 2);
  });
});

test('the two engines agree on snippets longer than a vector of the chart', async () => {
  const { grammar } = readGrammar('START -> START START | ( START ) | [ START ] | x | ε', 'plain');
  for (const text of ['([x]x)(x[x)x', '((x)[x]([])x)[[x](x)]x]', '(x)(x)(x)(x)(x)(']) {
    const { word } = lex(grammar, text);
    const lattice = { ...uniformWeights(grammar.terminalCount, word.length, 1), word, radius: 2 };
    forbidStubs(grammar, lattice);
    const [fast, plain] = await Promise.all(
      [cpuEngine, referenceEngine].map((engine) => engine.search({ grammar, lattice, count: Infinity }, new Budget())),
    );
    expect(fast.words.length).toBeGreaterThan(20);
    expect(spelt(grammar, fast.words).sort()).toEqual(spelt(grammar, plain.words).sort());
  }
});

test('the reference chart takes a round for each level of a derivation', () => {
  const { grammar } = readGrammar('START -> a START | a', 'plain');
  const chomsky = chomskyForm(grammar);
  const chart = runToEnd(new ReferenceChart(chomsky, chainAutomaton(lex(grammar, 'a'.repeat(40)).word)).fill());
  expect(chart.rounds).toBe(39);
  expect([1, 2, 7, 40].map((end) => chart.roundOf(0, end, chomsky.root))).toEqual([0, 1, 6, 39]);
});
