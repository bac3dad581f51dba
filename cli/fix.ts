import type { Command } from 'commander';
import { Budget } from '../core/base/budget.ts';
import { messageOf, NearmissError, type Diagnostic } from '../core/base/errors.ts';
import { percent } from '../core/base/numbers.ts';
import type { Compiled } from '../core/language/compile.ts';
import { fix, type FixResult } from '../core/language/fix.ts';
import { EXIT } from './exit.ts';
import { fixFile, type FixFlags, type Outcome } from './fix-file.ts';
import { wholeNumber, withFolderFlags, withGrammarFlags, withModelFlag, withRankingFlags } from './flags.ts';
import { isFolder, textsIn } from './folders.ts';
import { loadLanguage, type Input } from './input.ts';
import { asJson, writeOut } from './output.ts';
import { inParallel, usualJobs } from './pool.ts';
import { Progress } from './progress.ts';
import { reportDoubts } from './reports.ts';
import { formatDiagnostic, paintFor, printable } from './terminal.ts';
import { unifiedDiff } from './unified-diff.ts';

/** A process has to load the grammar and the models, which takes as long as a few files do. */
const FILES_PER_JOB = 4;

export function addFixCommand(nearmiss: Command): void {
  withModelFlag(withRankingFlags(withFolderFlags(withGrammarFlags(nearmiss.command('fix')))))
    .description('repair whole files, and print a unified diff')
    .argument('[files...]', 'the files, or folders of them (default: standard input)')
    .option('--write', 'replace each file with its repaired text')
    .option('--sure', 'make only the repairs that are sure, and report the guesses')
    .option('--radius <edits>', 'the most edits in one region (default: no repair more than 4 from valid)', wholeNumber)
    .option('--top <count>', 'how many repairs of each region to list in JSON (default: 1)', wholeNumber)
    .action(fixCommand);
}

async function fixCommand(given: string[], flags: FixFlags): Promise<void> {
  if (flags.write && (given.length === 0 || given.includes('-')))
    throw new NearmissError('--write needs files, and cannot take standard input');
  const language = await loadLanguage(flags.grammar, flags);
  // A bad flag would fail every file, so it is found before the first.
  await fix(language, '', { ...flags, timeout: 0 }, new Budget(0));
  let status: number = EXIT.clean;
  const complain = (message: string): [] => {
    status = EXIT.failure;
    console.error(printable(`nearmiss: ${message}`));
    return [];
  };
  const found = given.map((place) =>
    isFolder(place)
      ? textsIn(place, flags.grammar, flags).catch((error: unknown) => complain(messageOf(error)))
      : place,
  );
  const files = given.length > 0 ? [...new Set((await Promise.all(found)).flat())] : ['-'];

  const progress = new Progress();
  let done = 0;
  const show = (share: number) =>
    progress.show(
      printable(`${percent((done + share) / files.length)} · file ${done + 1} of ${files.length} · ${files[done]}`),
      share,
    );
  for await (const outcome of outcomesOf(language, files, flags, show)) {
    if ('error' in outcome) progress.clear();
    if ('error' in outcome)
      complain(`${outcome.error.includes(files[done]) ? '' : `${files[done]}: `}${outcome.error}`);
    else {
      await report(outcome, outcome.result, flags, progress);
      if (!outcome.result[flags.write ? 'fixed' : 'valid']) status = Math.max(status, EXIT.finding);
    }
    if (++done < files.length) show(0);
  }
  progress.clear();
  process.exitCode = status;
}

async function* outcomesOf(
  language: Compiled,
  files: string[],
  flags: FixFlags,
  onProgress: (share: number) => void,
): AsyncGenerator<Outcome> {
  // A language model uses several cores by itself.
  const jobs = Math.min(flags.jobs ?? (flags.lm ? 1 : usualJobs(files.length, FILES_PER_JOB)), files.length);
  if (jobs <= 1 || files.includes('-'))
    for (const file of files) yield await fixFile(language, file, flags, onProgress);
  else
    for await (const outcome of inParallel('fix', files, flags, jobs))
      yield outcome ?? { error: 'The process that was fixing it ended' };
}

async function report({ name, text }: Input, result: FixResult, flags: FixFlags, progress: Progress): Promise<void> {
  const paint = paintFor(process.stderr);
  const remarks = [
    ...reportOf(result, flags).map((diagnostic) => formatDiagnostic(name, diagnostic, paint)),
    ...reportDoubts({ name, text }, result.doubts, paint),
    ...result.notes.map((note) => printable(`${name}: ${note}`)),
  ];
  if (flags.json || remarks.length > 0) progress.clear();
  if (flags.json) return writeOut(asJson({ file: name, ...result }));
  for (const remark of remarks) console.error(remark);
  if (!flags.write) await writeOut(unifiedDiff(name, text, result.edits, process.stdout));
}

function reportOf({ regions }: FixResult, flags: FixFlags): Diagnostic[] {
  return regions.map(({ diagnostic, sure, caution, repairs: [first] }) => {
    if (!first) return { ...diagnostic, hint: 'No repair was found, so this is left as it is' };
    const guess = caution === undefined ? `a guess, ${percent(first.chance)} likely` : `a guess: ${caution}`;
    const remarks = sure ? [] : [...first.losses, guess, ...(flags.sure ? ['not made'] : [])];
    return { ...diagnostic, hint: `Repair: ${first.summary}${sure ? '' : ` (${remarks.join('; ')})`}` };
  });
}
