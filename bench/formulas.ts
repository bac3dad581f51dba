// Scores a formula language's rankers on pairs of a broken formula and its fix, and times them beside Python:
// npm run eval:formulas -- LANGUAGE PAIRS.jsonl [--python PAIRS.jsonl]
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { compile } from '../core/language/compile.ts';
import type { Language } from '../core/language/language.ts';
import type { RankerName } from '../core/repair/channel/rankers.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';
import { builtinLanguage } from '../node/library.ts';
import { comparePaths } from './paths.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

interface Pair {
  broken: string;
  fixed: string;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { python: { type: 'string' } },
});
if (positionals.length !== 2) {
  console.error('Usage: npm run eval:formulas -- LANGUAGE PAIRS.jsonl. Each line has "broken" and "fixed".');
  process.exit(2);
}
const [name, file] = positionals;

function pairsIn(pairs: string): Pair[] {
  return readFileSync(pairs, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Pair);
}

/** Outside text, case does not count, and neither do spaces. */
function formOf(formula: string): string {
  return formula.replace(
    /("(?:[^"]|"")*")|[^"]+/g,
    (part, text?: string) => text ?? part.toUpperCase().replace(/\s+/g, ''),
  );
}

/** The first pass warms the compiler up. */
async function run(language: Language, ranker: RankerName, pairs: readonly Pair[]) {
  const results: { rank: number; time: number }[] = [];
  for (const { broken, fixed } of [...pairs.slice(0, 100), ...pairs]) {
    const start = performance.now();
    const { repairs } = await language.repair(broken, { ranker, backend: 'cpu' });
    const time = performance.now() - start;
    results.push({ time, rank: repairs.findIndex(({ text }) => formOf(text) === formOf(fixed)) + 1 || Infinity });
  }
  return results.slice(-pairs.length);
}

const rankers: [string, Language, RankerName][] = [
  ['distance', builtinLanguage(name), 'distance'],
  ['costs', builtinLanguage(name), 'auto'],
];

const print = tablePrinter(['ranked by'.padEnd(16), 'P@1', 'P@3', 'P@5', 'ms']);
for (const [title, language, ranker] of rankers) {
  const results = await run(language, ranker, pairsIn(file));
  const within = (top: number) => (results.filter(({ rank }) => rank <= top).length / results.length).toFixed(3);
  print([title, ...[1, 3, 5].map(within), milliseconds(median(results.map(({ time }) => time)))]);
}
const [builtin] = BUILTINS.filter((each) => each.name === name);
const language = compile(builtin.source, builtin, { models: MODELS });
console.log();
await comparePaths(
  language,
  pairsIn(file).map(({ broken, fixed }) => ({ broken, isRight: (text) => formOf(text) === formOf(fixed) })),
);
if (flags.python !== undefined) {
  const results = await run(builtinLanguage('python'), 'auto', pairsIn(flags.python));
  console.log(`\nA Python snippet takes ${milliseconds(median(results.map(({ time }) => time)))} ms.`);
}
