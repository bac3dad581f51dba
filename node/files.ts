// Reading and writing a user's files, for the command line and the app alike.
import { createHash, randomUUID } from 'node:crypto';
import { constants, createReadStream, existsSync } from 'node:fs';
import { access, chmod, chown, mkdir, readdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { decode, encode, type Decoded } from '../core/base/encoding.ts';
import { LimitError, messageOf, NearmissError } from '../core/base/errors.ts';
import { enforceLimit } from '../core/base/limits.ts';
import type { Includes } from '../core/grammar/syntax.ts';
import type { Notation } from '../core/grammar/notation.ts';
import { gatherIncludes } from '../core/notations/includes.ts';

/** A file as it was read. */
export interface SourceFile extends Decoded {
  path: string;
  /** A hash of its bytes, to tell later whether it has changed. */
  digest: string;
}

/** The file is no longer what was read, so writing it would undo someone's change. */
export class FileChangedError extends NearmissError {}

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EEXIST: 'a file has that name',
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

/** A pipe or a device has no size to ask for, so the bytes are counted as they come. */
export async function readBytes(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    enforceLimit('fileBytes', (size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readSource(file: string): Promise<SourceFile> {
  try {
    enforceLimit('fileBytes', (await stat(file)).size);
    const bytes = await readBytes(createReadStream(file));
    return { path: file, ...decode(bytes, file), digest: digestOf(bytes) };
  } catch (error) {
    throw explained(error, `read ${file}`);
  }
}

export async function readText(file: string): Promise<string> {
  return (await readSource(file)).text;
}

/** The files that a grammar needs from its own folder. */
export function includesOf(file: string, source: string, notation: Notation, read = readText): Promise<Includes> {
  const beside = (name: string) => path.join(path.dirname(file), name);
  return gatherIncludes(path.basename(file), source, notation, {
    names: () => readdir(path.dirname(file)).catch(() => []),
    read: async (name) => (existsSync(beside(name)) ? read(beside(name)) : undefined),
  });
}

/**
 * Replaces a file by a text in the given encoding, and gives it as it then is. With a digest, a file that has changed
 * since is left alone. The text holds its own mark and line ends, so what was not edited keeps its bytes.
 */
export async function writeSource(
  { path: file, encoding, digest }: Pick<SourceFile, 'path' | 'encoding'> & { digest?: string },
  text: string,
): Promise<SourceFile> {
  const bytes = encode({ text, encoding }, file);
  await replace(file, bytes, digest);
  return { path: file, text, encoding, digest: digestOf(bytes) };
}

/** For the files that Nearmiss itself makes, in UTF-8. */
export function writeText(file: string, text: string): Promise<void> {
  return replace(file, Buffer.from(text));
}

export async function makeFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
  } catch (error) {
    throw explained(error, `make the folder ${folder}`);
  }
}

/** Whether two paths lead to one file that exists. */
export async function isSameFile(one: string, other: string): Promise<boolean> {
  const [first, second] = await Promise.all([one, other].map((file) => realpath(file).catch(() => undefined)));
  return first !== undefined && first === second;
}

/** Writes beside the file and then renames, so that a failure leaves the old content whole. */
async function replace(file: string, bytes: Uint8Array, digest?: string): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const draft = path.join(path.dirname(target), `.nearmiss-${randomUUID()}.tmp`);
  try {
    const old = await stat(target).catch(() => undefined);
    if (old && !old.isFile()) throw new Error(old.isDirectory() ? REASONS.EISDIR : 'it is not a regular file');
    // Check that the file is writable, since a rename needs only the folder's permission.
    if (old) await access(target, constants.W_OK);
    await writeFile(draft, bytes, { flush: true, flag: 'wx', mode: old && 0o600 });
    if (old) {
      // Only root may set the owner. Failing that, try to keep at least the group.
      await chown(draft, old.uid, old.gid)
        .catch(() => chown(draft, -1, old.gid))
        .catch(() => undefined);
      await chmod(draft, old.mode);
    }
    if (digest !== undefined) await checkUnchanged(file, digest);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw explained(error, `write ${file}`);
  }
}

async function checkUnchanged(file: string, digest: string): Promise<void> {
  if (!existsSync(file)) throw new FileChangedError(`${file} was moved or deleted after it was read`);
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  if (hash.digest('hex') !== digest) throw new FileChangedError(`${file} changed on the disk after it was read`);
}

function digestOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}
