import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { Budget } from '../core/base/budget.ts';
import { NearmissError } from '../core/base/errors.ts';
import { plural } from '../core/base/text.ts';
import type { Compiled } from '../core/language/compile.ts';
import {
  outcomesOfExamples,
  reportOn,
  withSmallest,
  type CorpusReport,
  type Outcome,
} from '../core/tools/corpus/corpus.ts';
import { missOf } from '../core/tools/corpus/trial.ts';
import { EXIT } from './exit.ts';
import { withFolderFlags, withLanguageFlags } from './flags.ts';
import { isFolder, textsIn } from './folders.ts';
import { loadLanguage, readGrammarFile } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { inParallel, usualJobs } from './pool.ts';
import { Progress } from './progress.ts';
import { paintFor, printable, type Paint } from './terminal.ts';
import { testFile, type TestedFile, type TestFlags } from './test-file.ts';

/** A process has to compile the grammar, which takes as long as some files do. */
const FILES_PER_JOB = 10;
const SHOWN = { files: 5, lines: 12, uncovered: 10 };

export function addTestCommand(nearmiss: Command): void {
  withFolderFlags(withLanguageFlags(nearmiss.command('test')))
    .description('run a grammar on files and on its own examples, and tell what fails and what none uses')
    .argument('<grammar>', 'a grammar file or a built-in name')
    .option('--valid <paths...>', 'files that it should take, or folders of them')
    .option('--invalid <paths...>', 'files that it should refuse, or folders of them')
    .option('--snapshots <folder>', "compare each valid file's tree with the one kept there")
    .option('--update', 'write the snapshots anew')
    .option('--no-shrink', 'do without a small text for each failure, which is quicker')
    .option('--json', 'print one JSON object')
    .action((grammar: string, flags: Omit<TestFlags, 'grammar'>) => testCommand({ ...flags, grammar }));
}

async function testCommand(flags: TestFlags): Promise<void> {
  const { grammar: name } = flags;
  if (flags.update && flags.snapshots === undefined) throw new NearmissError('--update needs --snapshots');
  const language = await loadLanguage(name, flags);
  const texts = await readGrammarFile(name, flags);
  const files = await filesFor(flags);
  const outcomes: Outcome[] = [];
  for (const outcome of await outcomesOfExamples(language, name, texts.source, new Budget()))
    outcomes.push(await withSmallest(language, outcome));
  if (outcomes.length + files.length === 0)
    throw new NearmissError(`There is nothing to test. Give --valid or --invalid, or put examples in ${name}`);

  const progress = new Progress();
  let done = 0;
  for await (const outcome of outcomesOf(language, files, flags)) {
    outcomes.push(
      outcome ?? {
        file: files[done].file,
        used: [],
        miss: missOf('unchecked', 'The process that was testing it ended'),
      },
    );
    done++;
    progress.show(`file ${done} of ${files.length}`, done / files.length);
  }
  progress.clear();
  const report = reportOn(language, outcomes, texts);
  process.exitCode = report.failed > 0 ? EXIT.finding : EXIT.clean;
  await writeOut(flags.json ? asJson(report) : asLines(linesOf(name, report, paintFor(process.stdout))));
}

async function filesFor(flags: TestFlags): Promise<TestedFile[]> {
  const { grammar, snapshots } = flags;
  const isSnapshot = (file: string) => snapshots !== undefined && file.endsWith('.tree');
  const found = new Map<string, TestedFile>();
  for (const expectation of ['valid', 'invalid'] as const) {
    for (const place of flags[expectation] ?? []) {
      if (!existsSync(place)) throw new NearmissError(`Cannot read ${place}: there is no such file or folder`);
      for (const file of isFolder(place) ? await textsIn(place, grammar, flags, { isReadOnly: true }) : [place]) {
        // A snapshot's name does not hang on the folder that the command is run in.
        const own = `${path.relative(path.dirname(path.resolve(place)), file)}.tree`;
        const snapshot = snapshots !== undefined && expectation === 'valid' ? path.join(snapshots, own) : undefined;
        // A folder of invalid files may lie within one of valid files.
        if (!isSnapshot(file)) found.set(path.resolve(file), { file, expectation, snapshot });
      }
    }
  }
  const files = [...found.values()];
  const owners = new Map<string | undefined, string>();
  for (const { file, snapshot } of files.filter((each) => each.snapshot !== undefined)) {
    if (owners.has(snapshot))
      throw new NearmissError(
        `${owners.get(snapshot)} and ${file} would share the snapshot ${snapshot}. Name a folder that holds both`,
      );
    owners.set(snapshot, file);
  }
  return files;
}

async function* outcomesOf(language: Compiled, files: TestedFile[], flags: TestFlags): AsyncGenerator<Outcome | null> {
  const jobs = Math.min(flags.jobs ?? usualJobs(files.length, FILES_PER_JOB), files.length);
  if (jobs > 1) yield* inParallel('test', files, flags, jobs);
  else for (const file of files) yield await testFile(language, file, flags);
}

function* linesOf(
  name: string,
  { passed, failed, failures, causes, coverage }: CorpusReport,
  paint: Paint,
): Generator<string> {
  for (const [index, { kind, message, smallest, count }] of causes.entries()) {
    yield `${paint('red', `${plural(count, 'failure')}:`)} ${paint('bold', printable(message))}`;
    const lines = kind === 'refused' && smallest !== '' ? printable(smallest).split('\n') : [];
    for (const line of lines.slice(-SHOWN.lines)) yield `  ${paint('dim', '│')} ${line}`;
    const own = failures.filter(({ cause }) => cause === index);
    for (const failure of own.slice(0, SHOWN.files))
      yield printable(`  ${failure.file}:${failure.line}:${failure.column}: ${failure.message}`);
    if (own.length > SHOWN.files) yield `  and ${own.length - SHOWN.files} more`;
    for (const doubt of own[0].doubts) yield `  ${paint('yellow', 'not sure:')} ${printable(doubt)}`;
    yield '';
  }
  const { alternatives, covered, uncovered } = coverage;
  for (const { rule, text, line, column, inFile } of uncovered.slice(0, SHOWN.uncovered))
    yield printable(
      `${name}:${line}:${column}: no text uses ${text} in ${rule}${inFile ? ` (${inFile.name}:${inFile.line})` : ''}`,
    );
  if (uncovered.length > SHOWN.uncovered) yield `and ${uncovered.length - SHOWN.uncovered} more, which --json lists`;
  yield `${passed} passed, ${failed} failed. They use ${covered} of ${plural(alternatives, 'alternative')}.`;
}
