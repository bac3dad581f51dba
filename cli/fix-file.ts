import { Budget } from '../core/base/budget.ts';
import { isEncodingGuessed } from '../core/base/encoding.ts';
import { NearmissError } from '../core/base/errors.ts';
import type { Compiled } from '../core/language/compile.ts';
import { fix, type FixOptions, type FixResult } from '../core/language/fix.ts';
import { readSource, writeSource } from '../node/files.ts';
import type { FolderFlags } from './folders.ts';
import { readInput, type Input, type LanguageFlags } from './input.ts';

export interface FixFlags extends FixOptions, LanguageFlags, FolderFlags {
  grammar: string;
  json?: boolean;
  write?: boolean;
  jobs?: number;
}

export type Outcome = (Input & { result: FixResult }) | { error: string };

/** A file that cannot be read or written does not stop the others. */
export async function fixFile(
  language: Compiled,
  file: string,
  flags: FixFlags,
  onProgress?: (share: number) => void,
): Promise<Outcome> {
  try {
    const source = file === '-' ? undefined : await readSource(file);
    const { name, text, guessedEncoding } = source
      ? { name: file, text: source.text, guessedEncoding: isEncodingGuessed(source) }
      : await readInput(file);
    const result = await fix(language, text, { ...flags, guessedEncoding }, new Budget(flags.timeout), { onProgress });
    if (source && flags.write && result.edits.length > 0) await writeSource(source, result.text);
    return { name, text, result };
  } catch (error) {
    if (!(error instanceof NearmissError)) throw error;
    return { error: error.message };
  }
}
