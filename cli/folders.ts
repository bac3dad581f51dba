import { statSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { NearmissError } from '../core/base/errors.ts';
import { isPassedOver } from '../core/base/model-files.ts';
import { BUILTINS } from '../grammars/index.ts';
import { explained } from '../node/files.ts';
import { ignoresAt, NO_IGNORES, type Ignores } from './ignores.ts';

export interface FolderFlags {
  /** False takes in what git ignores. */
  ignore?: boolean;
  /** Globs. */
  include?: readonly string[];
}

/** Each file that is named, and those in and below each folder. */
export async function filesAt(places: readonly string[], flags: FolderFlags): Promise<string[]> {
  const files: string[][] = [];
  for (const place of places) {
    const listing = await listingOf(place, flags);
    if (listing.files.length === 0 && listing.hasIgnored) throw noFileIn(place, listing);
    files.push(listing.files);
  }
  return files.flat();
}

interface Listing {
  files: string[];
  /** Whether anything was left out because git ignores it. */
  hasIgnored: boolean;
}

/** Links inside a folder are not followed. */
async function listingOf(place: string, { ignore = true }: FolderFlags): Promise<Listing> {
  const listing: Listing = { files: [], hasIgnored: false };
  const reading = <Result>(name: string, result: Promise<Result>) =>
    result.catch((error: unknown) => Promise.reject(explained(error, `read ${name}`)));
  const visit = async (folder: string, real: string, ignores: Ignores): Promise<void> => {
    for (const entry of await reading(folder, readdir(folder, { withFileTypes: true }))) {
      if (isPassedOver(entry.name) || !(entry.isFile() || entry.isDirectory())) continue;
      const inner = path.join(real, entry.name);
      if (ignores.has(inner, entry.isDirectory())) listing.hasIgnored = true;
      else if (entry.isFile()) listing.files.push(path.join(folder, entry.name));
      else await visit(path.join(folder, entry.name), inner, await ignores.within(inner));
    }
  };
  if (!(await reading(place, stat(place))).isDirectory()) return { ...listing, files: [place] };
  const real = await reading(place, realpath(place));
  await visit(place, real, ignore ? await ignoresAt(real) : NO_IGNORES);
  listing.files.sort();
  return listing;
}

function noFileIn(folder: string, { hasIgnored }: Listing, globs?: readonly string[]): NearmissError {
  const matching = globs ? ` that matches ${globs.join(' or ')}` : '';
  const advice = [
    ...(hasIgnored ? ['What git ignores is left out, unless you pass --no-ignore'] : []),
    ...(globs ? ['Choose others with --include'] : []),
  ];
  return new NearmissError([`${folder} has no file${matching}`, ...advice].join('. '));
}

export function isFolder(place: string): boolean {
  try {
    return statSync(place).isDirectory();
  } catch {
    return false;
  }
}

/** The texts of a grammar in a folder. If they may be written to, it does not guess among several kinds of file. */
export async function textsIn(
  folder: string,
  grammar: string,
  flags: FolderFlags,
  { isReadOnly = false } = {},
): Promise<string[]> {
  const listing = await listingOf(folder, flags);
  const all = listing.files.filter((file) => path.resolve(file) !== path.resolve(grammar));
  const globs = flags.include ?? BUILTINS.find(({ name }) => name === grammar)?.extensions?.map((each) => `*.${each}`);
  const { matchesGlob } = await import('./globs.ts');
  const texts = all.filter((file) => globs?.some((glob) => matchesGlob(path.relative(folder, file), glob)) ?? true);
  const kinds = [...new Set(texts.map((file) => `*${path.extname(file)}`))];
  if (!globs && !isReadOnly && kinds.length > 1)
    throw new NearmissError(
      `${folder} has several kinds of file (${kinds.slice(0, 5).join(', ')}). Choose with --include`,
    );
  if (texts.length === 0) throw noFileIn(folder, listing, globs);
  return texts;
}
