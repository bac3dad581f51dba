// The same cases through `repair` and through `fix`: how often each is right, and how honest its chances are.
import { Budget } from '../core/base/budget.ts';
import { fix } from '../core/language/fix.ts';
import { repair } from '../core/language/repair.ts';
import type { Compiled } from '../core/language/compile.ts';
import type { Case } from '../core/language/learning/slips.ts';
import { CONFIDENCE_COLUMNS, confidenceOf, type Answer } from '../training/calibration/confidence.ts';
import { tablePrinter } from './table.ts';

type Path = (language: Compiled, broken: string) => Promise<Omit<Answer, 'isRight'> & { text: string }>;

const byRepair: Path = async (language, broken) => {
  const { repairs, sure } = await repair(language, broken, { backend: 'cpu' }, new Budget());
  return { sure, chance: repairs.at(0)?.chance ?? 0, text: repairs.at(0)?.text ?? broken };
};

/** A text is right only if each of its regions is. */
const byFix: Path = async (language, broken) => {
  const { text, regions } = await fix(language, broken, { backend: 'cpu' }, new Budget());
  const chance = regions.reduce(
    (product, { repairs }) => product * (repairs.at(0)?.chance ?? 0),
    Number(regions.length > 0),
  );
  return { text, chance, sure: regions.length > 0 && regions.every(({ sure }) => sure) };
};

export async function comparePaths(
  language: Compiled,
  alone: readonly Case[],
  inside: readonly Case[] = [],
): Promise<void> {
  const print = tablePrinter(['through'.padEnd(20), 'pairs', ...CONFIDENCE_COLUMNS]);
  const runs = [
    ['repair', byRepair, alone],
    ['fix, alone', byFix, alone],
    ['fix, inside a module', byFix, inside],
  ] as const;
  for (const [title, path, cases] of runs.filter(([, , cases]) => cases.length > 0)) {
    const answers: Answer[] = [];
    for (const each of cases) {
      const answer = await path(language, each.broken);
      answers.push({ ...answer, isRight: each.isRight(answer.text) });
    }
    print([title, `${cases.length}`, ...confidenceOf(answers)]);
  }
}
