// The valid code that the shipped models learn from. docs/training.md says how to gather it in one folder.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { Random } from '../core/base/random.ts';

/** Under the MIT, BSD or Apache licence. ESLint's own rules are left out, as they are measured on. */
const NPM_PACKAGES = ['svelte/src', 'acorn/dist', 'ajv/lib', 'postcss/lib', 'cytoscape/src', 'commander/lib', 'ws/lib'];

/** By language: the folders under the corpora, and the names of the files in them. */
const CORPORA = {
  python: [['packages'], /\.py$/],
  c: [['c/exercises', 'libuv/src', 'libuv/test', 'jq/src'], /^(?!.*test-framework).*\.[ch]$/],
  javascript: [NPM_PACKAGES.map((name) => path.resolve('node_modules', name)), /\.js$/],
  json: [['schemastore/src/test'], /\.json$/],
  sql: [['LeetCode-Solutions/MySQL', 'sqlfluff/test/fixtures/dialects'], /\.sql$/],
  markup: [['packages'], /\.(?:html|css|xml|f90)$/],
} satisfies Record<string, [string[], RegExp]>;

export type CorpusName = keyof typeof CORPORA;

/** A longer line was written by a program. */
const LONGEST_LINE = 200;
const HELD_OUT_ONE_IN = 4;

/** In a fixed random order. The files that are held out teach no table, so weights can be fitted on them. */
export function textsOf(corpora: string, name: CorpusName, part: 'learning' | 'heldOut' | 'all'): string[] {
  const [folders, pattern] = CORPORA[name];
  const isHeldOut = (file: string) => createHash('sha256').update(file).digest()[0] % HELD_OUT_ONE_IN === 0;
  const files = folders.flatMap((folder) =>
    readdirSync(path.resolve(corpora, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => pattern.test(file) && (part === 'all' || isHeldOut(file) === (part === 'heldOut')))
      .sort()
      .map((file) => path.resolve(corpora, folder, file)),
  );
  const random = new Random(1);
  // MySQL's comments begin with a #, which no other dialect takes.
  const read = (file: string) => readFileSync(file, 'utf8').replace(name === 'sql' ? /^#.*\n+/gm : /(?!)/, '');
  return files
    .filter((file) => statSync(file).isFile())
    .map((file) => ({ text: read(file), key: random.fraction() }))
    .filter(({ text }) => text.trim() !== '' && text.split('\n').every(({ length }) => length <= LONGEST_LINE))
    .sort((a, b) => a.key - b.key)
    .map(({ text }) => text);
}
