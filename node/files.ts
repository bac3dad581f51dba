// Reading and writing a user's files, for the command line and the app alike.
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { decodeText } from '../core/base/encoding.ts';
import { LimitError, messageOf, NearmissError } from '../core/base/errors.ts';
import { enforceLimit } from '../core/base/limits.ts';
import { gatherIncludes } from '../core/grammar/foreign/index.ts';
import type { Includes, Notation } from '../core/grammar/syntax.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export function explained(error: unknown, action: string): Error {
  if (error instanceof LimitError) return new LimitError(`Cannot ${action}: ${error.message}`);
  if (error instanceof NearmissError) return error;
  return new NearmissError(
    `Cannot ${action}: ${REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`,
  );
}

export async function readText(file: string): Promise<string> {
  try {
    enforceLimit('fileBytes', (await stat(file)).size);
    return decodeText(await readFile(file), file);
  } catch (error) {
    throw explained(error, `read ${file}`);
  }
}

/** The files that a grammar needs from its own folder. */
export function includesOf(file: string, source: string, notation: Notation): Promise<Includes> {
  const beside = (name: string) => path.join(path.dirname(file), name);
  return gatherIncludes(source, notation, async (name) =>
    existsSync(beside(name)) ? readText(beside(name)) : undefined,
  );
}

/** Writes beside the file and then renames, so that a failure leaves the old content whole. */
export async function writeText(file: string, text: string): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const draft = `${target}.${randomUUID()}.tmp`;
  try {
    await writeFile(draft, text, { flush: true });
    const old = await stat(target).catch(() => undefined);
    if (old) await chmod(draft, old.mode);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw explained(error, `write ${file}`);
  }
}
