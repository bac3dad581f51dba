// Trains the counts model of a built-in language: npm run train -- LANGUAGE PAIRS.jsonl...
import { writeFileSync } from 'node:fs';
import { compile } from '../../core/language/compile.ts';
import { BUILTINS } from '../../grammars/index.ts';
import { MODELS } from '../../node/models.ts';
import { trainCounts } from './counts.ts';
import { readPairs } from '../pairs.ts';

const [name, ...files] = process.argv.slice(2);
const builtin = BUILTINS.find((candidate) => candidate.name === name);
if (!builtin || files.length === 0) throw new Error('Usage: npm run train -- LANGUAGE PAIRS.jsonl...');
const { grammar } = compile(builtin.source, builtin, { models: MODELS });
const model = await trainCounts(
  grammar,
  files.flatMap((file) => readPairs(grammar, file)),
);
writeFileSync(`assets/models/${name}.counts.json`, `${JSON.stringify(model)}\n`);
