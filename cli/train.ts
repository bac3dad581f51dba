import { Budget } from '../core/base/budget.ts';
import { modelFileOf } from '../core/base/model-files.ts';
import { plural } from '../core/base/text.ts';
import { learn } from '../core/language/learn.ts';
import { readText, writeText } from '../node/files.ts';
import { filesAt, type FolderFlags } from './folders.ts';
import { BUILTIN_NAMES, loadLanguage, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { Progress } from './progress.ts';
import { printable } from './terminal.ts';

interface Flags extends LanguageFlags, FolderFlags {
  grammar: string;
  output?: string;
  json?: boolean;
}

const SKIPPED_SHOWN = 5;

export async function trainCommand(paths: string[], { grammar, output, json, ...flags }: Flags): Promise<void> {
  // The model that is about to be replaced is not read, since it may be damaged.
  const language = await loadLanguage(grammar, { ...flags, model: false });
  const files = await filesAt(paths, flags);
  const samples = [...new Set(files)].map((name) => ({ name, read: () => readText(name) }));
  const progress = new Progress(true);
  const { model, ...summary } = await learn(language, samples, new Budget(), (done) =>
    progress.show(
      `Reading file ${done.toLocaleString('en-US')} of ${samples.length.toLocaleString('en-US')}`,
      done / samples.length,
    ),
  ).finally(() => progress.clear());
  const file = output ?? modelFileOf(grammar);
  await writeText(file, model);

  const { files: used, tokens, skipped } = summary;
  const isFound = output === undefined && !BUILTIN_NAMES.includes(grammar);
  const lines = [
    ...skipped.slice(0, SKIPPED_SHOWN).map(({ name, reason }) => `Skipped ${name}: ${reason}`),
    ...(skipped.length > SKIPPED_SHOWN ? [`Skipped ${plural(skipped.length - SKIPPED_SHOWN, 'more file')}`] : []),
    `Learned from ${plural(used, 'file')} and ${plural(tokens, 'token')}.`,
    `Wrote ${file}. ${isFound ? 'It is used whenever the grammar is.' : 'Use it with --model.'}`,
  ];
  await writeOut(json ? asJson({ model: file, ...summary }) : asLines(lines.map(printable)));
}
