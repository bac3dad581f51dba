// How the time of a whole-text rewrite grows with the text.
import { builtinLanguage } from '../node/library.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

const RECORDS = [1_000, 10_000];
const RUNS = 3;

const times = (count: number, write: (at: number) => string) => Array.from({ length: count }, (_, at) => write(at));

const TEXTS: Record<string, (records: number) => string> = {
  'a printed Python list': (records) =>
    `[${times(records, (id) => `{'id': ${id}, 'name': 'user ${id}', 'tags': ['a', 'b'], 'ok': True}`).join(', ')}]`,
  'JSON lines': (records) =>
    times(records, (id) => `${JSON.stringify({ id, name: `user ${id}`, tags: ['a', 'b'], ok: true })}\n`).join(''),
};

export async function benchmarkConversions(): Promise<void> {
  console.log('\n`fix -g json` on a text in another format. Median milliseconds, by its records.\n');
  const print = tablePrinter(['text'.padStart(21), ...RECORDS.map((count) => count.toLocaleString('en-US')), 'ratio']);
  for (const [name, textOf] of Object.entries(TEXTS)) {
    const medians = [];
    for (const records of RECORDS) medians.push(await medianTime(textOf(records)));
    print([name, ...medians.map(milliseconds), (medians[1] / medians[0]).toFixed(1)]);
  }
}

async function medianTime(text: string): Promise<number> {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    JSON.parse((await builtinLanguage('json').fix(text)).text);
    runs.push(performance.now() - start);
  }
  return median(runs);
}
