import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { applied } from '../core/base/edits.ts';
import { builtinLanguage, compileLanguage } from '../node/library.ts';
import { CausalModel } from '../node/lm/causal-model.ts';
import { modelFilesIn } from '../node/lm/folder.ts';
import { encoded } from '../node/lm/protobuf.ts';
import { RUNTIMES } from '../node/onnx.ts';
import { downloadModel } from '../node/lm/download.ts';
import { MODEL_HOST } from '../node/lm/host.ts';
import { folderWith, nearmiss } from './support/cli.ts';
import { editorIn } from './support/editor.ts';
import { logLikelihoodOf, PUBLISHED, tinyHub, tinyModelFolder } from './support/tiny-model.ts';

const SUMS = 'sums = (sum ";")*\nsum = NAME (("+" | "*" | "-") NAME)*\nNAME = /[a-z]+/\n@evidence 0';
const sums = compileLanguage(SUMS);
const liking = (piece) => (texts) => texts.map((text) => (text.includes(piece) ? 0 : -100));

test('texts that share their beginnings get the scores of a plain forward pass', async () => {
  const texts = ['f(a, b)\n', 'f(a, c)\n', 'f(a)', 'f(a), b', 'f[a]', 'f(a)'];
  const scores = await MODEL_HOST.open(tinyModelFolder())(texts);
  const exact = texts.map(logLikelihoodOf);
  expect(Math.max(...exact) - Math.min(...exact)).toBeGreaterThan(10);
  texts.forEach((_, at) => expect(scores[at] - scores[0]).toBeCloseTo(exact[at] - exact[0], 0));
});

describe('a second opinion', () => {
  test('is one more part of the score, and changes the order and the chances', async () => {
    const usual = await sums.repair('a b;');
    const judged = await sums.repair('a b;', { lm: liking('-') });
    expect([usual.repairs[0].text, judged.repairs[0].text]).toEqual(['a; b;', 'a - b;']);
    expect(judged.repairs[0].chance).toBeGreaterThan(usual.repairs[0].chance);
    expect(judged.repairs.reduce((sum, { chance }) => sum + chance, 0)).toBeLessThanOrEqual(1);
    for (const { score, parts } of judged.repairs)
      expect(Object.values(parts).reduce((sum, part) => sum + part)).toBeCloseTo(score, 4);
    expect((await sums.repair('a b;', { lm: liking('-'), top: 1 })).repairs).toEqual(judged.repairs.slice(0, 1));
  });

  test('is not asked of a valid text, or of a sure answer', async () => {
    const python = builtinLanguage('python');
    const lm = () => Promise.reject(new Error('asked'));
    for (const text of ['x = 1\n', 'def f(a)\n    return a\n'])
      expect(await python.repair(text, { lm })).toEqual(await python.repair(text));
    await expect(python.repair('a b c\n', { lm })).rejects.toThrow('asked');
  });

  test('does not choose where a closer goes, if signatures count the arguments', async () => {
    const text = '=SUM(A1*B1+C1';
    const excel = builtinLanguage('excel');
    const { repairs } = await excel.repair(text, { lm: liking('B1)') });
    expect(repairs.slice(0, 3).map((each) => each.text)).toContain('=SUM(A1*B1)+C1');
    expect(repairs[0].text).toBe(`${text})`);
  });

  test("spells what a repair makes up as one of the text's own, and keeps it a placeholder", async () => {
    const text = 'width + height;\ndepth * ;';
    const [first] = (await sums.repair(text, { lm: liking('* height') })).repairs;
    expect([first.text, applied(text, first.edits)]).toEqual(
      Array(2).fill(expect.stringMatching(/depth \* height ?;$/)),
    );
    expect(first.placeholders.map(({ from, to }) => first.text.slice(from, to))).toEqual(['height']);
  });

  test('reads only a window of a long file', async () => {
    const lines = 'one + two * three;\n'.repeat(1_000);
    const seen = [];
    const { text, regions } = await sums.fix(`${lines}a b;\n${lines}`, {
      lm: (texts) => (seen.push(...texts), liking('a + b')(texts)),
    });
    expect([text === `${lines}a + b;\n${lines}`, regions[0].repairs.length]).toEqual([true, 1]);
    expect(Math.max(...seen.map(({ length }) => length))).toBeLessThan(700);
  });

  test.each([[() => [1]], [(texts) => texts.map(() => NaN)], [() => undefined]])(
    'that gives no scores is an error',
    async (lm) => {
      await expect(sums.repair('a b;', { lm })).rejects.toThrow('finite number for each');
    },
  );

  test('comes from a folder, in repair, fix and lsp', async () => {
    const lm = tinyModelFolder();
    const folder = folderWith({ 'g.nmg': SUMS });
    const run = (command) =>
      JSON.parse(nearmiss([command, '-g', 'g.nmg', '--json', '--top', '3', '--lm', lm], 'a b;', folder).stdout);
    const { repairs } = run('repair');
    expect(repairs.some(({ parts }) => 'lm' in parts)).toBe(true);
    expect(run('fix').text).toBe(repairs[0].text);
    const file = (await editorIn(folder, { flags: ['-g', 'g.nmg', '--lm', lm] })).open('a.txt', 'a b;');
    await expect.poll(() => file.versions(), { timeout: 30_000 }).toEqual([1, 1]);
    expect(file.after((await file.actions('a'))[0].edit)).toBe(repairs[0].text);
  });
});

test.each([
  ['no such folder', (folder) => rmSync(folder, { recursive: true })],
  ['it has no tokenizer.json', (folder) => rmSync(path.join(folder, 'tokenizer.json'))],
  ['onnx/model.onnx is cut short', (folder) => truncateSync(path.join(folder, 'onnx/model.onnx'), 9_000)],
  ['is not an ONNX file', (folder) => writeFileSync(path.join(folder, 'onnx/model.onnx'), 'version https://git-lfs')],
  ['config.json is damaged', (folder) => writeFileSync(path.join(folder, 'config.json'), '{')],
  ['tokenizer.json is damaged', (folder) => writeFileSync(path.join(folder, 'tokenizer.json'), '{')],
  [
    'BertModel is not a causal',
    (folder) => writeFileSync(path.join(folder, 'config.json'), '{"architectures": ["BertModel"]}'),
  ],
  [
    'does not turn input_ids into logits',
    (folder) => writeFileSync(path.join(folder, 'onnx/model.onnx'), readFileSync('assets/models/python.reranker.onnx')),
  ],
])('a folder is refused: %s', async (reason, spoil) => {
  const lm = tinyModelFolder();
  spoil(lm);
  await expect(sums.repair('a b;', { lm })).rejects.toThrow(reason);
});

describe('a download', () => {
  const from = async (send, has) => {
    const hub = await tinyHub(send, has);
    onTestFinished(hub.close);
    return hub;
  };

  test('that breaks off says so, goes on from where it stopped, and is not made twice', async () => {
    const folder = folderWith({});
    const shares = [];
    const broken = await from((response, bytes, name) =>
      name === 'model.safetensors'
        ? response.write(bytes.subarray(0, 5_000), () => setTimeout(() => response.destroy(), 200))
        : response.end(bytes),
    );
    await expect(downloadModel(folder, { model: PUBLISHED, hub: broken.url })).rejects.toThrow(
      'goes on from where it stopped',
    );
    expect(() => MODEL_HOST.open(folder)).toThrow('download is not finished');
    const { url, requests } = await from();
    for (let times = 0; times < 2; times++)
      await downloadModel(folder, { model: PUBLISHED, hub: url, onProgress: (share) => shares.push(share) });
    expect([requests, shares.at(-1), readdirSync(folder).sort()]).toEqual([
      [['model.safetensors', 5_000]],
      1,
      ['config.json', 'onnx', 'tokenizer.json'],
    ]);
    const [one, other] = await MODEL_HOST.open(folder)(['a', 'b']);
    expect(one - other).toBeCloseTo(logLikelihoodOf('a') - logLikelihoodOf('b'), 0);
  });

  test('asks for its own revision, then for the main branch, and does not advise another try of a 404', async () => {
    const model = { ...PUBLISHED, revision: 'abc' };
    for (const [wanted, count] of [
      ['/abc/', 3],
      ['/main/', 6],
    ]) {
      const asked = [];
      const { url } = await from(undefined, (path) => asked.push(path) && path.includes(wanted));
      await downloadModel(folderWith({}), { model, hub: url });
      expect(asked).toHaveLength(count);
    }
    const { url } = await from(undefined, () => false);
    await expect(downloadModel(folderWith({}), { model, hub: url })).rejects.toThrow(
      /does not give that file \(404\). HF_/,
    );
  });

  test('is refused while another is under way, and takes over from one that was killed', async () => {
    const folder = folderWith({ 'download.lock': `${spawnSync(process.execPath, ['-v']).pid}` });
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { url, requests } = await from((response, bytes) => held.then(() => response.end(bytes)));
    const first = downloadModel(folder, { model: PUBLISHED, hub: url });
    await expect.poll(() => requests.length).toBe(1);
    await expect(downloadModel(folder, { model: PUBLISHED, hub: url })).rejects.toThrow('Another download');
    release();
    await first;
    expect(await MODEL_HOST.open(folder)(['a'])).toHaveLength(1);
  });

  test('uses the weights that are there, and leaves them', async () => {
    const files = {};
    const first = await from((response, bytes, name) => response.end((files[name] = bytes)));
    await downloadModel(folderWith({}), { model: PUBLISHED, hub: first.url });
    const folder = folderWith({ 'model.safetensors': files['model.safetensors'] });
    const { url, requests } = await from();
    await downloadModel(folder, { model: PUBLISHED, hub: url });
    expect(requests.map(([name]) => name)).toEqual(['config.json', 'tokenizer.json']);
    expect(readFileSync(path.join(folder, 'model.safetensors')).equals(files['model.safetensors'])).toBe(true);
    expect(await MODEL_HOST.open(folder)(['a'])).toHaveLength(1);
  });

  test.each(['model.safetensors', 'tokenizer.json', 'onnx/model_q8.onnx'])(
    'adds nothing to a folder with another %s',
    async (name) => {
      const folder = folderWith({ [name]: 'mine' });
      const { url, requests } = await from();
      await expect(downloadModel(folder, { model: PUBLISHED, hub: url })).rejects.toThrow('already has another');
      expect([requests, readdirSync(folder).length]).toEqual([[], 1]);
      expect(readFileSync(path.join(folder, name), 'utf8')).toBe('mine');
    },
  );

  test("keeps nothing with a wrong checksum, and writes over no other model's files", async () => {
    const folder = folderWith({});
    const { url } = await from((response, bytes) => response.end(Buffer.from(bytes).reverse()));
    await expect(downloadModel(folder, { model: PUBLISHED, hub: url })).rejects.toThrow('checksum');
    expect(readdirSync(folder)).toEqual(['onnx']);
    await expect(downloadModel(folderWith({ 'config.json': '{}' }), { model: PUBLISHED, hub: url })).rejects.toThrow(
      'already has another config.json',
    );
  });
});

test('a model whose weights are in a file of their own loads on the WebAssembly runtime', async () => {
  // Its logits are one row of a table, by the last token. The numbers are ONNX's fields.
  const table = Float32Array.from({ length: 127 * 127 }, (_, at) => (at % 127) / 10);
  const weights = [
    [1, 127],
    [1, 127],
    [2, 1],
    [8, 'table'],
    [
      13,
      [
        [1, 'location'],
        [2, 'model.onnx_data'],
      ],
    ],
    [14, 1],
  ];
  const value = (name, type) => [
    [1, name],
    [2, [[1, [[1, type]]]]],
  ];
  const gather = [
    [1, 'table'],
    [1, 'input_ids'],
    [2, 'logits'],
    [4, 'Gather'],
  ];
  const graph = [
    [1, gather],
    [2, 'bigram'],
    [5, weights],
    [11, value('input_ids', 7)],
    [12, value('logits', 1)],
  ];
  const folder = tinyModelFolder();
  writeFileSync(
    path.join(folder, 'onnx/model.onnx'),
    Buffer.concat(
      encoded([
        [1, 8],
        [7, graph],
        [8, [[2, 17]]],
      ]),
    ),
  );
  writeFileSync(path.join(folder, 'onnx/model.onnx_data'), table);
  const host = async () => ({ runtime: await RUNTIMES.web(), isNative: false });
  const [a, b] = await (await CausalModel.load(folder, modelFilesIn(folder), host)).score(['a', 'b']);
  expect(b - a).toBeCloseTo(0.1);
});
