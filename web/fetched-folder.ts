import { messageOf, NearmissError } from '../core/base/errors.ts';
import type { ModelFolder } from '../grammars/models.ts';

/** A fetch that fails is tried again when the file is next wanted. */
export function fetchedFolder(bytesOf: (file: string) => Promise<Uint8Array>): ModelFolder {
  const fetches = new Map<string, Promise<void>>();
  const contents = new Map<string, Uint8Array>();
  async function fetchOne(file: string): Promise<void> {
    try {
      contents.set(file, await bytesOf(file));
    } catch (error) {
      fetches.delete(file);
      throw new NearmissError(`${file} could not be fetched (${messageOf(error)})`);
    }
  }
  return {
    async fetch(files) {
      for (const file of files) if (!fetches.has(file)) fetches.set(file, fetchOne(file));
      await Promise.all(files.map((file) => fetches.get(file)));
    },
    read(file) {
      const bytes = contents.get(file);
      if (!bytes) throw new Error(`${file} was read before it was fetched`);
      return bytes;
    },
  };
}
