import type { Command } from 'commander';
import { Budget } from '../core/base/budget.ts';
import { messageOf, NearmissError, type Diagnostic } from '../core/base/errors.ts';
import type { Compiled } from '../core/language/compile.ts';
import { dropsInWords } from '../core/language/wording.ts';
import { percent } from '../core/base/numbers.ts';
import { fix, type FixOptions, type FixResult } from '../core/regions/fix.ts';
import { readSource, writeSource } from '../node/files.ts';
import { EXIT } from './exit.ts';
import { wholeNumber, withGrammarFlags, withRankingFlags } from './flags.ts';
import { loadLanguage, readInput, type LanguageFlags } from './input.ts';
import { asJson, writeOut } from './output.ts';
import { reportDoubts } from './reports.ts';
import { formatDiagnostic, paintFor, printable } from './terminal.ts';
import { unifiedDiff } from './unified-diff.ts';

interface Flags extends FixOptions, LanguageFlags {
  grammar: string;
  json?: boolean;
  write?: boolean;
}

export function addFixCommand(nearmiss: Command): void {
  withRankingFlags(withGrammarFlags(nearmiss.command('fix')))
    .description('repair whole files, and print a unified diff')
    .argument('[files...]', 'the files (default: standard input)')
    .option('--write', 'replace each file with its repaired text')
    .option('--sure', 'make only the repairs that are sure, and report the guesses')
    .option('--radius <edits>', 'the most edits in one region (default: no repair more than 4 from valid)', wholeNumber)
    .option('--top <count>', 'how many repairs of each region to list in JSON (default: 1)', wholeNumber)
    .action(fixCommand);
}

/** A file that cannot be read or written does not stop the others. */
async function fixCommand(given: string[], flags: Flags): Promise<void> {
  const files = given.length > 0 ? [...new Set(given)] : ['-'];
  if (flags.write && files.includes('-'))
    throw new NearmissError('--write needs files, and cannot take standard input');
  const language = await loadLanguage(flags.grammar, flags);
  // A bad flag would fail every file, so it is found before the first.
  await fix(language, '', { ...flags, timeout: 0 }, new Budget(0));
  let status: number = EXIT.clean;
  for (const file of files) {
    try {
      const { valid, fixed } = await fixFile(language, file, flags);
      if (!(flags.write ? fixed : valid)) status = Math.max(status, EXIT.finding);
    } catch (error) {
      if (!(error instanceof NearmissError)) throw error;
      const message = messageOf(error);
      console.error(printable(`nearmiss: ${message.includes(file) ? '' : `${file}: `}${message}`));
      status = EXIT.failure;
    }
  }
  process.exitCode = status;
}

async function fixFile(language: Compiled, file: string, flags: Flags): Promise<FixResult> {
  const source = file === '-' ? undefined : await readSource(file);
  const { name, text } = source ? { name: file, text: source.text } : await readInput(file);
  const result = await fix(language, text, flags, new Budget(flags.timeout));
  if (source && flags.write && result.edits.length > 0) await writeSource(source, result.text);
  if (flags.json) await writeOut(asJson({ file: name, ...result }));
  else {
    for (const diagnostic of reportOf(result, flags))
      console.error(formatDiagnostic(name, diagnostic, paintFor(process.stderr)));
    for (const doubt of reportDoubts({ name, text }, result.doubts, paintFor(process.stderr))) console.error(doubt);
    for (const note of result.notes) console.error(printable(`${name}: ${note}`));
    if (!flags.write) await writeOut(unifiedDiff(name, text, result.edits, process.stdout));
  }
  return result;
}

function reportOf({ regions }: FixResult, flags: Flags): Diagnostic[] {
  return regions.map(({ diagnostic, sure, repairs: [first] }) => {
    if (!first) return { ...diagnostic, hint: 'No repair was found, so this is left as it is' };
    const guess = `a guess, ${percent(first.chance)} likely${flags.sure ? ', so it is not made' : ''}`;
    const remarks = [dropsInWords(first.drops) ?? [], sure ? [] : guess].flat().join('; ');
    return { ...diagnostic, hint: `Repair: ${first.summary}${remarks && ` (${remarks})`}` };
  });
}
