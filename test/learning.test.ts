import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileLanguage, NearmissError } from '../node/library.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { mutated } from './support/mutate.ts';
import { seeded } from './support/random.ts';

const GRAMMAR = 'sum = NUMBER (("+" | "*" | "-") NUMBER)*\nNUMBER = /\\d+/\n';

function project(sign) {
  const folder = folderWith({ 'sum.nmg': GRAMMAR });
  const files = {
    'texts/a.txt': `1 ${sign} 2 ${sign} 3`,
    'texts/deeper/b.txt': Buffer.from(`\uFEFF4 ${sign} 5\r\n`, 'utf16le'),
    'texts/broken.txt': '1 +\n+ 2',
    'texts/picture.png': Buffer.from([0x89, 0, 0]),
    'texts/.hidden/c.txt': '1 - 1 - 1 - 1',
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  const run = (command, input?) => nearmiss(command.split(' '), input, folder);
  const first = (flags = '') => JSON.parse(run(`repair -g sum.nmg --json${flags}`, '7 8').stdout).repairs[0].text;
  return { run, first, modelFile: path.join(folder, 'sum.nmg.model.json') };
}

test.each(['+', '*', '-'])('files that use %s put it first from then on', (sign) => {
  const { run, first, modelFile } = project(sign);
  const { status, stdout } = run('train -g sum.nmg texts --json');
  expect([status, JSON.parse(stdout)]).toEqual([
    0,
    {
      model: 'sum.nmg.model.json',
      files: 2,
      tokens: 8,
      skipped: [
        { name: path.join('texts', 'broken.txt'), reason: 'it stops parsing at 2:1' },
        { name: path.join('texts', 'picture.png'), reason: expect.stringContaining('NUL bytes') },
      ],
    },
  ]);
  expect(first()).toBe(`7 ${sign} 8`);
  // By name, so the model holds when the terminals are numbered otherwise.
  const reordered = compileLanguage(GRAMMAR.replace('"+" | "*" | "-"', '"/" | "-" | "+" | "*"'), {
    model: readFileSync(modelFile, 'utf8'),
  });
  return expect(reordered.repair('7 8')).resolves.toMatchObject({ repairs: { 0: { text: `7 ${sign} 8` } } });
});

test('a run that learns nothing keeps the old model, and a damaged model is named', () => {
  const { run, first, modelFile } = project('-');
  const untrained = first();
  run('train -g sum.nmg texts');
  for (const [paths, complaint] of [
    ['texts/broken.txt', 'no file is valid'],
    ['nowhere', 'Cannot read nowhere'],
  ]) {
    expect(run(`train -g sum.nmg ${paths}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(complaint) });
  }
  expect([first(), first(' --no-model')]).toEqual(['7 - 8', untrained]);

  writeFileSync(modelFile, '{"format": 3}');
  expect(run('repair -g sum.nmg', '1')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/sum.nmg.model.json: .* later Nearmiss/),
  });
  expect([run('parse -g sum.nmg', '1').status, run('train -g sum.nmg texts').status, first()]).toEqual([0, 0, '7 - 8']);
});

test('a model of format 1 is read', async () => {
  const model = '{"format":1,"terminals":["NUMBER","*"],"ngram":{"order":2,"counts":{"#$":3,"$%":9,"%$":9,"$#":3}}}';
  expect((await compileLanguage(GRAMMAR, { model }).repair('7 8')).repairs[0].text).toBe('7 * 8');
});

describe('with enough files', () => {
  const SETTINGS = 'settings = (KEY "=" TEXT ";")*\nKEY = /[a-z]+/\nTEXT = /"[^"\\n]*"/\n';
  const texts = Array.from({ length: 20 }, (_, at) => [
    `texts/${at}.txt`,
    `owner = "hunter";\nplace = "room ${at}";\n`.repeat(3),
  ]);

  function trained(...flags) {
    const folder = folderWith({ 'settings.nmg': SETTINGS, ...Object.fromEntries(texts) });
    const run = nearmiss(['train', '-g', 'settings.nmg', 'texts', '--json', ...flags], '', folder);
    return { ...run, folder, model: () => readFileSync(path.join(folder, 'settings.nmg.model.json'), 'utf8') };
  }

  test('it fits its weights, and says how well it does on slips that it held out', async () => {
    const { stdout, model } = trained('--slips', '30');
    const { heldOut } = JSON.parse(stdout);
    expect(heldOut.slips).toBeGreaterThan(5);
    expect(heldOut.restored).toBeGreaterThan(0.5);
    const { repairs } = await compileLanguage(SETTINGS, { model: model() }).repair('own er = "hunter";');
    expect(repairs[0].text).toBe('owner = "hunter";');
  });

  test('--no-characters keeps no table of them', () => {
    expect(Object.keys(JSON.parse(trained('--slips', '0', '--no-characters').model()))).toEqual([
      'format',
      'terminals',
      'ngram',
    ]);
  });

  test('a bad line of pairs is named', () => {
    const pairs = path.join(folderWith({ 'pairs.jsonl': '{"broken": "a", "fixed": ""}\n[1]\n' }), 'pairs.jsonl');
    expect(trained('--pairs', pairs)).toMatchObject({ status: 2, stderr: expect.stringContaining('pairs.jsonl:2') });
  });
});

test('a mangled model ranks or is refused, and never gives a score that is no number', async () => {
  const { run, modelFile } = project('*');
  run('train -g sum.nmg texts');
  const sound = readFileSync(modelFile, 'utf8');
  const random = seeded(8);
  let ranked = 0;
  for (let round = 0; round < 300; round++) {
    const model = mutated(sound, ['null', '0', '-1', '1e99', '"x"', '[]', '{}', '2.5'], random);
    try {
      const { repairs } = await compileLanguage(GRAMMAR, { model }).repair('7 8');
      expect(repairs.length > 0 && repairs.every(({ score }) => Number.isFinite(score)), model).toBe(true);
      ranked++;
    } catch (error) {
      expect(error, model).toBeInstanceOf(NearmissError);
    }
  }
  expect(ranked).toBeGreaterThan(5);
});
