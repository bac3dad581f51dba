import type { Command } from 'commander';
import { effectsOf } from '../core/tools/patches/effects.ts';
import { suggest } from '../core/tools/patches/suggest.ts';
import { readText } from '../node/files.ts';
import { EXIT } from './exit.ts';
import { wholeNumber, withIgnoreFlag, withLanguageFlags } from './flags.ts';
import { filesAt, type FolderFlags } from './folders.ts';
import { compileFile, loadLanguage, readGrammarFile, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { paintFor, printable } from './terminal.ts';
import { unifiedDiff } from './unified-diff.ts';

interface Flags extends LanguageFlags, FolderFlags {
  valid?: string[];
  invalid?: string[];
  top?: number;
  timeout?: number;
  json?: boolean;
}

export function addSuggestCommand(nearmiss: Command): void {
  withIgnoreFlag(withLanguageFlags(nearmiss.command('suggest')))
    .description('find small changes to a grammar that make its examples pass, or that remove an ambiguity')
    .argument('<grammar>', 'a grammar file or a built-in name')
    .option('--valid <files...>', 'texts that should parse, or folders of them')
    .option('--invalid <files...>', 'texts that should not')
    .option('--top <count>', 'how many patches to list (default: 5)', wholeNumber)
    .option('--timeout <ms>', 'how long to search (default: 20000)', wholeNumber)
    .option('--json', 'print one JSON object')
    .action(suggestCommand);
}

async function suggestCommand(name: string, flags: Flags): Promise<void> {
  const file = await readGrammarFile(name, { ...flags, model: false });
  const { grammar } = await loadLanguage(name, { ...flags, model: false });
  const textsOf = async (places: string[] = []) =>
    Promise.all((await filesAt(places, flags)).map((each) => readText(each)));
  const options = { ...flags, valid: await textsOf(flags.valid), invalid: await textsOf(flags.invalid) };
  const result = await suggest(
    file.source,
    (source) => (source === file.source ? grammar : compileFile({ ...file, source }).grammar),
    options,
  );
  process.exitCode = result.goal === 'nothing' ? EXIT.clean : EXIT.finding;
  if (flags.json) return writeOut(asJson(result));
  const paint = paintFor(process.stdout);
  const patches = result.patches.map((patch, at) =>
    [
      paint('bold', printable(`${at + 1}. ${patch.summary}`)),
      ...effectsOf(patch).map((line) => `   ${printable(line)}`),
      unifiedDiff(name, file.source, patch.edits, process.stdout).join(''),
    ].join('\n'),
  );
  // A note may say that the patches are guesses, so it comes before them.
  await writeOut(asLines([...result.notes.map(printable), ...patches]));
}
