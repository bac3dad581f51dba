// Real files, with errors made in them from a seed.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Span, TextEdit } from '../core/base/text.ts';
import { applied } from '../core/splicing/edits.ts';
import type { Random } from '../training/random.ts';

const ERRORS = 3;
/** The fewest characters between two errors, as a share of the file. */
const DISTANT = 0.05;
const MOST_DRAWS = 12;

export function lineCountOf(text: string): number {
  return text.split('\n').length;
}

/** Three distant edits, each of which breaks the text alone. Undefined if the draws have no such three. */
export function withErrors(
  text: string,
  edits: readonly TextEdit[],
  random: Random,
  accepts: (texts: string[]) => boolean[],
): string | undefined {
  const drawn = Array.from({ length: edits.length > 0 ? MOST_DRAWS : 0 }, () => random.pick(edits));
  const chosen: TextEdit[] = [];
  const isDistant = ({ from }: Span) => chosen.every((other) => Math.abs(other.from - from) > DISTANT * text.length);
  for (const edit of drawn)
    if (chosen.length < ERRORS && isDistant(edit) && !accepts([applied(text, [edit])])[0]) chosen.push(edit);
  chosen.sort((a, b) => a.from - b.from);
  return chosen.length === ERRORS ? applied(text, chosen) : undefined;
}

/** The manifests of the installed packages, which the lock file pins. */
export function manifests(): string[] {
  const folders = readdirSync('node_modules').flatMap((name) =>
    name.startsWith('@') ? readdirSync(path.join('node_modules', name)).map((inner) => path.join(name, inner)) : name,
  );
  return folders
    .sort()
    .map((folder) => path.join('node_modules', folder, 'package.json'))
    .filter((file) => existsSync(file))
    .map((file) => readFileSync(file, 'utf8'));
}

export function jsonValueOf(text: string): string | undefined {
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    return undefined;
  }
}
