// The GPU engine beyond the suite that all engines share. With no adapter these fail, and do not skip.
import { spawnSync } from 'node:child_process';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { brokenPython } from '../bench/snippets.ts';
import { forbidStubs, uniformWeights } from '../core/engine/lattice.ts';
import { Budget } from '../core/base/budget.ts';
import { AutoEngine } from '../core/engine/auto.ts';
import { cpuEngine } from '../core/engine/cpu/engine.ts';
import { gpuEngine } from '../core/engine/gpu/engine.ts';
import { Race } from '../core/engine/race.ts';
import { noTraffic } from '../core/engine/gpu/commands.ts';
import { SHAPES } from '../core/engine/gpu/device.ts';
import { RemoteGpu, serveGpu } from '../core/engine/gpu/remote.ts';
import { readGrammar } from '../core/language/read.ts';
import { compile } from '../core/language/compile.ts';
import { languageOf } from '../core/language/language.ts';
import { lex } from '../core/lexer/lexer.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';
import { LimitError } from '../node/library.ts';
import { CLI, nearmiss } from './support/cli.ts';
import { watchedGpu } from './support/gpu.ts';
import { mutated } from './support/mutate.ts';
import { seeded } from './support/random.ts';

/** WebGPU's default limit on a storage binding. */
const DEFAULT_LIMIT = 128 << 20;

const watch = watchedGpu({ mostBytes: DEFAULT_LIMIT });
const { gpu } = watch;
const compiled = (source, resources = { gpu }) => compile(source, {}, { models: MODELS, ...resources });
const python = compiled(BUILTINS[0].source);
const pythonOf = (length, errors) => brokenPython(length, errors, (text) => lex(python.grammar, text).tokens.length);
const sorted = ({ words }) => words.map(({ word, weight }) => [word, weight]).sort();

const dyck = readGrammar('START -> START START | ( START ) | ( )', 'plain').grammar;
function queryOf(text, radius, count = Infinity, grammar = dyck) {
  const { word } = lex(grammar, text, { holes: true });
  const lattice = { ...uniformWeights(grammar.terminalCount, word.length, 1), word, radius };
  forbidStubs(grammar, lattice);
  return { grammar, lattice, count };
}
const onCpu = (query) => cpuEngine.search(query, new Budget());
const onGpu = (query, budget = new Budget()) => gpuEngine(gpu).search(query, budget);

afterEach(() => {
  watch.onSubmit = undefined;
  vi.restoreAllMocks();
});

describe('on Python', () => {
  const language = languageOf(python);

  async function expectSameAsCpu(method, text, options = {}) {
    const [cpu, fromGpu] = await Promise.all(
      ['cpu', 'gpu'].map((backend) => language[method](text, { ...options, backend })),
    );
    const [expected, found] = [cpu, fromGpu].map((result) => result.repairs ?? result.completions);
    expect(fromGpu, text).toMatchObject({ backend: 'gpu', exhaustive: cpu.exhaustive, notes: [] });
    expect([fromGpu.distance, found.length], text).toEqual([cpu.distance, expected.length]);
    expected.forEach(({ score, text: repaired }, rank) => {
      // The GPU's n-gram has single precision.
      expect(found[rank].score, text).toBeCloseTo(score, 3);
      const isTied = [expected[rank - 1], expected[rank + 1] ?? { score }].some(
        (next) => Math.abs(next?.score - score) < 1e-3,
      );
      if (!isTied) expect(found[rank].text).toBe(repaired);
    });
    return expected.length;
  }

  test("the top 10 are the CPU's, ties apart", async () => {
    const random = seeded(5);
    const pieces = '( ) [ ] , : = . x if print \n'.split(' ');
    const texts = random.several(24, () =>
      mutated(pythonOf(10 + random.below(30), 1 + random.below(2)), pieces, random),
    );
    let total = 0;
    for (const text of texts) total += await expectSameAsCpu('repair', text);
    expect(total).toBeGreaterThan(200);
  });

  test('so are completions', async () => {
    expect(await expectSameAsCpu('complete', 'x = _ ( 1 _')).toBeGreaterThan(3);
  });

  test("80 tokens at radius 3 fit in WebGPU's default limits", async () => {
    expect(await expectSameAsCpu('repair', pythonOf(80, 2), { radius: 3 })).toBe(10);
    expect(watch.devices.at(-1).limits).toMatchObject({
      maxStorageBufferBindingSize: DEFAULT_LIMIT,
      maxStorageBuffersPerShaderStage: 8,
      maxComputeInvocationsPerWorkgroup: 256,
    });
  });

  test.each([1_023, 1_024, 1_025])('a list of %i, at the end of its first part, has no word twice', async (count) => {
    const query = queryOf('f(x, y', 2, count, python.grammar);
    const expected = await onCpu(query);
    const found = await onGpu(query);
    expect(found.words.map(({ weight }) => weight)).toEqual(expected.words.map(({ weight }) => weight));
    expect([new Set(found.words.map(({ word }) => word)).size, found.exhaustive]).toEqual([count, false]);
  });

  test('a full list of thousands, which outgrows the first buffers, is the same list', async () => {
    const query = queryOf('f(x, y', 2, Infinity, python.grammar);
    const expected = await onCpu(query);
    const found = await onGpu(query);
    expect(expected.words.length).toBeGreaterThan(2_000);
    expect([found.exhaustive, sorted(found)]).toEqual([true, sorted(expected)]);
  });
});

test('snippets that wait together share their submissions, and get their own answers', async () => {
  const queries = ['(()', '', '()))(()', '((((((((', ')('].map((text, index) => queryOf(text, 1 + (index % 2)));
  gpu.traffic = noTraffic();
  const found = await Promise.all(queries.map((query) => onGpu(query)));
  expect(gpu.traffic).toMatchObject({ submissions: 1, readBacks: 1 });
  for (const [index, query] of queries.entries()) expect(sorted(found[index])).toEqual(sorted(await onCpu(query)));
});

test('pipelines and grammar tables are kept from one search to the next', async () => {
  await onGpu(queryOf('(()', 2));
  const device = watch.devices.at(-1);
  const spies = ['createBuffer', 'createComputePipelineAsync'].map((method) => vi.spyOn(device, method));
  gpu.traffic = noTraffic();
  await onGpu(queryOf('())', 2));
  expect(spies.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
  expect([watch.devices.at(-1), gpu.traffic.readBacks]).toEqual([device, 1]);
});

test('a count of pairs past 32 bits is capped, and does not wrap', async () => {
  // Each half has 2¹⁶ words, so a wrapped product would be none at all.
  const { grammar } = readGrammar('START -> H H\nH -> Q Q\nQ -> D D D D\nD -> a | b | c | d', 'plain');
  const query = queryOf('_'.repeat(16), 16, 65_536, grammar);
  query.lattice.insert.fill(0xffff);
  query.lattice.remove.fill(0xffff);
  const { words, exhaustive } = await onGpu(query);
  expect([new Set(words.map(({ word }) => word)).size, exhaustive]).toEqual([65_536, false]);
});

test('a search that runs out of time, or is cancelled, leaves the GPU in order', async () => {
  const slow = queryOf(pythonOf(200, 2), 3, 10, python.grammar);
  const budget = new Budget(1);
  expect(await onGpu(slow, budget)).toMatchObject({ distance: null, words: [], exhaustive: false });
  expect(budget.ranOut).toBe(true);

  const controller = new AbortController();
  watch.onSubmit = () => controller.abort(new Error('Stop'));
  await expect(onGpu(slow, new Budget(Infinity, controller.signal))).rejects.toThrow('Stop');
  expect(sorted(await onGpu(queryOf('(()', 2)))).toEqual(sorted(await onCpu(queryOf('(()', 2))));
});

test('when the device is destroyed in mid-request, the gpu backend answers on a new one', async () => {
  const query = queryOf('(()))(', 3);
  await gpu.prepare();
  const before = watch.devices.length;
  watch.onSubmit = (device) => ((watch.onSubmit = undefined), device.destroy());
  const search = await onGpu(query);
  expect(sorted(search)).toEqual(sorted(await onCpu(query)));
  expect(search).toMatchObject({ answerer: { backend: 'gpu' }, note: expect.stringContaining('device was lost') });
  expect(watch.devices).toHaveLength(before + 1);
});

test('work that is too large for the adapter is an error under the gpu backend', async () => {
  const failure = await languageOf(python)
    .repair(pythonOf(500, 1), { backend: 'gpu' })
    .catch((error) => error);
  expect(failure).toBeInstanceOf(LimitError);
  expect(failure.message).toMatch(/needs a GPU buffer of \d+ MB: the limit is 128 MB/);
});

describe('auto', () => {
  const hardware = watchedGpu({ posesAsHardware: true, shape: SHAPES.software, mostBytes: DEFAULT_LIMIT });
  const query = queryOf('(()))(', 3);

  /** On a clock of its own, by which each engine takes what `times` says. */
  async function autoEngine(times, { gpu: chosen } = hardware, first = query) {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const search = chosen.search.bind(chosen);
    vi.spyOn(chosen, 'search').mockImplementation((...args) => ((now += times.gpu), search(...args)));
    const cpu = { ...cpuEngine, search: (...args) => ((now += times.cpu), cpuEngine.search(...args)) };
    const engine = new AutoEngine(cpu, chosen);
    const ask = (asked = first) => engine.search(asked, new Budget());
    const backends = async (count) => {
      const used = [];
      while (used.length < count) used.push((await ask()).answerer.backend);
      return used.join(' ');
    };
    await engine.wake();
    return { ask, backends };
  }

  test('measures both engines, and keeps to the faster', async () => {
    const times = { cpu: 20_000, gpu: 5_000 };
    const { ask, backends } = await autoEngine(times);
    expect(await backends(6)).toBe('cpu cpu gpu gpu gpu gpu');
    expect((await ask()).answerer).toEqual({ backend: 'gpu', adapter: 'Test card' });
    expect((await ask(queryOf('(', 1))).answerer).toEqual({ backend: 'cpu' });
    times.gpu = 100_000;
    expect(await backends(3)).toBe('gpu cpu cpu');
  });

  test('leaves a slower GPU', async () => {
    expect(await (await autoEngine({ cpu: 20_000, gpu: 30_000 })).backends(6)).toBe('cpu cpu gpu gpu cpu cpu');
  });

  test.runIf(process.env.VK_ICD_FILENAMES?.includes('swiftshader'))('knows SwiftShader for software', async () => {
    expect((await gpu.adapter()).isSoftware).toBe(true);
  });

  test('never uses a software adapter, or any for work that is quick', async () => {
    const software = {
      gpu: Object.assign(Object.create(gpu), { adapter: async () => ({ name: '', isSoftware: true }) }),
    };
    expect(await (await autoEngine({ cpu: 20_000, gpu: 1 }, software)).backends(5)).toBe('cpu cpu cpu cpu cpu');
    expect(await (await autoEngine({ cpu: 2, gpu: 1 })).backends(5)).toBe('cpu cpu cpu cpu cpu');
  });

  test.each([
    ['a lost device', query, (device) => device.destroy(), 'device was lost'],
    ['a validation error', query, (device) => device.createBuffer({ size: 4, usage: 0 }), 'refused a command'],
    ['work too large', queryOf(pythonOf(500, 1), 1, 10, python.grammar), () => undefined, 'the limit is 128 MB'],
  ])('sends %s to the CPU, with a note', async (_, asked, tamper, cause) => {
    const { ask, backends } = await autoEngine({ cpu: 20_000, gpu: 1 }, hardware, asked);
    await backends(2);
    hardware.onSubmit = (device) => ((hardware.onSubmit = undefined), tamper(device));
    const search = await ask();
    expect(search.answerer).toEqual({ backend: 'cpu' });
    expect(search.note).toMatch(new RegExp(`${cause}.* The CPU answered`));
    expect(sorted(search)).toEqual(sorted(await onCpu(asked)));
  });

  test('gives the loser another run now and then', () => {
    const race = new Race();
    const runs = Array.from({ length: 120 }, () => {
      const runner = race.next();
      race.record(runner, runner === 'cpu' ? 1 : 2);
      return runner;
    });
    expect(runs.flatMap((runner, index) => (runner === 'gpu' ? index : []))).toEqual([2, 3, 50, 100]);
  });
});

test('over a port, tables are sent once, and a closed port is dialled again', async () => {
  const sent = [];
  let hangUp;
  const remote = new RemoteGpu((receive, onClose) => {
    let isOpen = true;
    hangUp = () => ((isOpen = false), onClose());
    const far = serveGpu(gpu, (reply) => isOpen && receive(structuredClone(reply)));
    return (request) => (sent.push(request.method), far(structuredClone(request)));
  });
  const ask = (query) => gpuEngine(remote).search(query, new Budget());
  const grammars = [...'abcdefghi'].map((letter) => readGrammar(`START -> ${letter} | ( START )`, 'plain').grammar);
  for (const grammar of [dyck, dyck, ...grammars, dyck]) {
    const query = queryOf('(()', 2, Infinity, grammar);
    expect(sorted(await ask(query))).toEqual(sorted(await onCpu(query)));
  }
  // The empty n-gram, each grammar, and Dyck again after it was pushed out.
  expect(sent.filter((method) => method === 'keep')).toHaveLength(1 + 10 + 1);

  watch.onSubmit = () => ((watch.onSubmit = undefined), hangUp());
  const search = await ask(queryOf('(()', 2));
  expect([search.note, sorted(search)]).toEqual([
    expect.stringContaining('closed'),
    sorted(await onCpu(queryOf('(()', 2))),
  ]);
  await expect(ask(queryOf(pythonOf(500, 1), 1, 10, python.grammar))).rejects.toBeInstanceOf(LimitError);
});

describe('the command', () => {
  const repair = ['repair', '-g', 'dyck', '--all', '--radius', '2', '--json', '--backend'];

  test('names the engine and the adapter', async () => {
    const [cpu, fromGpu] = ['auto', 'gpu'].map((backend) => nearmiss([...repair, backend], '(()))('));
    expect([fromGpu.status, fromGpu.stderr]).toEqual([1, '']);
    const [expected, found] = [cpu, fromGpu].map(({ stdout }) => JSON.parse(stdout));
    expect(expected.backend).toBe('cpu');
    expect(found).toMatchObject({ backend: 'gpu', adapter: (await gpu.adapter()).name, exhaustive: true });
    expect(found.repairs.map(({ text }) => text).sort()).toEqual(expected.repairs.map(({ text }) => text).sort());
  });

  test.runIf(process.platform === 'linux').each(['(', '()'])('with no adapter, gpu is an error on %j', (input) => {
    const env = { ...process.env, VK_ICD_FILENAMES: 'none.json' };
    const { status, stderr } = spawnSync(process.execPath, [CLI, ...repair, 'gpu'], { input, env, encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^nearmiss: The gpu backend .* no adapter.*\n$/)]);
  });
});
