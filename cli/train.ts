import { Budget } from '../core/base/budget.ts';
import { NearmissError } from '../core/base/errors.ts';
import { modelFileOf } from '../core/base/model-files.ts';
import { LINE_BREAK, plural } from '../core/base/text.ts';
import { heldOutInWords } from '../core/language/learning/held-out.ts';
import type { Pair } from '../core/language/learning/trial.ts';
import { learn } from '../core/language/learning/learn.ts';
import { readText, writeText } from '../node/files.ts';
import { filesAt, type FolderFlags } from './folders.ts';
import { BUILTIN_NAMES, loadLanguage, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { Progress } from './progress.ts';
import { printable } from './terminal.ts';

interface Flags extends LanguageFlags, FolderFlags {
  grammar: string;
  output?: string;
  slips?: number;
  characters: boolean;
  pairs?: string;
  json?: boolean;
}

const SKIPPED_SHOWN = 5;

export async function trainCommand(
  paths: string[],
  { grammar, output, json, slips, characters, pairs, ...flags }: Flags,
): Promise<void> {
  // The model that is about to be replaced is not read, since it may be damaged.
  const language = await loadLanguage(grammar, { ...flags, model: false });
  const files = await filesAt(paths, flags);
  const samples = [...new Set(files)].map((name) => ({ name, read: () => readText(name) }));
  const progress = new Progress(true);
  const options = { slips, characters, pairs: pairs === undefined ? [] : pairsIn(await readText(pairs), pairs) };
  const { model, ...summary } = await learn(language, samples, options, new Budget(), ({ stage, done, total }) => {
    const count = `${done.toLocaleString('en-US')} of ${total.toLocaleString('en-US')}`;
    progress.show(`${stage === 'file' ? 'Reading' : 'Trying'} ${stage} ${count}`, done / total);
  }).finally(() => progress.clear());
  const file = output ?? modelFileOf(grammar);
  await writeText(file, model);

  const { files: used, tokens, skipped, heldOut } = summary;
  const isFound = output === undefined && !BUILTIN_NAMES.includes(grammar);
  const lines = [
    ...skipped.slice(0, SKIPPED_SHOWN).map(({ name, reason }) => `Skipped ${name}: ${reason}`),
    ...(skipped.length > SKIPPED_SHOWN ? [`Skipped ${plural(skipped.length - SKIPPED_SHOWN, 'more file')}`] : []),
    `Learned from ${plural(used, 'file')} and ${plural(tokens, 'token')}.`,
    heldOut
      ? heldOutInWords(heldOut)
      : 'No slips were tried, so its weights are the general ones. That takes five valid files.',
    ...(characters
      ? [
          'The model shows which runs of six characters your files have twice or more. --no-characters leaves those out.',
        ]
      : []),
    `Wrote ${file}. ${isFound ? 'It is used whenever the grammar is.' : 'Use it with --model.'}`,
  ];
  await writeOut(json ? asJson({ model: file, ...summary }) : asLines(lines.map(printable)));
}

function pairsIn(text: string, file: string): Pair[] {
  const lines = text.replace(/^\uFEFF/, '').split(LINE_BREAK);
  return lines.flatMap((line, at) => {
    if (line.trim() === '') return [];
    try {
      const { broken, fixed } = JSON.parse(line) as Partial<Pair>;
      if (typeof broken === 'string' && typeof fixed === 'string') return { broken, fixed };
    } catch {
      // It is refused below, as any other line that is no pair.
    }
    throw new NearmissError(`${file}:${at + 1}: a line of pairs is JSON with the strings "broken" and "fixed"`);
  });
}
