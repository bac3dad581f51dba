import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { Budget } from '../core/base/budget.ts';
import { isPassedOver, modelFileOf } from '../core/base/model-files.ts';
import { plural } from '../core/base/text.ts';
import { learn } from '../core/language/learn.ts';
import { explained, readText, writeText } from '../node/files.ts';
import { BUILTIN_NAMES, loadLanguage, type LanguageFlags } from './input.ts';
import { asJson, asLines, writeOut } from './output.ts';
import { printable } from './terminal.ts';

interface Flags extends LanguageFlags {
  grammar: string;
  output?: string;
  json?: boolean;
}

const SKIPPED_SHOWN = 5;
const PROGRESS_MS = 100;

export async function trainCommand(paths: string[], { grammar, output, json, ...flags }: Flags): Promise<void> {
  // The model that is about to be replaced is not read, since it may be damaged.
  const language = await loadLanguage(grammar, { ...flags, model: false });
  const files = (await Promise.all(paths.map(filesAt))).flat();
  const samples = [...new Set(files)].map((name) => ({ name, read: () => readText(name) }));
  const { model, ...summary } = await learn(language, samples, new Budget(), progressOf(samples.length));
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

/** A file itself, or those in and below a folder. Links inside a folder are not followed. */
async function filesAt(place: string): Promise<string[]> {
  try {
    if (!(await stat(place)).isDirectory()) return [place];
    const entries = await readdir(place, { withFileTypes: true });
    const kept = entries.filter((entry) => !isPassedOver(entry.name) && (entry.isFile() || entry.isDirectory()));
    return (await Promise.all(kept.map(({ name }) => filesAt(path.join(place, name))))).flat().sort();
  } catch (error) {
    throw explained(error, `read ${place}`);
  }
}

/** On a terminal, one line that is rewritten and then erased. Elsewhere, a line for each tenth of a long run. */
function progressOf(total: number): (done: number) => void {
  let [shownAt, tenths] = [performance.now(), 0];
  return (done) => {
    const line = `Reading file ${done.toLocaleString('en-US')} of ${total.toLocaleString('en-US')}`;
    const isDue = performance.now() - shownAt >= PROGRESS_MS;
    if (process.stderr.isTTY && (isDue || done === total)) process.stderr.write(`\r\x1b[K${done < total ? line : ''}`);
    else if (isDue && tenths < (tenths = Math.floor((10 * done) / total))) console.error(line);
    if (isDue) shownAt = performance.now();
  };
}
