// Slips that are seeded in real JSON files, repaired here and by the jsonrepair package.
import { jsonrepair } from 'jsonrepair';
import { applied } from '../core/base/edits.ts';
import { builtinLanguage } from '../node/library.ts';
import { Random } from '../core/base/random.ts';
import {
  errorsIn,
  jsonValueOf,
  lineCountOf,
  manifests,
  removing,
  share,
  timed,
  withErrors,
  type Broken,
  type Mistake,
} from './broken-files.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

type Seeding = (text: string, random: Random) => Broken | undefined;

const errorsOf = errorsIn('json');
const accepts = (texts: string[]) => texts.map((text) => jsonValueOf(text) !== undefined);
const quoted = (token: string) => /^"[\w .-]+"$/.test(token);
const brokenAs = (text: string, broken: string | undefined) =>
  broken === undefined || accepts([broken])[0] ? undefined : { text, broken };

const thrice =
  (error: Mistake): Seeding =>
  (text, random) =>
    brokenAs(text, withErrors(text, errorsOf(text, error), random, accepts));
const everywhere =
  (error: Mistake): Seeding =>
  (text) =>
    brokenAs(text, applied(text, errorsOf(text, error)));

/** Writes something into one string of several words: as it is meant, and without its escapes. */
const unescaped =
  (written: (word: string) => string): Seeding =>
  (text, random) => {
    const place = random.pick([...text.matchAll(/(?<=: ?"[\w .,-]* )[a-z]+(?= )/gi)]) as RegExpExecArray | undefined;
    if (!place) return undefined;
    const typed = written(place[0]);
    const from = place.index;
    const [meant, broken] = [JSON.stringify(typed).slice(1, -1), typed].map((insert) =>
      applied(text, [{ from, to: from + place[0].length, insert }]),
    );
    return brokenAs(meant, broken);
  };

/** It ends inside a string that is a value, or after one. What is meant is the same text, closed. */
const cutShort: Seeding = (text, random) => {
  const tokens = errorsOf(text, (token, next) => (next === ':' ? '' : token));
  const last = random.pick(tokens.filter(({ insert }) => /^"[^\\]{2,}"$/.test(insert)));
  const end = last.from + 2 + random.below(last.to - last.from - 1);
  const closers: string[] = [];
  for (const { insert } of tokens.filter(({ from }) => from < last.from))
    if (/^[[{]$/.test(insert)) closers.unshift(insert === '[' ? ']' : '}');
    else if (/^[\]}]$/.test(insert)) closers.shift();
  return { broken: text.slice(0, end), text: text.slice(0, end) + (end < last.to ? '"' : '') + closers.join('') };
};

const SLIPS: Record<string, Seeding> = {
  '3 brackets lost': thrice(removing('{}[]')),
  '3 commas or colons lost': thrice(removing(',:')),
  '3 marks doubled': thrice((token) => ('{}[],:'.includes(token) ? token + token : undefined)),
  '3 closing quotes lost': thrice((token) => (quoted(token) ? token.slice(0, -1) : undefined)),
  '3 opening quotes lost': thrice((token) => (quoted(token) ? token.slice(1) : undefined)),
  '3 bare values': thrice((token, next) =>
    next !== ':' && /^"[^\\,[\]{}]+"$/.test(token) ? token.slice(1, -1) : undefined,
  ),
  'a quoted word': unescaped((word) => `"${word}"`),
  'an inch mark': unescaped((word) => `${word} 3"`),
  'a backslash': unescaped((word) => `${word}\\docs`),
  'a line break': unescaped((word) => `${word}\nand`),
  'cut short': cutShort,
  'single quotes': everywhere((token) => (quoted(token) ? `'${token.slice(1, -1)}'` : undefined)),
  'bare keys': everywhere((token, next) =>
    /^"[a-z]\w*"$/i.test(token) && next === ':' ? token.slice(1, -1) : undefined,
  ),
  'trailing commas': everywhere((token, next) =>
    /^[\]}]$/.test(next) && !'[{'.includes(token) ? `${token},` : undefined,
  ),
};

const TOOLS = [
  async (broken: string) => (await builtinLanguage('json').fix(broken)).text,
  (broken: string) =>
    Promise.resolve(broken)
      .then(jsonrepair)
      .catch(() => broken),
];

/** The keys and scalars that a valid result no longer has. A tool that gives up loses none. */
function valuesLost(meant: string, result: string): number {
  const valuesIn = (text: string) =>
    errorsOf(jsonValueOf(text) ?? '', (token) => (/^[^[\]{},:]/.test(token) ? token : undefined)).map(
      ({ insert }) => insert,
    );
  const kept = valuesIn(result);
  return accepts([result])[0]
    ? valuesIn(meant).filter((value) => !kept.includes(value) || !kept.splice(kept.indexOf(value), 1)).length
    : 0;
}

export async function benchmarkJson(
  fileCount = 100,
  onMiss?: (title: string, file: Broken & { result: string }) => void,
): Promise<void> {
  console.log(
    '\nPackage manifests, every other one on one line: the share whose value comes back, the values lost, and the median milliseconds.\n',
  );
  const texts = manifests()
    .filter((text) => lineCountOf(text) >= 60)
    .slice(0, fileCount)
    .map((text, at) => (at % 2 === 0 ? text : (jsonValueOf(text) as string)));
  const print = tablePrinter(['slips'.padStart(24), 'files', 'Nearmiss', 'lost', 'ms   ', 'jsonrepair', 'lost', 'ms']);
  for (const [title, seeding] of Object.entries(SLIPS)) {
    const random = new Random(2);
    const files = texts.flatMap((text) => seeding(text, random) ?? []);
    const cells = [title, `${files.length}`];
    for (const tool of TOOLS) {
      const results = await timed(files, tool);
      const areRight = results.map(({ result, text }) => jsonValueOf(result) === jsonValueOf(text));
      if (tool === TOOLS[0]) results.forEach((each, at) => areRight[at] || onMiss?.(title, each));
      const lost = results.reduce((sum, { text, result }) => sum + valuesLost(text, result), 0);
      cells.push(share(areRight), `${lost}`, milliseconds(median(results.map(({ time }) => time))));
    }
    print(cells);
  }
}
