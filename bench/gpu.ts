// The GPU engine beside the CPU's, on whatever adapter WebGPU gives.
import { readFileSync } from 'node:fs';
import { Budget } from '../core/base/budget.ts';
import { LimitError } from '../core/base/errors.ts';
import { noTraffic, type Traffic } from '../core/engine/gpu/commands.ts';
import { compile } from '../core/language/compile.ts';
import type { RepairOptions } from '../core/language/options.ts';
import { repair } from '../core/language/repair.ts';
import { BUILTINS } from '../grammars/index.ts';
import { DawnGpu } from '../node/dawn.ts';
import { MODELS } from '../node/models.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

const STAGES = ['arcs', 'chart', 'forest', 'decode'] as const;
const MEASURING_MS = 1_000;
const TOGETHER = 16;

const gpu = new DawnGpu();
const python = compile(BUILTINS[0].source, BUILTINS[0], { models: MODELS, gpu });

interface Run {
  /** The whole repair, and the engine's part of it. */
  total: number;
  search: number;
  traffic: Traffic;
}

export interface GpuCase {
  length: number;
  radius: number;
  text: string;
}

export async function benchmarkGpu(cases: readonly GpuCase[], pairsFile: string | undefined): Promise<void> {
  const adapter = await gpu.adapter();
  if (!adapter) return console.log('\nNo GPU table: WebGPU found no adapter. See docs/gpu.md for a software one.');
  const start = performance.now();
  await gpu.prepare();
  console.log(`\nGPU: ${adapter.name}, a ${adapter.isSoftware ? 'software' : 'hardware'} adapter.`);
  console.log(`The kernels compiled in ${milliseconds(performance.now() - start)} ms.\n`);
  const traffic = ['dispatches', 'submissions', 'read-backs', 'KB sent', 'KB read', 'buffer MB'];
  const print = tablePrinter(['tokens', 'radius', ...STAGES, 'GPU ms', 'CPU ms', ...traffic]);
  for (const { length, radius, text } of cases) print([`${length}`, `${radius}`, ...(await cellsOf(text, radius))]);
  await compareBatch(cases[0]);
  if (pairsFile) await comparePairs(pairsFile);
}

async function runOnce(text: string, options: RepairOptions, isByStage = false): Promise<Run> {
  const traffic = (gpu.traffic = { ...noTraffic(), stages: isByStage ? {} : undefined });
  const budget = new Budget();
  await repair(python, text, { ranker: 'counts', ...options }, budget);
  const { chart = 0, decode = 0, gpu: waited = 0 } = budget.timings;
  return { total: budget.spent, search: chart + decode + waited, traffic };
}

/** At least twice, and without the first half of the runs, which warm up. */
async function repeated<Result>(run: () => Promise<Result>): Promise<Result[]> {
  const runs = [await run()];
  for (const start = performance.now(); performance.now() - start < MEASURING_MS;) runs.push(await run());
  return runs.slice(runs.length >> 1);
}

async function cellsOf(text: string, radius: number): Promise<string[]> {
  try {
    const staged = await repeated(() => runOnce(text, { radius, backend: 'gpu' }, true));
    const whole = await repeated(() => runOnce(text, { radius, backend: 'gpu' }));
    const onCpu = await repeated(() => runOnce(text, { radius, backend: 'cpu' }));
    const { dispatches, submissions, readBacks, bytesSent, bytesRead, largestBuffer } = whole[0].traffic;
    return [
      ...STAGES.map((stage) => milliseconds(median(staged.map(({ traffic }) => traffic.stages?.[stage] ?? 0)))),
      ...[whole, onCpu].map((runs) => milliseconds(median(runs.map(({ total }) => total)))),
      ...[dispatches, submissions, readBacks].map(String),
      ...[bytesSent / 2 ** 10, bytesRead / 2 ** 10, largestBuffer / 2 ** 20].map((size) => size.toFixed(1)),
    ];
  } catch (error) {
    if (error instanceof LimitError) return ['too large'];
    throw error;
  }
}

async function compareBatch({ text, length, radius }: GpuCase): Promise<void> {
  const ask = () => repair(python, text, { radius, backend: 'gpu', ranker: 'counts' }, new Budget());
  const timed = async (work: () => Promise<unknown>) => {
    const runs = await repeated(async () => {
      gpu.traffic = noTraffic();
      const start = performance.now();
      await work();
      return performance.now() - start;
    });
    return `${milliseconds(median(runs))} ms and ${gpu.traffic.dispatches} dispatches`;
  };
  const apart = await timed(async () => {
    for (let index = 0; index < TOGETHER; index++) await ask();
  });
  const together = await timed(() => Promise.all(Array.from({ length: TOGETHER }, ask)));
  console.log(
    `\n${TOGETHER} snippets of ${length} tokens at radius ${radius}: ${apart} one by one, ${together} together.`,
  );
}

/** Each engine goes through the whole file by itself, so that neither disturbs the other. */
async function comparePairs(file: string): Promise<void> {
  const lines = readFileSync(file, 'utf8').trim().split('\n');
  const texts = lines.map((line) => (JSON.parse(line) as { broken: string }).broken);
  const runs = { cpu: [] as Run[], gpu: [] as Run[] };
  for (const backend of ['cpu', 'gpu'] as const)
    for (const text of texts) runs[backend].push(await runOnce(text, { radius: 3, backend }));
  console.log(`\n${texts.length} snippets, top 10 at radius 3. Medians:`);
  for (const part of ['total', 'search'] as const) {
    const [onCpu, onGpu] = [runs.cpu, runs.gpu].map((each) => each.map((run) => run[part]));
    const ratio = median(onGpu.flatMap((time, index) => (onCpu[index] > 0 ? time / onCpu[index] : [])));
    console.log(
      `${part}: CPU ${milliseconds(median(onCpu))} ms, GPU ${milliseconds(median(onGpu))} ms, ratio ${ratio.toFixed(1)}`,
    );
  }
  const once = runs.gpu.filter(({ traffic }) => traffic.readBacks === 1).length;
  console.log(`${once} of them took one read-back.`);
}
