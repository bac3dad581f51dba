// Seeded keystroke slips in real text. The language's own parser says whether `fix` took each back.
import { applied } from '../core/base/edits.ts';
import { builtinLanguage } from '../node/library.ts';
import { Random } from '../core/base/random.ts';
import { keystrokeIn, type Keystroke } from '../core/language/learning/slips.ts';
import { jsonValueOf, lineCountOf, manifests } from './broken-files.ts';
import { CPython } from './cpython.ts';
import { tablePrinter } from './table.ts';

interface Subject {
  kinds: Keystroke[];
  texts(): string[];
  /** What the judge reads in each text, or null if it refuses it. */
  meaningsOf(texts: string[]): (string | null)[];
}

export interface Outcome {
  kind: Keystroke;
  broken: string;
  repaired: string;
  isRight: boolean;
  isSure: boolean;
}

const KEYSTROKES: Keystroke[] = ['lost', 'doubled', 'swapped', 'stray', 'wrong'];
const LINES = { least: 5, most: 30 };
const MANIFEST_FIELDS = 8;
/** Most slips fall in a name or a string, and break nothing. */
const DRAWS_PER_SLIP = 30;

const SUBJECTS: Record<string, Subject> = {
  python: {
    kinds: [...KEYSTROKES, 'indent'],
    texts: () => new CPython().libraryFunctions(),
    meaningsOf: (texts) => new CPython().treesOf(texts),
  },
  json: {
    kinds: [...KEYSTROKES, 'cut'],
    texts: () => manifests().map(beginningOf),
    meaningsOf: (texts) => texts.map((text) => jsonValueOf(text) ?? null),
  },
};

function beginningOf(manifest: string): string {
  const fields = Object.entries(JSON.parse(manifest) as object).slice(0, MANIFEST_FIELDS);
  return `${JSON.stringify(Object.fromEntries(fields), null, 2)}\n`;
}

/** Makes `each` slips of every kind that the judge refuses, and has them fixed. */
export async function trySlips(language: string, each: number, seed: number): Promise<Outcome[]> {
  const { kinds, texts, meaningsOf } = SUBJECTS[language];
  const random = new Random(seed);
  const valid = texts().filter((text) => lineCountOf(text) >= LINES.least && lineCountOf(text) <= LINES.most);
  const slips = kinds.flatMap((kind) => {
    const drawn = Array.from({ length: DRAWS_PER_SLIP * each }, () => {
      const text = random.pick(valid);
      return { kind, text, broken: applied(text, [keystrokeIn(text, kind, random)]) };
    });
    const meanings = meaningsOf(drawn.map(({ broken }) => broken));
    return drawn.filter((_, at) => meanings[at] === null).slice(0, each);
  });
  const results = [];
  for (const { broken } of slips) results.push(await builtinLanguage(language).fix(broken));
  const meant = meaningsOf(slips.map(({ text }) => text));
  const read = meaningsOf(results.map(({ text }) => text));
  return results.map(({ text: repaired, regions }, at) => {
    const { kind, broken } = slips[at];
    // What was cut off cannot come back, so there a repair is right if it keeps what is left.
    const keepsRest = read[at] !== null && repaired.startsWith(broken.replace(/[\s,\\]+$/, ''));
    const isRight = kind === 'cut' ? keepsRest : read[at] === meant[at];
    return { kind, broken, repaired, isRight, isSure: regions.length > 0 && regions.every(({ sure }) => sure) };
  });
}

export function figuresOf(outcomes: readonly Outcome[]): { restored: number; sure: number; sureAndRight: number } {
  const rightShareOf = (some: readonly Outcome[]) => some.filter(({ isRight }) => isRight).length / some.length;
  const sure = outcomes.filter(({ isSure }) => isSure);
  return { restored: rightShareOf(outcomes), sure: sure.length / outcomes.length, sureAndRight: rightShareOf(sure) };
}

export async function benchmarkSlips(each = 100): Promise<void> {
  console.log('\nOne wrong keystroke, in a function of the standard library or in the beginning of a manifest.\n');
  const print = tablePrinter(['language', '   slip', 'restored', 'sure', 'right, of those']);
  for (const [language, { kinds }] of Object.entries(SUBJECTS)) {
    const outcomes = await trySlips(language, each, 1);
    for (const kind of [...kinds, 'all']) {
      const figures = figuresOf(outcomes.filter((outcome) => kind === 'all' || outcome.kind === kind));
      print([language, kind, ...Object.values(figures).map((share) => share.toFixed(3))]);
    }
  }
}
