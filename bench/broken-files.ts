// Real files, with errors made in them from a seed.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Span, TextEdit } from '../core/base/text.ts';
import { compile } from '../core/language/compile.ts';
import { lex } from '../core/lexer/lexer.ts';
import { applied } from '../core/base/edits.ts';
import { BUILTINS } from '../grammars/index.ts';
import { RESOURCES } from '../node/resources.ts';
import type { Random } from '../core/base/random.ts';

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

export interface Broken {
  text: string;
  broken: string;
}

export type Mistake = (token: string, next: string) => string | undefined;

export const removing =
  (marks: string): Mistake =>
  (token) =>
    token.length === 1 && marks.includes(token) ? '' : undefined;

export function errorsIn(language: string): (text: string, error: Mistake) => TextEdit[] {
  const builtin = BUILTINS.filter(({ name }) => name === language)[0];
  const { grammar } = compile(builtin.source, builtin, RESOURCES);
  return (text, error) => {
    const tokens = lex(grammar, text).tokens.filter(({ isLayout }) => !isLayout);
    const texts = tokens.map(({ from, to }) => text.slice(from, to));
    return tokens.flatMap(({ from, to }, at) => {
      const insert = error(texts[at], texts[at + 1] ?? '');
      return insert === undefined ? [] : { from, to, insert };
    });
  };
}

/** The first few are run twice, to load the models and warm the compiler up. */
export async function timed(files: readonly Broken[], restore: (broken: string) => Promise<string>) {
  const results: (Broken & { result: string; time: number })[] = [];
  for (const file of [...files.slice(0, 3), ...files]) {
    const start = performance.now();
    results.push({ ...file, result: await restore(file.broken), time: performance.now() - start });
  }
  return results.slice(-files.length);
}

export function share(outcomes: readonly boolean[]): string {
  return (outcomes.filter(Boolean).length / outcomes.length).toFixed(3);
}
