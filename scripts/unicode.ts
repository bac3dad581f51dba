// Writes the Unicode properties that JavaScript lacks, from the Unicode Character Database:
// node scripts/run.js scripts/unicode.ts UCD_FOLDER
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getOrAdd } from '../core/base/collections.ts';

const FILES = { block: 'Blocks.txt', graphemeclusterbreak: 'auxiliary/GraphemeBreakProperty.txt' };

const table: Record<string, string> = {};
for (const [property, file] of Object.entries(FILES)) {
  const byValue = new Map<string, string[]>();
  const text = readFileSync(join(process.argv[process.argv.length - 1], file), 'utf8');
  for (const [, range, value] of text.matchAll(/^([\dA-F.]+)\s*;\s*([^#\r\n]+)/gm))
    getOrAdd(byValue, value.toLowerCase().replace(/[\s_-]/g, ''), () => []).push(range.replace('..', '-'));
  for (const [value, ranges] of byValue) table[`${property}=${value}`] = ranges.join(' ');
}
writeFileSync('core/regular/unicode.json', `${JSON.stringify(table, null, 2)}\n`);
