import { readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runToEnd } from '../core/base/budget.ts';
import { compile } from '../core/language/compile.ts';
import { languageOf } from '../core/language/language.ts';
import { lex } from '../core/lexer/lexer.ts';
import { recognize } from '../core/parsers/recognizer.ts';
import { FEATURES, evidenceOf } from '../core/repair/channel/neural/features.ts';
import { placesOf } from '../core/repair/channel/places.ts';
import { applied, Revision } from '../core/base/edits.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { loadNetwork, RUNTIMES } from '../node/onnx.ts';
import { seeded } from './support/random.ts';

const python = builtinLanguage('python');
const asset = (part) => readFileSync(`assets/models/python.${part}`);
const first = async (text, language = python) => (await language.repair(text)).repairs[0].text;
const tensorOf = (nested) => {
  const dims = [];
  for (let level = nested; Array.isArray(level); level = level[0]) dims.push(level.length);
  return { data: Int32Array.from(nested.flat(2)), dims };
};

describe('the shipped networks', () => {
  const recorded = JSON.parse(readFileSync('test/fixtures/python.scores.json', 'utf8'));
  // onnxruntime-node has no binary for Intel Macs.
  const runtimes = Object.entries(RUNTIMES).filter(
    ([name]) => name === 'web' || `${process.platform} ${process.arch}` !== 'darwin x64',
  );

  test.each(runtimes)("give PyTorch's scores on the %s runtime", async (_, runtime) => {
    const [localizer, reranker] = await Promise.all(
      ['localizer', 'reranker'].map((part) => loadNetwork(asset(`${part}.onnx`), runtime)),
    );
    expect(recorded.length).toBeGreaterThan(2);
    for (const { places, rows, leastCosts, scores } of recorded) {
      const { states, odds, costs } = await localizer({ places: tensorOf(places) });
      const width = costs.dims[1];
      const least = places.map((_, at) => Math.min(...costs.data.subarray(at * width, (at + 1) * width)));
      expect(least).toEqual(leastCosts.map((cost) => expect.closeTo(cost, 2)));
      const found = await reranker({ states, odds, rows: tensorOf(rows) });
      expect([...found.scores.data]).toEqual(scores.map((score) => expect.closeTo(score, 2)));
    }
  });

  test('take 10 MB at most, and know the features that the engine gives', () => {
    const sizes = readdirSync('assets/models')
      .filter((name) => name.startsWith('python.'))
      .map((name) => statSync(`assets/models/${name}`).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(10_000_000);
    expect(Object.keys(JSON.parse(asset('neural.json')).features)).toEqual(FEATURES);
  });
});

test('the features tell spellings, spacing, balance and how far the text parses from each end', () => {
  const { grammar } = compile(BUILTINS[0].source, {}, { models: MODELS });
  const snippet = lex(grammar, 'x = 1\nretrun f(a  b\n');
  const { errorAt } = runToEnd(recognize(grammar, snippet.word));
  const { features, ties } = evidenceOf(grammar, snippet, placesOf(grammar, snippet, errorAt), errorAt);
  expect(features[0]).toMatchObject({ spelling: 'x', lineForward: '', forward: '5 false', balance: '0,0,0' });
  expect(features[4]).toMatchObject({ kin: 'return 1', forward: '1 true', balance: '1,0,0' });
  expect(features[8]).toMatchObject({ gap: 'wide', callee: 'f', enclosing: '(!', backward: '-1 true' });
  expect([features[6].pairing, ties[8]]).toEqual(['lone', { line: 1, opener: 6, twin: 8 }]);
});

describe('the neural ranker', () => {
  test('is the default, reaches six edits, and gives scores that are the sum of their parts', async () => {
    const result = await python.repair('show a\nshow "b"\nshow "c"\n');
    expect(result).toMatchObject({ ranker: 'neural', distance: 3, notes: [] });
    expect(result.radius).toBeGreaterThanOrEqual(6);
    expect(result.repairs[0]).toMatchObject({ text: 'show(a)\nshow("b")\nshow("c")\n', distance: 6 });
    for (const { score, parts } of result.repairs) {
      expect(Object.keys(parts)).toEqual(expect.arrayContaining(['localizer', 'counts', 'ngram', 'reranker']));
      expect(Object.values(parts).reduce((sum, part) => sum + part)).toBeCloseTo(score, 4);
    }
  });

  test('suspects the place of the error', async () => {
    const likeliest = async (text) => (await python.repair(text)).suspects.sort((a, b) => b.chance - a.chance)[0];
    expect(await likeliest('improt os\nos.getcwd()')).toMatchObject({ from: 0, to: 6 });
    expect(await likeliest('if ready\n    go()')).toMatchObject({ from: 8, to: 8 });
  });

  test('lists the same sentences under --all as the distance does, best first', async () => {
    const [neural, plain] = await Promise.all(
      ['neural', 'distance'].map((ranker) => python.repair('f(x y', { all: true, radius: 2, ranker })),
    );
    const sentences = ({ repairs }) => repairs.map(({ tokens }) => tokens.join(' ')).sort();
    expect([neural.exhaustive, neural.repairs.length > 200, sentences(neural)]).toEqual([true, true, sentences(plain)]);
    expect(neural.repairs.map(({ score }) => score)).toEqual(
      neural.repairs.map(({ score }) => score).sort((a, b) => b - a),
    );
  });

  test('still ranks once the grammar has new terminals, and heeds declared costs', async () => {
    const { source } = BUILTINS[0];
    const wider = compileLanguage(
      source.replace('statement = simple_line', 'statement = "unless" named ":" block | simple_line'),
    );
    expect(await first('unless done:\n    print "hi"', wider)).toBe('unless done:\n    print("hi")');
    expect(await first('x = [1 2]')).toBe('x = [1, 2]');
    expect(await first('x = [1 2]', compileLanguage(`${source}\n@cost 40 ","`))).not.toContain(',');
  });

  test('that cannot load gives way to counts with a note, unless it was asked for', async () => {
    const model = { ...MODELS.get('python'), neural: () => Promise.reject(new Error('no runtime')) };
    const language = languageOf(compile(BUILTINS[0].source, {}, { models: new Map([['python', model]]) }));
    expect(await language.repair('f(x')).toMatchObject({
      ranker: 'counts',
      notes: ['The neural ranker is not available: no runtime. Counts ranked instead.'],
      repairs: expect.arrayContaining([expect.objectContaining({ text: 'f(x)' })]),
    });
    for (const text of ['f(x', 'f(x)'])
      await expect(language.repair(text, { ranker: 'neural' })).rejects.toThrow('no runtime');
  });
});

describe('gestures', () => {
  const source =
    '@gesture "unquote" /^> / -> ""\n@skip /#.*/\nlist = (WORD | TEXT)+ "."\nWORD = /\\w+/\nTEXT = /"[^"]*"/';
  const language = compileLanguage(source);

  test('undo any number of places as one, and leave tokens alone', async () => {
    const { repairs, distance } = await language.repair(`${'> a\n'.repeat(20)}"\n> b" .`);
    expect(distance).toBeNull();
    expect(repairs).toMatchObject([{ text: `${'a\n'.repeat(20)}"\n> b" .`, distance: 20, summary: 'unquote' }]);
  });

  test('go on to repair what is left', async () => {
    const text = '> a\n> b\n> c\n> d';
    const [best] = (await language.repair(text)).repairs;
    expect([best.summary, applied(text, best.edits)]).toEqual(['unquote · insert .', best.text]);
  });

  test('are not taken past a radius that was given', async () => {
    expect((await language.repair('> a\n> b\n> c .', { radius: 2 })).repairs).toEqual([]);
  });

  test('compose with later edits as if both were applied in turn', () => {
    const random = seeded(21);
    const editsOf = (text) => {
      const edits = [];
      for (let from = random.below(3); from <= text.length;) {
        const to = Math.min(from + random.below(3), text.length);
        edits.push({ from, to, insert: 'XYZ'.slice(random.below(4)) });
        from = to + random.below(4) + Number(to === from);
      }
      return edits;
    };
    const inTurn = (text, edits) =>
      edits.reduceRight((done, { from, to, insert }) => done.slice(0, from) + insert + done.slice(to), text);
    for (let round = 0; round < 2_000; round++) {
      const text = 'abcdefghij'.slice(random.below(10));
      const one = editsOf(text);
      const other = editsOf(inTurn(text, one));
      const both = Revision.of(text, one).with(other).edits;
      expect(inTurn(text, both)).toBe(inTurn(inTurn(text, one), other));
      expect(both.every((edit, index) => edit.from <= edit.to && edit.from >= (both[index - 1]?.to ?? 0))).toBe(true);
    }
  });
});
