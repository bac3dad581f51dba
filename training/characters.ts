// Learns the shipped models of characters: npm run train:characters -- PAIRS.jsonl PACKAGES
// PACKAGES is a folder with the packages of requirements-characters.txt.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CharacterTable } from '../core/repair/source/table.ts';
import { Random } from '../core/base/random.ts';
import { pairsIn, readSplit } from './sources.ts';
import { pythonWith } from './with-model.ts';

const SLOTS = 2 ** 17;
/** Of one file. More would let a long table of data outvote the code. */
const MOST_CHARACTERS = 12_000;
/** A longer line was written by a program. */
const LONGEST_LINE = 200;
/** Under the MIT, BSD or Apache licence. ESLint's own rules are left out, as they are measured on. */
const NPM_PACKAGES = ['svelte/src', 'acorn/dist', 'ajv/lib', 'postcss/lib', 'cytoscape/src', 'commander/lib', 'ws/lib'];

const [pairs, packages] = process.argv.slice(2);
if (!packages) throw new Error('Usage: npm run train:characters -- PAIRS.jsonl PACKAGES');
const random = new Random(1);

/** Beginnings of files, drawn until they fill so many characters. */
function sampleOf(folders: readonly string[], extension: RegExp, characters: number): string[] {
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => extension.test(name))
      .sort()
      .map((name) => path.join(folder, name)),
  );
  const texts: string[] = [];
  for (let left = characters; left > 0 && files.length > 0;) {
    const [file] = files.splice(random.below(files.length), 1);
    const text = statSync(file).isFile() ? readFileSync(file, 'utf8').slice(0, MOST_CHARACTERS) : '';
    if (text.split('\n').some(({ length }) => length > LONGEST_LINE)) continue;
    texts.push(text);
    left -= text.length;
  }
  return texts;
}

function write(name: string, texts: readonly string[]): void {
  writeFileSync(`assets/models/${name}.characters`, CharacterTable.learn(texts, SLOTS).bytes);
  console.log(`${name}: ${texts.length} texts, ${texts.join('').length} characters`);
}

const npm = NPM_PACKAGES.map((name) => path.join('node_modules', name));
write('general', [
  ...sampleOf([packages], /\.py$/, 1_500_000),
  ...sampleOf([packages], /\.[ch]$/, 1_000_000),
  ...sampleOf([packages], /\.(?:html|css|xml|f90|txt)$/, 500_000),
  ...sampleOf(npm, /\.[jt]s$/, 2_000_000),
  // The manifests are measured on.
  ...sampleOf(
    [packages, 'node_modules/ajv', 'node_modules/@vscode', 'node_modules/app-builder-lib'],
    /(?<!package)\.json$/,
    500_000,
  ),
]);
const fixes = pairsIn(readSplit(pythonWith().grammar, [pairs]).learning).map(({ fix }) => fix.text);
write('python', [...fixes, ...sampleOf([packages], /\.py$/, 4_000_000)]);
