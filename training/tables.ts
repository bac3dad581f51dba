// Learns the shipped tables of the source: npm run train:tables -- PAIRS.jsonl CORPORA
import { writeFileSync } from 'node:fs';
import { Readings } from '../core/language/learning/tables.ts';
import { lex } from '../core/lexer/lexer.ts';
import { shapesIn } from '../core/repair/source/source.ts';
import { shapesOf, type Reading } from '../core/repair/source/symbols.ts';
import { textsOf, type CorpusName } from './corpora.ts';
import { pairsIn, readSplit } from './sources.ts';
import { builtinWith } from './with-model.ts';

/** How many characters of each language the general tables learn from. */
const GENERAL: Record<CorpusName, number> = {
  python: 1_200_000,
  c: 1_200_000,
  javascript: 1_200_000,
  json: 400_000,
  sql: 300_000,
  markup: 400_000,
};
const OWN = 4_000_000;
/** Near enough to the strings and comments of all those languages. */
const ENCLOSED = /"""[^]*?"""|\/\*[^]*?\*\/|(?:\/\/|# ).*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

const [pairs, corpora] = process.argv.slice(2);
if (!corpora) throw new Error('Usage: npm run train:tables -- PAIRS.jsonl CORPORA');

function add(readings: Readings, texts: readonly string[], characters: number, read: (text: string) => Reading): void {
  const end = readings.characters + characters;
  for (const text of texts) if (readings.characters < end) readings.add(text, read(text));
}

function write(name: string, readings: Readings): void {
  for (const [reading, table] of Object.entries(readings.tables()))
    writeFileSync(`assets/models/${name}.${reading}`, table.bytes);
  console.log(`${name}: ${readings.characters} characters`);
}

function roughShapesOf(text: string): Reading {
  const enclosed = Array.from(text.matchAll(ENCLOSED), ({ 0: own, index }) => ({
    from: index,
    to: index + own.length,
  }));
  return shapesOf(text, enclosed);
}

/** Files have one member a line, and programs print JSON on one line too, with spaces or without. */
function inAnyLayout(json: string, index: number): string {
  const oneLine = json.replace(/,\s*\n\s*/g, ', ').replace(/\s*\n\s*/g, '');
  return [json, json, oneLine, oneLine.replace(/(?<=["\d\]}el][:,]) (?=["\d[{tfn-])/g, '')][index % 4];
}

const general = new Readings();
for (const [name, characters] of Object.entries(GENERAL))
  add(general, textsOf(corpora, name as CorpusName, 'learning'), characters, roughShapesOf);
write('general', general);

for (const name of ['python', 'json'] as const) {
  const { grammar } = builtinWith(name);
  const read = (text: string) => shapesIn(grammar, lex(grammar, text));
  const fixes = name === 'python' ? pairsIn(readSplit(grammar, [pairs]).learning).map(({ fix }) => fix.text) : [];
  const own = new Readings();
  add(own, fixes, Infinity, read);
  const texts = textsOf(corpora, name, 'learning');
  add(own, name === 'json' ? texts.map(inAnyLayout) : texts, OWN, read);
  write(name, own);
}
