// Times each stage of a Python repair, by length and radius. Each case has a process of its own, so that
// its peak memory is its own: npm run bench [-- --lengths 10,80 --radii 3 --only engine|window]
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { Budget } from '../core/base/budget.ts';
import { LimitError } from '../core/base/errors.ts';
import { compile } from '../core/language/compile.ts';
import { repair } from '../core/language/repair.ts';
import { lex } from '../core/lexing/lexer.ts';
import { BUILTINS, MODELS } from '../grammars/index.ts';
import { brokenPython } from './snippets.ts';

interface Case {
  length: number;
  radius: number;
  backend: 'cpu' | 'reference';
}

type Outcome = { timings: Record<string, number>; megabytes: number } | { refused: string };

const STAGES = ['lex', 'parse', 'weights', 'chart', 'decode', 'rank', 'splice'];
const REFERENCE_TIMEOUT_MS = 10_000;
/** A case is repeated for this long. The first half of the runs warm the compiler up. */
const MEASURING_MS = 2_500;

const python = compile(BUILTINS[0].source, BUILTINS[0], MODELS);
const { values: flags } = parseArgs({
  options: {
    lengths: { type: 'string', default: '10,20,40,80,200,400,800' },
    radii: { type: 'string', default: '1,2,3,4' },
    only: { type: 'string' },
    case: { type: 'string' },
  },
});

if (flags.case) console.log(JSON.stringify(await measure(JSON.parse(flags.case) as Case)));
else {
  if (flags.only !== 'window') printTable(flags.lengths.split(',').map(Number), flags.radii.split(',').map(Number));
  if (flags.only !== 'engine') await (await import('./window.ts')).benchmarkWindow(snippetOf(80, 1));
}

function snippetOf(length: number, slips: number): string {
  return brokenPython(length, slips, (draft) => lex(python.grammar, draft).tokens.length);
}

async function measure({ length, radius, backend }: Case): Promise<Outcome> {
  const text = snippetOf(length, Math.max(1, radius - 1));
  python.ranker();
  const runs: Record<string, number>[] = [];
  try {
    for (const start = performance.now(); performance.now() - start < MEASURING_MS;) {
      const budget = new Budget(backend === 'reference' ? REFERENCE_TIMEOUT_MS : Infinity);
      const { repairs } = await repair(python, text, { radius, backend }, budget);
      if (budget.ranOut) return { refused: `> ${REFERENCE_TIMEOUT_MS / 1_000} s` };
      if (repairs.length === 0) throw new Error(`The benchmark's snippet has no repair:\n${text}`);
      runs.push({ ...budget.timings, total: budget.spent });
    }
  } catch (error) {
    if (error instanceof LimitError) return { refused: 'past limit' };
    throw error;
  }
  const warm = runs.slice(runs.length >> 1);
  const median = (stage: string) => warm.map((run) => run[stage]).sort((a, b) => a - b)[warm.length >> 1];
  return {
    timings: Object.fromEntries(Object.keys(runs[0]).map((stage) => [stage, median(stage)])),
    megabytes: process.resourceUsage().maxRSS / 1024,
  };
}

function inOwnProcess(benchmark: Case): Outcome {
  const child = spawnSync(process.execPath, [process.argv[1], '--case', JSON.stringify(benchmark)], {
    encoding: 'utf8',
  });
  if (child.status !== 0) throw new Error(child.stderr);
  return JSON.parse(child.stdout) as Outcome;
}

function cellsOf(outcome: Outcome, stages: readonly string[]): string[] {
  if ('refused' in outcome) return [...stages.map(() => ''), outcome.refused, ''];
  const times = [...stages, 'total'].map((stage) => outcome.timings[stage]);
  return [...times.map((time) => time.toFixed(time < 1 ? 2 : time < 100 ? 1 : 0)), outcome.megabytes.toFixed(0)];
}

function printTable(lengths: readonly number[], radii: readonly number[]): void {
  const referenceStages = ['chart', 'expression', 'decode'];
  const header = [
    'tokens',
    'radius',
    ...STAGES,
    'CPU ms',
    'CPU MB',
    'ref. chart',
    'ref. GRE',
    'ref. decode',
    'ref. total',
    'ref. MB',
  ];
  const print = (cells: readonly string[]) =>
    console.log(`| ${cells.map((cell, at) => cell.padStart(Math.max(header[at].length, 5))).join(' | ')} |`);
  console.log(
    `Python, top 10. Median milliseconds, and the whole process's peak memory. ${cpus()[0].model}, Node ${process.version}\n`,
  );
  print(header);
  print(header.map((title) => '-'.repeat(Math.max(title.length, 5) - 1) + ':'));
  const hopeless: Case[] = [];
  for (const length of lengths) {
    for (const radius of radii) {
      const benchmark: Case = { length, radius, backend: 'reference' };
      // The reference engine is not tried on a case that is larger than one it has failed.
      const isHopeless = hopeless.some((failed) => failed.length <= length && failed.radius <= radius);
      const reference = isHopeless ? { refused: 'not run' } : inOwnProcess(benchmark);
      if ('refused' in reference) hopeless.push(benchmark);
      print([
        `${length}`,
        `${radius}`,
        ...cellsOf(inOwnProcess({ ...benchmark, backend: 'cpu' }), STAGES),
        ...cellsOf(reference, referenceStages),
      ]);
    }
  }
}
