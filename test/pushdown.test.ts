import { describe, expect, test } from 'vitest';
import { runToEnd } from '../core/base/budget.ts';
import { readAutomaton } from '../core/engine/automaton-source.ts';
import { readGrammar } from '../core/language/read.ts';
import { readPushdown, writePushdown } from '../core/regular/pushdown.ts';
import { pushdownProduct } from '../core/tools/pushdown/product.ts';
import { acceptingRun } from '../core/tools/pushdown/run.ts';
import { pushdownOf } from '../core/tools/pushdown/top-down.ts';
import { checkGrammar, compileLanguage, diffLanguages } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf } from './support/oracle.ts';
import * as brute from './support/pushdown.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const WORDS = brute.wordsUpTo(5);
const ANBN = 'start p\nfinal f\np -> p: a, ε → A\np -> q: ε, ε → ε\nq -> q: b, A → ε\nq -> f: ε, Z → Z\n';
const seeds = (count) => [...Array(count).keys()];

async function taken(language, words = WORDS) {
  const verdicts = await Promise.all(words.map((word) => language.parse(word)));
  return words.filter((_, at) => verdicts[at].valid);
}

/** Follows a run move by move, as the definition says. */
function expectSound(pushdown, input, run) {
  let state = 0;
  let rest = input;
  let stack = pushdown.bottom === undefined ? [] : [pushdown.bottom];
  for (const configuration of run.slice(1)) {
    const { from, to, read, pop, push } = pushdown.arcs[configuration.move];
    expect([from, read, pop]).toEqual([state, rest.slice(0, read.length), stack.slice(0, pop.length)]);
    state = to;
    rest = rest.slice(read.length);
    stack = [...push, ...stack.slice(pop.length)];
    expect(configuration).toMatchObject({ state, stack, read: input.length - rest.length });
  }
  expect([rest, pushdown.accepts === 'final' ? pushdown.states[state].final : stack.length === 0]).toEqual([[], true]);
}

describe('against brute force', () => {
  test("an automaton's grammar has its language, and each of its sentences has a run", async () => {
    const tally = { true: 0, false: 0, undefined: 0 };
    for (const seed of seeds(200)) {
      const automaton = brute.randomPushdown(seeded(seed));
      const source = brute.typedPushdown(automaton);
      const pushdown = readPushdown(source);
      const valid = await taken(compileLanguage(source));
      for (const word of WORDS) {
        const expected = brute.accepts(automaton, word);
        const run = runToEnd(acceptingRun(pushdown, [...word]));
        tally[String(expected)]++;
        expect([valid.includes(word), run !== undefined], `${seed} ${word}`).toEqual(
          Array(2).fill(expected ?? run !== undefined),
        );
        if (run) expectSound(pushdown, [...word], run);
      }
    }
    expect(Math.min(tally.true, tally.false)).toBeGreaterThan(500);
  });

  test("JFLAP's file, and the typed form that is written from it, have that language too", async () => {
    for (const seed of seeds(60)) {
      const automaton = { ...brute.randomPushdown(seeded(seed)), bottom: 'Z' };
      const jflap = compileLanguage(brute.jflapPushdown(automaton), { settings: { accept: automaton.accepts } });
      const expected = await taken(compileLanguage(brute.typedPushdown(automaton)));
      expect(await taken(jflap), `${seed}`).toEqual(expected);
      expect(await taken(compileLanguage(jflap.convert('pda').text, { notation: 'pushdown' }))).toEqual(expected);
      expect(await taken(compileLanguage(jflap.convert('textbook').text, { notation: 'textbook' }))).toEqual(expected);
    }
  });

  test("a grammar's automaton has its language, left recursion and cycles included", async () => {
    const words = brute.wordsUpTo(4, 'abc');
    for (const seed of seeds(60)) {
      const rules = randomRules(seeded(seed));
      const { text } = compileLanguage(plainSource(rules)).convert('pda');
      expect((await taken(compileLanguage(text), words)).sort(), text).toEqual(sentencesOf(rules, 4).sort());
    }
  });

  test('the product accepts what both do', async () => {
    let shared = 0;
    for (const seed of seeds(150)) {
      const random = seeded(seed);
      const isOfGrammar = seed % 2 === 0;
      const source = isOfGrammar ? plainSource(randomRules(random)) : brute.typedPushdown(brute.randomPushdown(random));
      const finite = brute.randomGraph(random);
      const { grammar } = readGrammar(source, isOfGrammar ? 'plain' : 'pushdown');
      const { automaton } = readAutomaton({ automaton: brute.typedGraph(finite) }, grammar);
      const { pushdown } = pushdownProduct(
        pushdownOf(grammar),
        automaton,
        grammar.terminals.map(({ name }) => name),
      );
      const expected = (await taken(compileLanguage(source))).filter((word) => brute.graphAccepts(finite, word));
      expect(await taken(compileLanguage(writePushdown(pushdown), { notation: 'pushdown' })), `${seed}`).toEqual(
        expected,
      );
      shared += expected.length;
    }
    expect(shared).toBeGreaterThan(100);
  });
});

test('it is repaired against, compared and intersected as a grammar is', async () => {
  const language = compileLanguage(ANBN);
  expect(
    (await language.repair('aab', { all: true, radius: 1 })).repairs.map(({ text }) => text.replaceAll(' ', '')).sort(),
  ).toEqual(['aabb', 'ab']);
  expect(await diffLanguages(language, compileLanguage('S → aSb | ab'), { length: 10 })).toMatchObject({
    lost: [],
    gained: null,
  });
  expect(await language.intersect({ regex: 'aa+b*' })).toMatchObject({ shortest: ['a', 'a', 'b', 'b'], finite: false });
});

test.each([
  ['a, Z → AZ', 'a', 'Z', 'A Z'],
  ['a,Z0/XZ0', 'a', 'Z0', 'X Z0'],
  ['λ, Z; λ', '', 'Z', ''],
  ['eps, eps -> $', '', '', '$'],
  ['id , E / id E', 'id', 'E', 'id E'],
  ['\\,, \\/ → \\ε', ',', '/', 'ε'],
  ['(, ε → (', '(', '', '('],
])('the move %s', (move, ...expected) => {
  const first = readPushdown(`stack Z0\nsymbols id\np -> p: ${move}`);
  for (const { arcs } of [first, readPushdown(writePushdown(first))])
    expect([arcs[0].read, arcs[0].pop, arcs[0].push].map((symbols) => symbols.join(' '))).toEqual(expected);
});

test.each([
  ['start p\np -> q: a', 'error', 2, 'A move is what it reads'],
  ['start p\nfinish q\np -> q: a, Z → Z', 'error', 2, 'A line is a move'],
  [`${ANBN}q -> f: c, B → ε`, 'warning', 7, 'No accepting run makes this move'],
  ['start p\nfinal q\np -> q: a, Y → Y', 'warning', 1, 'no run ends in a final state'],
])('a fault is told at its line: %j', async (source, severity, line, message) => {
  const { diagnostics } = await checkGrammar(source, { notation: 'pushdown' });
  expect(diagnostics).toMatchObject([{ severity, line, message: expect.stringContaining(message) }]);
});

test('run prints each configuration, and an empty loop that grows the stack does not hang it', () => {
  const folder = folderWith({ 'a.pda': `${ANBN}p -> p: ε, ε → B\nq -> q: ε, B → ε\n` });
  const { stdout, status } = nearmiss(['run', '-g', 'a.pda', '--json'], 'ab', folder);
  expect([status, JSON.parse(stdout).run.map(({ state, stack }) => state + stack.join(''))]).toEqual([
    0,
    ['pZ', 'pAZ', 'qAZ', 'qZ', 'fZ'],
  ]);
  expect(nearmiss(['run', '-g', 'a.pda'], 'aab', folder)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('no run accepts'),
  });
});
