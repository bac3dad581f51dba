import type { Command } from 'commander';
import path from 'node:path';
import { GrammarError, NearmissError } from '../core/base/errors.ts';
import { tableText } from '../core/base/table-text.ts';
import { plural } from '../core/base/text.ts';
import type { Grammar } from '../core/grammar/grammar.ts';
import { feedbackPages } from '../core/tools/grading/feedback.ts';
import { Exercise, unreadable, type GradeOptions } from '../core/tools/grading/grade.ts';
import { readHomework } from '../core/tools/grading/homework.ts';
import * as terms from '../core/tools/grading/terms.ts';
import { makeFolder, readText, writeText } from '../node/files.ts';
import { EXIT, ReportedError } from './exit.ts';
import { wholeNumber, withLanguageFlags } from './flags.ts';
import { filesAt } from './folders.ts';
import { BUILTIN_NAMES, readGrammarFile, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { Progress } from './progress.ts';
import { formatDiagnostic, paintFor, printable, type Paint } from './terminal.ts';

interface Flags extends LanguageFlags, GradeOptions {
  require?: terms.Requirement[];
  csv?: string;
  feedback?: string;
  json?: boolean;
}

/** Without it, Excel reads a CSV file in the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';
const COLOURS = { equal: 'green', differs: 'red', unreadable: 'red', inconclusive: 'yellow' } as const;

export function addGradeCommand(nearmiss: Command): void {
  withLanguageFlags(nearmiss.command('grade'))
    .description("compare students' grammars and automata with a reference, up to a length")
    .argument('<reference>', 'a grammar, an automaton or a built-in name')
    .argument('<paths...>', 'the submissions, or folders of them')
    .option('--length <tokens>', 'the longest sentences to compare (default: chosen from the reference)', wholeNumber)
    .option(
      '--require <list>',
      `what a grammar must also be, with commas between: ${Object.keys(terms.REQUIREMENTS).join(', ')}`,
      (list, earlier: string[] = []) => [...new Set([...earlier, ...list.split(',')])],
    )
    .option('--timeout <ms>', 'how long to compare one submission (default: 3000)', wholeNumber)
    .option('--csv <file>', 'write a table for a gradebook, or with - print it')
    .option('--feedback <folder>', 'write a page for each student')
    .option('--json', 'print one JSON object')
    .action(gradeCommand);
}

async function gradeCommand(reference: string, places: string[], flags: Flags): Promise<void> {
  const { require: requirements = [], csv, feedback } = flags;
  const exercise = await Exercise.of(await referenceIn(reference, flags), { ...flags, requirements });
  const files = await submissionsAt(places, reference, flags);
  const progress = new Progress();
  const grades: terms.Grade[] = [];
  for (const file of files) {
    progress.show(`submission ${grades.length + 1} of ${files.length}`, grades.length / files.length);
    grades.push(await gradeFile(exercise, file, flags));
  }
  progress.clear();

  process.exitCode = grades.every(terms.isFullMarks) ? EXIT.clean : EXIT.finding;
  const gradebook = tableText(terms.gradebookOf(grades, requirements), 'csv');
  if (csv !== undefined && csv !== '-') await writeText(csv, BYTE_ORDER_MARK + gradebook);
  if (feedback !== undefined) {
    await makeFolder(feedback);
    for (const { name, text } of feedbackPages(grades)) await writeText(path.join(feedback, name), text);
  }
  if (flags.json) await writeOut(asJson({ submissions: grades, length: exercise.length }));
  else if (csv === '-') await writeOut([process.stdout.isTTY ? printable(gradebook) : gradebook]);
  else await writeOut(asLines(linesOf(grades, paintFor(process.stdout))));
}

async function referenceIn(name: string, flags: Flags): Promise<Grammar> {
  const file = await readGrammarFile(name, { ...flags, model: false });
  const notation = BUILTIN_NAMES.includes(name) ? file.notation : flags.notation;
  try {
    const { grammar, notes } = readHomework({ ...file, name, notation });
    for (const note of notes) console.error(printable(`${name}: warning: ${note}`));
    return grammar;
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    for (const diagnostic of error.diagnostics)
      console.error(formatDiagnostic(name, diagnostic, paintFor(process.stderr)));
    throw new ReportedError();
  }
}

/** In a folder, the reference and what an earlier run wrote are no submissions. */
async function submissionsAt(
  places: readonly string[],
  reference: string,
  { csv, feedback }: Flags,
): Promise<string[]> {
  const isAt = (place: string | undefined, file: string) =>
    place !== undefined && path.resolve(place) === path.resolve(file);
  const isOwn = (file: string) =>
    isAt(reference, file) || isAt(csv, file) || (file.endsWith('.html') && isAt(feedback, path.dirname(file)));
  const found = [...new Set(await filesAt(places, { ignore: false }))];
  if (found.some((file) => isAt(csv, file) && !file.endsWith('.csv')) || isAt(csv, reference))
    throw new NearmissError(`--csv would write over ${csv}`);
  const files = found.filter((file) => places.includes(file) || !isOwn(file));
  if (files.length === 0) throw new NearmissError(`There is no submission in ${places.join(', ')}`);
  return files;
}

async function gradeFile(exercise: Exercise, name: string, { set: settings }: Flags): Promise<terms.Grade> {
  try {
    return await exercise.grade({ name, source: await readText(name), settings });
  } catch (error) {
    if (!(error instanceof NearmissError)) throw error;
    return unreadable(name, error.message);
  }
}

function* linesOf(grades: readonly terms.Grade[], paint: Paint): Generator<string> {
  for (const grade of grades) {
    const { file, verdict } = grade;
    const score = verdict === 'differs' ? ` (${terms.scoreText(grade)})` : '';
    yield `${paint('bold', `${printable(file)}:`)} ${paint(COLOURS[verdict], printable(terms.verdictText(grade)))}${score}`;
    for (const { text, tokens } of terms.remarksOn(grade))
      yield printable(`  ${text}${tokens ? ` ${terms.sentenceText(tokens)}` : ''}`);
  }
  const counts = Object.keys(COLOURS).map((verdict) => ({
    verdict,
    count: grades.filter((grade) => grade.verdict === verdict).length,
  }));
  const told = counts
    .filter(({ count }) => count > 0)
    .map(({ verdict, count }) => `${count} ${verdict === 'differs' ? 'different' : verdict}`);
  yield `${plural(grades.length, 'submission')}: ${told.join(', ')}`;
}
