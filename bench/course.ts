// The sizes of a course and of a large file: a graph's pairs, a class's grades, and one long parse.
import { Budget } from '../core/base/budget.ts';
import { LimitError } from '../core/base/errors.ts';
import { randomBelow } from '../core/engine/counting/sampling.ts';
import { compile } from '../core/language/compile.ts';
import { Exercise } from '../core/tools/grading/grade.ts';
import { reach } from '../core/tools/pairs.ts';
import { builtinLanguage } from '../node/library.ts';
import { RESOURCES } from '../node/resources.ts';
import { tablePrinter } from './table.ts';

const NODES = 5_000;
const STUDENTS = 60;
const TWO_BRACKETS = 'S → (S) | [S] | SS | ε';
const ANSWER = 'S → aSbS | bSaS | ε';
const ALTERNATIVES = ['aSbS', 'bSaS', 'aSb', 'bSa', 'SS', 'abS', 'Sba', 'ab', 'ba'];

const grammarOf = (source: string) => compile(source, { notation: 'textbook' }, RESOURCES).grammar;

export async function benchmarkCourse(): Promise<void> {
  const print = tablePrinter(['Task'.padStart(44), 'Result'.padStart(22), 'Seconds']);
  const time = async (task: string, work: () => Promise<string>) => {
    const start = performance.now();
    const result = await work().catch((error: unknown) => {
      if (error instanceof LimitError) return 'refused';
      throw error;
    });
    print([task, result, ((performance.now() - start) / 1_000).toFixed(1)]);
  };
  for (const arcs of [5_000, 7_500, 10_000]) await time(`reach, ${NODES} nodes and ${arcs} arcs`, () => pairsOf(arcs));
  await time(`grade, ${STUDENTS} grammars`, gradeClass);
  for (const records of [25_000, 50_000, 100_000]) {
    const text = JSON.stringify(Array.from({ length: records }, (_, id) => ({ id, tags: ['a', 'b'], on: true })));
    const parse = async () => `${(await builtinLanguage('json').parse(text, { top: 0 })).trees} tree`;
    await time(`parse, ${(text.length / 1e6).toFixed(1)} MB of JSON`, parse);
  }
}

async function pairsOf(arcs: number): Promise<string> {
  const below = randomBelow(1);
  const lines = Array.from({ length: arcs }, (_, at) => `n${at % NODES} -> n${below(NODES)}: ${'()[]'[below(4)]}`);
  const { pairs } = await new Budget().finish('reach', reach(grammarOf(TWO_BRACKETS), lines.join('\n'), {}));
  return `${pairs.length} pairs`;
}

async function gradeClass(): Promise<string> {
  const below = randomBelow(1);
  const exercise = await Exercise.of(grammarOf(ANSWER), { requirements: ['unambiguous', 'll1'] });
  let equal = 0;
  for (let student = 0; student < STUDENTS; student++) {
    const source = `S → ${[...ALTERNATIVES.filter(() => below(2) === 0), 'ε'].join(' | ')}`;
    if ((await exercise.grade({ name: `${student}.nmt`, source })).verdict === 'equal') equal++;
  }
  return `${equal} equal up to ${exercise.length}`;
}
