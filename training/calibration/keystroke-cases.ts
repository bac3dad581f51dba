// Short valid texts with one wrong keystroke, or with a string that lacks its escapes.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { jsonValueOf } from '../../bench/broken-files.ts';
import { applied } from '../../core/base/edits.ts';
import type { Compiled } from '../../core/language/compile.ts';
import { lex } from '../../core/lexer/lexer.ts';
import { readingOf } from '../../core/repair/score/merging.ts';
import type { Random } from '../../core/base/random.ts';
import { slipIn, type SlipKind } from '../slips.ts';
import { isValid, type Case } from './cases.ts';

export const KEYSTROKE_KIND = 'seeded keystrokes';

const LINES = { least: 4, most: 30 };
const MOST_DRAWS = 40;
const MOST_BYTES = 300_000;
const KINDS: SlipKind[] = ['lost', 'lost', 'doubled', 'swapped', 'stray', 'wrong', 'indent'];
/** What people write in a string, and do not escape. */
const UNESCAPED: ((word: string) => string)[] = [
  (word) => `"${word}"`,
  (word) => `${word.length}" ${word}`,
  (word) => `C:\\${word}`,
  (word) => `${word}\n${word}`,
];

function isShort(text: string): boolean {
  const lines = text.split('\n').length;
  return lines > LINES.least && lines <= LINES.most;
}

/** The short outermost functions of a Python module. */
export function functionsIn(module: string): string[] {
  const found = module.match(/^def .*\n(?:[ \t)].*\n|\n(?=\n*[ \t]))+/gm) ?? [];
  return found.filter(isShort);
}

/** Short objects from the JSON files under a folder, two from each, one of them on one line. The manifests are measured on, so they are left out. */
export function objectsUnder(folder: string, random: Random): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /^[^.].*(?<!package)\.json$/.test(name))
    .sort()
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file).isFile() && statSync(file).size <= MOST_BYTES);
  const objectsIn = (value: unknown): string[] => {
    if (typeof value !== 'object' || value === null) return [];
    const text = `${JSON.stringify(value, null, 2)}\n`;
    return isShort(text) ? [text] : Object.values(value).flatMap(objectsIn);
  };
  return files.flatMap((file) => {
    const objects = objectsIn(JSON.parse(jsonValueOf(readFileSync(file, 'utf8')) ?? 'null'));
    return objects.length > 0 ? [random.pick(objects), onOneLine(random.pick(objects))] : [];
  });
}

function onOneLine(text: string): string {
  return text.replace(/,\n */g, ', ').replace(/\n */g, '');
}

function caseOf(kind: string, language: Compiled, broken: string, fixed: string): Case {
  return { kind, language, broken, fixed, weight: 1, formOf: (text) => readingOf(lex(language.grammar, text)) };
}

/** Undefined if no draw breaks the text. */
export function keystrokeCase(language: Compiled, fixed: string, random: Random): Case | undefined {
  if (!/\S[^]/.test(fixed) || !isValid(language.grammar, fixed)) return undefined;
  const slip = random.pick(KINDS);
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const broken = applied(fixed, [slipIn(fixed, slip, random)]);
    if (isValid(language.grammar, broken) === false) return caseOf(KEYSTROKE_KIND, language, broken, fixed);
  }
  return undefined;
}

/** Undefined if the text has no string of several words. */
export function unescapedCase(json: Compiled, text: string, random: Random): Case | undefined {
  const words = [...text.matchAll(/(?<=: "[\w .,-]* )[a-z]+(?= )/gi)];
  if (words.length === 0) return undefined;
  const { 0: word, index: from } = random.pick(words);
  const typed = random.pick(UNESCAPED)(word);
  const withWord = (insert: string) => applied(text, [{ from, to: from + word.length, insert }]);
  if (jsonValueOf(withWord(typed)) !== undefined) return undefined;
  return caseOf('strings that lack their escapes', json, withWord(typed), withWord(JSON.stringify(typed).slice(1, -1)));
}

/** What was cut off cannot come back, so a repair is right if it keeps what is left. */
export function cutCase(language: Compiled, fixed: string, random: Random): Case | undefined {
  const broken = applied(fixed, [slipIn(fixed, 'cut', random)]);
  const kept = broken.replace(/[\s,\\]+$/, '');
  if (kept === '' || isValid(language.grammar, broken) !== false) return undefined;
  return {
    kind: 'texts that are cut short',
    language,
    broken,
    fixed,
    weight: 1,
    formOf: (text) => text.slice(0, kept.length),
  };
}
