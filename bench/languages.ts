// How long `fix` takes over a program of 30 lines with one seeded slip, in the languages that have a learned model.
import { readFileSync } from 'node:fs';
import { Budget } from '../core/base/budget.ts';
import { Random } from '../core/base/random.ts';
import { compile } from '../core/language/compile.ts';
import { fix } from '../core/language/fix.ts';
import { seededCase } from '../core/language/learning/slips.ts';
import { BUILTINS } from '../grammars/index.ts';
import { RESOURCES } from '../node/resources.ts';
import { median, milliseconds, tablePrinter } from './table.ts';

const SLIPS = 150;
/** These load the model and warm the compiler up. */
const UNTIMED = 30;

export async function benchmarkLanguages(): Promise<void> {
  console.log('\nA program of 30 lines, with one seeded slip.\n');
  const print = tablePrinter(['language'.padEnd(10), 'restored', 'median ms', '9 in 10']);
  for (const builtin of BUILTINS.filter(({ name }) => ['c', 'javascript', 'sql'].includes(name))) {
    const language = compile(builtin.source, builtin, RESOURCES);
    const program = readFileSync(`test/fixtures/programs/${builtin.name}.txt`, 'utf8');
    const random = new Random(1);
    const cases = Array.from({ length: SLIPS }).flatMap(() => seededCase(language.grammar, program, random) ?? []);
    const times: number[] = [];
    let restored = 0;
    for (const { broken, isRight } of cases) {
      const start = performance.now();
      const { text } = await fix(language, broken, { backend: 'cpu' }, new Budget());
      times.push(performance.now() - start);
      restored += Number(isRight(text));
    }
    const timed = times.slice(UNTIMED).sort((a, b) => a - b);
    const slow = timed[Math.floor(0.9 * timed.length)];
    print([builtin.name, (restored / cases.length).toFixed(3), milliseconds(median(timed)), milliseconds(slow)]);
  }
}
