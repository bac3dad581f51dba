import { describe, expect, test } from 'vitest';
import { runToEnd } from '../core/base/budget.ts';
import { AmbiguitySearch } from '../core/tools/sentences/ambiguity.ts';
import { factsOf } from '../core/tools/facts.ts';
import { terminalNames } from '../core/grammar/grammar.ts';
import { occurrencesIn } from '../core/notations/occurrences.ts';
import { readGrammar } from '../core/language/read.ts';
import { applied } from '../core/base/edits.ts';
import { BUILTINS } from '../grammars/index.ts';
import { builtinLanguage, checkGrammar, compileLanguage, diffLanguages } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { sentencesOf, treeCount } from './support/oracle.ts';
import { plainSource, randomRules, seeded } from './support/random.ts';

const LONGEST = 4;
const CASES = Array.from({ length: 150 }, (_, seed) => randomRules(seeded(1_000 + seed))).map((rules) => ({
  rules,
  source: plainSource(rules),
  sentences: sentencesOf(rules, LONGEST).sort((a, b) => a.length - b.length),
}));
const ofKind = async (source, kind) =>
  (await checkGrammar(source, { length: 12, timeout: Infinity })).diagnostics.filter((found) => found.kind === kind);
const placeOf = (source, { from, to }) => source.slice(from, to);

describe('beside brute force, on random grammars', () => {
  test('sentences and trees are counted exactly', async () => {
    for (const { rules, source, sentences } of CASES) {
      for (let length = 0; length <= 3; length++) {
        const own = sentences.filter((sentence) => sentence.length === length);
        const trees = own.reduce((sum, sentence) => sum + treeCount(rules, sentence), 0);
        expect(await compileLanguage(source).count(length), `${length} in\n${source}`).toEqual({
          words: `${own.length}`,
          trees: `${trees}`,
        });
      }
    }
  });

  test('a witness has two different trees, and no shorter sentence has', () => {
    let found = 0;
    for (const { rules, source, sentences } of CASES) {
      const { grammar } = readGrammar(source, 'plain');
      const search = new AmbiguitySearch(grammar);
      runToEnd(search.run(LONGEST));
      const shortest = sentences.find((sentence) => treeCount(rules, sentence) > 1);
      expect([search.found?.word.length, search.checkedUpTo], source).toEqual([
        shortest?.length,
        (shortest?.length ?? LONGEST + 1) - 1,
      ]);
      if (!search.found) continue;
      const witness = terminalNames(grammar, search.found.word).join('');
      expect(treeCount(rules, witness), source).toBeGreaterThan(1);
      const trees = search.found.trees.map((each) => each.at(0n, () => true));
      for (const nodes of trees)
        expect(nodes.flatMap(({ symbol }) => grammar.terminals[symbol]?.name ?? []).join('')).toBe(witness);
      expect(trees[0], source).not.toEqual(trees[1]);
      found++;
    }
    expect(found).toBeGreaterThan(40);
  });

  test('a difference is a shortest one, each way', async () => {
    for (const [index, before] of CASES.entries()) {
      const after = CASES[(index + 1) % CASES.length];
      const result = await diffLanguages(compileLanguage(before.source), compileLanguage(after.source), {
        length: LONGEST,
        timeout: Infinity,
      });
      for (const [tokens, has, lacks] of [
        [result.gained, after, before],
        [result.lost, before, after],
      ]) {
        const only = has.sentences.filter((sentence) => !lacks.sentences.includes(sentence));
        expect(tokens?.length).toBe(only[0]?.length);
        if (tokens) expect(only).toContain(tokens.join(''));
      }
    }
  });

  test('each export keeps the language', async () => {
    for (const { source, sentences } of CASES) {
      for (const [target, notation] of [
        ['nmg', 'native'],
        ['tidy', 'plain'],
        ['cnf', 'plain'],
      ]) {
        const { text } = compileLanguage(source).convert(target);
        const listed = await compileLanguage(text, { notation }).sample({
          shortest: true,
          longest: LONGEST,
          count: 1_000,
        });
        expect(listed.map(({ tokens }) => tokens.join('')).sort(), `${source}\nas\n${text}`).toEqual(
          sentences.toSorted(),
        );
        const sides = text
          .trim()
          .split('\n')
          .flatMap((line) => line.split(' -> ')[1]?.split(' | ') ?? []);
        if (target === 'cnf' && sentences.length > 0)
          for (const side of sides) expect(side).toMatch(/^([a-cε]|[A-Z][\w₀-₉]* [A-Z][\w₀-₉]*)$/);
      }
    }
  });

  test('samples are sentences, and without replacement a small language comes whole', async () => {
    for (const { source, sentences } of CASES) {
      const drawn = await compileLanguage(source).sample({ count: 200, longest: 3 });
      expect(drawn.map(({ tokens }) => tokens.join('')).sort(), source).toEqual(
        sentences.filter(({ length }) => length <= 3).sort(),
      );
    }
  });

  test('what could come next, FIRST and the Parikh intervals hold of every sentence', async () => {
    for (const { rules, source } of CASES) {
      const { grammar } = readGrammar(source, 'plain');
      const sentences = sentencesOf(rules, 7);
      const { first, nullable, parikh } = runToEnd(factsOf(grammar, grammar.root));
      const { expected } = await compileLanguage(source).parse('?');
      expect([nullable, expected.map(({ token }) => token)]).toEqual([sentences.includes(''), first]);
      expect(first, source).toEqual(
        expect.arrayContaining([...new Set(sentences.flatMap((sentence) => sentence[0] ?? []))]),
      );
      for (const letter of sentences.length > 0 ? 'abc' : '') {
        const counts = sentences.map((sentence) => sentence.split(letter).length - 1);
        const { least, most } = parikh.find(({ terminal }) => terminal === letter) ?? { least: 0, most: 0 };
        expect(least <= Math.min(...counts) && Math.max(...counts) <= (most ?? Infinity), source).toBe(true);
      }
    }
  });
});

test('the facts of a textbook grammar', () => {
  const { grammar } = readGrammar('START -> ( L ) !\nL -> x | x , L | y y', 'plain');
  expect(runToEnd(factsOf(grammar, grammar.root + 1))).toEqual({
    nullable: false,
    shortest: 1,
    first: ['x', 'y'],
    follow: [')'],
    parikh: [
      { terminal: 'x', least: 0, most: null },
      { terminal: ',', least: 0, most: null },
      { terminal: 'y', least: 0, most: 2 },
    ],
  });
});

test('the ambiguous Dyck grammar has the Catalan numbers of sentences, and the Schröder numbers of trees', async () => {
  const tallies = await Promise.all([2, 4, 6, 8, 10].map((length) => builtinLanguage('dyck').count(length)));
  expect(tallies.map(({ words, trees }) => `${words} ${trees}`)).toEqual(['1 1', '2 2', '5 6', '14 22', '42 90']);
});

test('30 operators have the 30th Catalan number of trees', async () => {
  const sums = compileLanguage('E -> E + E | 0');
  expect((await sums.parse(`0${' + 0'.repeat(30)}`)).trees).toBe('3814986502092304');
  expect(await sums.count(61)).toEqual({ words: '1', trees: '3814986502092304' });
});

test.each([
  ['START -> if c then START | if c then START else START | go', 'if c then if c then go else go'],
  ['E -> E + E | 0', '0 + 0 + 0'],
  ['START -> A | B\nA -> a | ε\nB -> b | ε', ''],
  ['list = item ("," item)* | item\nitem = "x"', 'x'],
  ['START -> [ L ]\nL -> L , I | I\nI -> a | b | K\nK -> b | c', '[ b ]'],
  ['s = "go" ("a"?)*', 'go'],
])('%j is ambiguous on %j', async (source, witness) => {
  expect((await ofKind(source, 'ambiguous')).map((found) => found.witness.join(' '))).toEqual([witness]);
});

test('with no find, it says how far it looked', async () => {
  expect(await checkGrammar('START -> a START b | ε', { length: 20, timeout: Infinity })).toMatchObject({
    diagnostics: [],
    checkedUpTo: 20,
  });
});

test.each([
  ['s = a\na = "x"\nb = "y"', 'unreachable', 'b'],
  ['s = "x" | a\na = "y" a', 'unproductive', 'a'],
  ['s = s "x"', 'empty-language', 's'],
  ['s = a | "x"\na = s', 'cycle', 's'],
  ['s = WORD | IF\nWORD = /[a-z]+/\nIF = /if|fi/', 'never-matches', 'IF'],
  ['s = A\nA = /a[]/', 'matches-nothing', 'A'],
  ['s = "x"\nA = /a/', 'unreachable', 'A'],
  ['s = "x" | t\nt = "y"\n@valid "x"', 'uncovered', 't'],
  ['s = "x"\n@valid "x" "y"', 'example', '"y"'],
  ['s = "x"\n@invalid "x"', 'example', '"x"'],
  ['START -> x y\n---\n@repair x => x y\n@repair y => y y', 'example', '@repair y => y y'],
])('%j has one %s, at %s', async (source, kind, place) => {
  expect((await ofKind(source, kind)).map((found) => placeOf(source, found))).toEqual([place]);
});

test.each([
  ['list = itme+\nitem = "x"', 'undefined', 'list = item+\nitem = "x"'],
  ['START -> ( Itme ) | Item\nItem -> x', 'misspelt', 'START -> ( Item ) | Item\nItem -> x'],
  ['s = "a" | "b" "c" | "b" "c"', 'duplicate', 's = "a" | "b" "c"'],
  ['s = "a" ("b" | "c"\nt = "d"', 'syntax', 's = "a" ("b" | "c")\nt = "d"'],
  ['s -> "a"\nt = "b"', 'syntax', 's = "a"\nt = "b"'],
  ['s = "a" ,', 'syntax', 's = "a" ","'],
])('%j has a quick fix for its %s', async (source, kind, fixed) => {
  const notation = source.startsWith('START') ? 'plain' : 'native';
  const found = (await checkGrammar(source, { notation, length: 0 })).diagnostics.find((each) => each.kind === kind);
  expect(found.fixes.map(({ edits }) => applied(source, edits))).toContain(fixed);
});

test('weights steer a sample', async () => {
  const drawn = await compileLanguage('s = "a" [0.9] | "b" [0.1]').sample({ count: 2_000, replacement: true });
  expect(drawn.filter(({ text }) => text === 'a').length / 2_000).toBeCloseTo(0.9, 1);
});

test.each(BUILTINS)(
  '$name passes its examples, converts to the same language, and its samples parse',
  async ({ name, source, notation }) => {
    const { diagnostics } = await checkGrammar(source, { notation, length: 3 });
    expect(diagnostics.filter(({ kind }) => !['ambiguous', 'uncovered'].includes(kind))).toEqual([]);
    const language = builtinLanguage(name);
    const native = compileLanguage(language.convert('nmg').text);
    expect(await diffLanguages(language, native, { length: 4, timeout: Infinity })).toMatchObject({
      witness: null,
      checkedUpTo: 4,
    });
    for (const { text } of await language.sample({ count: 20, longest: 12 }))
      expect((await native.parse(text)).valid, text).toBe(true);
  },
);

test('a name is found wherever it is written, and not in strings or comments', () => {
  const source = 'item = "item" item? D # item\n@fragment digit = /\\d/\nD = /{digit}\\p{L}/\n@sample D "1a"';
  expect(
    occurrencesIn(source, 'native')
      .map((each) => placeOf(source, each) + (each.isDefinition ? '!' : ''))
      .join(' '),
  ).toBe('item! item D digit! D! digit D');
});

describe('the commands', () => {
  const folder = folderWith({ 'sum.tidy': 'E -> E + E | 0', 'list.tidy': 'E -> E + 0 | 0 | 1', 'bad.nmg': 's = t' });
  const run = (command) => nearmiss(command.split(' '), '', folder);
  const json = (command) => (({ status, stdout }) => [status, JSON.parse(stdout)])(run(`${command} --json`));

  test('check', () => {
    const found = { kind: 'ambiguous', severity: 'warning', line: 1, column: 6, witness: ['0', '+', '0', '+', '0'] };
    expect(json('check sum.tidy')).toMatchObject([1, { rules: 1, diagnostics: [found] }]);
    expect(json('check bad.nmg')).toMatchObject([
      1,
      { diagnostics: [{ kind: 'undefined', severity: 'error', line: 1, column: 5 }] },
    ]);
    expect(run('check list.tidy --length 9')).toMatchObject({
      status: 0,
      stdout: 'list.tidy: 1 rule, no sentence of up to 9 tokens has two trees\n',
    });
    expect(run('check missing.nmg').status).toBe(2);
  });

  test('diff, count, convert and sample', () => {
    expect(json('diff sum.tidy list.tidy --length 9')).toEqual([
      1,
      { witness: ['1'], gained: ['1'], lost: null, checkedUpTo: 9, inconclusive: null, uncompared: [] },
    ]);
    expect(json('diff sum.tidy sum.tidy --length 9')).toMatchObject([0, { witness: null }]);
    expect(json('count -g sum.tidy --length 7')).toEqual([0, { words: '1', trees: '5' }]);
    expect(run('convert sum.tidy --to nmg').stdout).toBe('@start E\n\nE = E "+" E | "0"\n');
    expect(run('sample -g list.tidy --shortest --count 3').stdout).toBe('0\n1\n0 + 0\n');
  });
});
