import { statSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { NearmissError } from '../core/base/errors.ts';
import { isPassedOver } from '../core/base/model-files.ts';
import { BUILTINS } from '../grammars/index.ts';
import { explained } from '../node/files.ts';

/** A file itself, or those in and below a folder. Links inside a folder are not followed. */
export async function filesAt(place: string): Promise<string[]> {
  try {
    if (!(await stat(place)).isDirectory()) return [place];
    const entries = await readdir(place, { withFileTypes: true });
    const kept = entries.filter((entry) => !isPassedOver(entry.name) && (entry.isFile() || entry.isDirectory()));
    return (await Promise.all(kept.map(({ name }) => filesAt(path.join(place, name))))).flat().sort();
  } catch (error) {
    throw explained(error, `read ${place}`);
  }
}

export function isFolder(place: string): boolean {
  try {
    return statSync(place).isDirectory();
  } catch {
    return false;
  }
}

/** The texts of a grammar in a folder. It does not guess among several kinds of file, since they may be written to. */
export async function textsIn(
  folder: string,
  grammar: string,
  patterns: readonly string[] | undefined,
): Promise<string[]> {
  const all = (await filesAt(folder)).filter((file) => path.resolve(file) !== path.resolve(grammar));
  const globs = patterns ?? BUILTINS.find(({ name }) => name === grammar)?.extensions?.map((each) => `*.${each}`);
  const { matchesGlob } = await import('./globs.ts');
  const texts = all.filter((file) => globs?.some((glob) => matchesGlob(path.relative(folder, file), glob)) ?? true);
  const kinds = [...new Set(texts.map((file) => `*${path.extname(file)}`))];
  if (!globs && kinds.length > 1)
    throw new NearmissError(
      `${folder} has several kinds of file (${kinds.slice(0, 5).join(', ')}). Choose with --include`,
    );
  if (texts.length === 0)
    throw new NearmissError(
      `${folder} has no file${globs ? ` that matches ${globs.join(' or ')}. Choose others with --include` : ''}`,
    );
  return texts;
}

/** From the path's own folder up to the root. */
export function foldersAbove(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file ? [] : [folder, ...foldersAbove(folder)];
}
