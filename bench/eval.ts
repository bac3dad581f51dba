// How often the person's fix comes first, by length and edits, what each part of the ranking adds, and how `fix` compares:
// npm run eval -- PAIRS.jsonl [--only reranker] [--held-out --counts FILE] [--misses FILE]
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Budget } from '../core/base/budget.ts';
import type { Compiled } from '../core/language/compile.ts';
import { repair } from '../core/language/repair.ts';
import { lex } from '../core/lexer/lexer.ts';
import type { CountsModel } from '../core/repair/channel/counts-model.ts';
import { humanCase, insideModule, isHost } from '../training/calibration/cases.ts';
import { isHeldOut } from '../training/sources.ts';
import { pythonWith } from '../training/with-model.ts';
import { ablationOf, rankedBy } from './ablation.ts';
import { CPython } from './cpython.ts';
import { causeOfMiss, rankOf, type TextPair } from './misses.ts';
import { comparePaths } from './paths.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

const LENGTHS = [0, 10, 20, 30, 40, 50, 60, 70];

interface Outcome {
  pair: TextPair;
  rank: number;
  time: number;
  offered: string[];
}

const { values: flags, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    /** Takes from a training file the pairs that the networks did not learn from. */
    'held-out': { type: 'boolean' },
    /** Counts that have not seen those pairs either. Training leaves them in its work folder. */
    counts: { type: 'string' },
    misses: { type: 'string' },
  },
});
if (files.length === 0) {
  console.error('Usage: npm run eval -- PAIRS.jsonl. Each line has "broken", "fixed", "length" and "edits".');
  process.exit(2);
}

const python = pythonWith(
  flags.counts === undefined ? undefined : (JSON.parse(readFileSync(flags.counts, 'utf8')) as CountsModel),
);
const pairs = files
  .flatMap((file) => readFileSync(file, 'utf8').trim().split('\n'))
  .map((line) => JSON.parse(line) as TextPair)
  .filter(({ fixed }) => !flags['held-out'] || isHeldOut({ valid: lex(python.grammar, fixed).word, hasText: true }));
const editCounts = [...new Set(pairs.map(({ edits }) => edits))].sort();

async function outcomesOf(language: Compiled): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const pair of pairs) {
    const budget = new Budget();
    const { repairs } = await repair(language, pair.broken, {}, budget);
    outcomes.push({
      pair,
      rank: rankOf(language.grammar, pair, repairs),
      time: budget.spent,
      offered: repairs.map(({ summary }) => summary),
    });
  }
  return outcomes;
}

function precision(outcomes: readonly Outcome[], top: number, digits = 2): string {
  return outcomes.length === 0
    ? ''
    : (outcomes.filter(({ rank }) => rank < top).length / outcomes.length).toFixed(digits);
}

const withEdits = (outcomes: readonly Outcome[], edits: number) => outcomes.filter(({ pair }) => pair.edits === edits);

console.log(`${pairs.length} pairs. A repair is right if it has the fix's tokens, with names and literals erased.\n`);
const print = tablePrinter([
  'ranked by      ',
  'P@1',
  'P@3',
  'P@10',
  ...editCounts.map((edits) => `P@1, ${edits}`),
  'ms',
]);
let last: Outcome[] = [];
for (const [name, ranker] of await ablationOf(python)) {
  if ((flags.only ?? name) !== name) continue;
  last = await outcomesOf(rankedBy(python, ranker));
  const byEdits = editCounts.map((edits) => precision(withEdits(last, edits), 1));
  print([
    name,
    ...[1, 3, 10].map((top) => precision(last, top, 3)),
    ...byEdits,
    milliseconds(median(last.map(({ time }) => time))),
  ]);
}

console.log('\nThe last of them, by edits and by length in tokens:\n');
const printRow = tablePrinter(['', 'edits', 'pairs', ...LENGTHS.map((from) => `${from}–${from + 9}`), 'all']);
for (const top of [1, 10]) {
  for (const edits of editCounts) {
    const group = withEdits(last, edits);
    const bins = LENGTHS.map((from) => group.filter(({ pair }) => from <= pair.length && pair.length < from + 10));
    printRow([`P@${top}`, `${edits}`, `${group.length}`, ...[...bins, group].map((bin) => precision(bin, top))]);
  }
}

const misses = [];
for (const { pair, rank, offered } of last)
  if (rank > 0) misses.push({ ...pair, ...(await causeOfMiss(python, pair, rank)), rank, offered });
console.log('\nWhy the fix did not come first:\n');
const printCause = tablePrinter(['cause                        ', 'pairs']);
for (const cause of new Set(misses.map((miss) => miss.cause).sort()))
  printCause([cause, `${misses.filter((miss) => miss.cause === cause).length}`]);
if (flags.misses) writeFileSync(flags.misses, misses.map((miss) => `${JSON.stringify(miss)}\n`).join(''));

console.log('\nThrough each command. The modules are those of the standard library:\n');
const hosts = Object.values(new CPython().standardLibrary()).filter((text) => isHost(python.grammar, text));
const alone = pairs.map(({ broken, fixed }) => humanCase(python.grammar, broken, fixed));
await comparePaths(
  python,
  alone,
  pairs.flatMap(
    ({ broken, fixed }, index) => insideModule(python.grammar, [broken, fixed], hosts[index % hosts.length]) ?? [],
  ),
);
