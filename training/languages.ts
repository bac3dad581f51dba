// Learns the models of C, JavaScript and SQL as `nearmiss train` would: npm run train:languages -- C-PAIRS.jsonl CORPORA [NAME]
import { readFileSync, writeFileSync } from 'node:fs';
import { Budget } from '../core/base/budget.ts';
import { compile } from '../core/language/compile.ts';
import { heldOutInWords } from '../core/language/learning/held-out.ts';
import { learn } from '../core/language/learning/learn.ts';
import type { Pair } from '../core/language/learning/trial.ts';
import { BUILTINS } from '../grammars/index.ts';
import { MODELS } from '../node/models.ts';
import { textsOf } from './corpora.ts';

const SLIPS = 600;

const [pairsFile, corpora, only] = process.argv.slice(2);
if (!corpora) throw new Error('Usage: npm run train:languages -- C-PAIRS.jsonl CORPORA [NAME]');

const students = readFileSync(pairsFile, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line) as Pair);
/** Weights that were fitted on fixes which the source has learned would trust it too far. */
const half = (which: number) => students.filter((_, at) => at % 2 === which);

for (const name of ['c', 'javascript', 'sql'] as const) {
  if (only !== undefined && name !== only) continue;
  const [{ source }] = BUILTINS.filter((each) => each.name === name);
  const language = compile(source.replace(`@model ${name}`, ''), {}, { models: MODELS });
  const fixes = name === 'c' ? half(0).map(({ fixed }) => fixed) : [];
  const samples = [...fixes, ...textsOf(corpora, name, 'all')].map((text, at) => ({ name: `${at}`, read: () => text }));
  const options = { slips: SLIPS, pairs: name === 'c' ? half(1) : [] };
  const { model, files, tokens, heldOut } = await learn(language, samples, options, new Budget(), () => {});
  writeFileSync(`assets/models/${name}.counts.json`, model);
  console.log(
    `${name}: ${files} of ${samples.length} files, ${tokens} tokens. ${heldOut ? heldOutInWords(heldOut) : ''}`,
  );
}
