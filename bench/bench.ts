// Times each stage of a Python repair, by length and errors. A radius is one more than those. Each case has a process of its own, so that
// its peak memory is its own: npm run bench [-- --lengths 10,80 --radii 3 --only engine|gpu|editing|keys|files|json|slips|languages|conversions|course|window|site]
// The keys need --corpus FOLDER, and the GPU can take --pairs FILE.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { Budget } from '../core/base/budget.ts';
import { LimitError } from '../core/base/errors.ts';
import { compile } from '../core/language/compile.ts';
import { repair } from '../core/language/repair.ts';
import { lex } from '../core/lexer/lexer.ts';
import { BUILTINS } from '../grammars/index.ts';
import { RESOURCES } from '../node/resources.ts';
import { brokenPython } from './snippets.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

interface Case {
  length: number;
  radius: number;
  backend: 'cpu' | 'reference';
}

type Outcome = { timings: Record<string, number>; megabytes: number } | { refused: string };

const STAGES = ['lex', 'parse', 'weights', 'chart', 'decode', 'rank', 'variants', 'source', 'splice'];
const REFERENCE_TIMEOUT_MS = 10_000;
/** A case is repeated for this long. The first half of the runs warm the compiler up. */
const MEASURING_MS = 2_500;

const python = compile(BUILTINS[0].source, BUILTINS[0], RESOURCES);
const { values: flags } = parseArgs({
  options: {
    lengths: { type: 'string' },
    radii: { type: 'string' },
    pairs: { type: 'string' },
    corpus: { type: 'string' },
    only: { type: 'string' },
    case: { type: 'string' },
  },
});

if (flags.case) console.log(JSON.stringify(await measure(JSON.parse(flags.case) as Case)));
else {
  const isWanted = (part: string) => (flags.only ?? part) === part;
  const sizes = (lengths: string, radii: string) =>
    [flags.lengths ?? lengths, flags.radii ?? radii].map((list) => list.split(',').map(Number));
  if (isWanted('engine')) printTable(sizes('10,20,40,80,200,400,800', '2,3'));
  if (isWanted('gpu')) {
    const [lengths, radii] = sizes('10,20,40,80,200,400', '1,3');
    const cases = lengths.flatMap((length) =>
      radii.map((radius) => ({ length, radius, text: caseText(length, radius) })),
    );
    await (await import('./gpu.ts')).benchmarkGpu(cases, flags.pairs);
  }
  if (isWanted('editing')) await (await import('./editing.ts')).benchmarkEditing(snippetOf(80, 1));
  if (flags.corpus && isWanted('keys')) await (await import('./keystrokes.ts')).benchmarkKeystrokes(flags.corpus);
  if (isWanted('files')) await (await import('./files.ts')).benchmarkFiles();
  if (isWanted('json')) await (await import('./json-slips.ts')).benchmarkJson();
  if (isWanted('slips')) await (await import('./slips.ts')).benchmarkSlips();
  if (isWanted('site')) await (await import('./site.ts')).benchmarkSite();
  if (isWanted('languages')) await (await import('./languages.ts')).benchmarkLanguages();
  if (isWanted('conversions')) await (await import('./conversions.ts')).benchmarkConversions();
  if (isWanted('course')) await (await import('./course.ts')).benchmarkCourse();
  if (isWanted('window')) await (await import('./window.ts')).benchmarkWindow(snippetOf(80, 1));
}

function snippetOf(length: number, errors: number): string {
  return brokenPython(length, errors, (draft) => lex(python.grammar, draft).tokens.length);
}

function caseText(length: number, radius: number): string {
  return snippetOf(length, Math.max(1, radius - 1));
}

async function measure({ length, radius, backend }: Case): Promise<Outcome> {
  const text = caseText(length, radius);
  const runs: Record<string, number>[] = [];
  try {
    for (const start = performance.now(); performance.now() - start < MEASURING_MS;) {
      const budget = new Budget(backend === 'reference' ? REFERENCE_TIMEOUT_MS : Infinity);
      // To name a radius turns all proposers off but the intersection, which is all that the reference engine is timed for.
      const options = { radius: backend === 'reference' ? radius : undefined, backend, ranker: 'counts' } as const;
      const { repairs } = await repair(python, text, options, budget);
      if (budget.ranOut) return { refused: `> ${REFERENCE_TIMEOUT_MS / 1_000} s` };
      if (repairs.length === 0) throw new Error(`The benchmark's snippet has no repair:\n${text}`);
      runs.push({ ...budget.timings, total: budget.spent });
    }
  } catch (error) {
    if (error instanceof LimitError) return { refused: 'past limit' };
    throw error;
  }
  const warm = runs.slice(runs.length >> 1);
  return {
    timings: Object.fromEntries(Object.keys(runs[0]).map((stage) => [stage, median(warm.map((run) => run[stage]))])),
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
  return [...times.map(milliseconds), outcome.megabytes.toFixed(0)];
}

function printTable([lengths, radii]: readonly number[][]): void {
  const referenceStages = ['chart', 'expression', 'decode'];
  const header = [
    'tokens',
    'errors',
    ...STAGES,
    'CPU ms',
    'CPU MB',
    'ref. chart',
    'ref. GRE',
    'ref. decode',
    'ref. total',
    'ref. MB',
  ];
  console.log(
    `Python, top 10. Median milliseconds, and the whole process's peak memory. ${cpus()[0].model}, Node ${process.version}\n`,
  );
  const print = tablePrinter(header);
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
        `${Math.max(1, radius - 1)}`,
        ...cellsOf(inOwnProcess({ ...benchmark, backend: 'cpu' }), STAGES),
        ...cellsOf(reference, referenceStages),
      ]);
    }
  }
}
