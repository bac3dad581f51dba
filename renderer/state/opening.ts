// Which of the files that are opened together are parts of a grammar.
import { guessNotation } from '../../core/notations/guess.ts';
import { gatherIncludes } from '../../core/notations/includes.ts';
import { notationOf, type Notation } from '../../core/grammar/syntax.ts';
import type { TextFile } from '../../core/protocol/desktop.ts';

type Named = Pick<TextFile, 'name' | 'text'>;

/** Those of `offered` that a grammar needs, under the names that it knows them by. It has `known` already. */
export async function partsOf(
  grammar: Named,
  notation: Notation,
  offered: readonly TextFile[],
  known: readonly Named[] = [],
): Promise<TextFile[]> {
  const find = <File extends Named>(files: readonly File[], path: string) =>
    files.find(({ name }) => name === path || path.endsWith(`/${name}`));
  const includes = await gatherIncludes(grammar.name, grammar.text, notation, {
    names: () => Promise.resolve(offered.map(({ name }) => name)),
    read: (name) => Promise.resolve((find(offered, name) ?? find(known, name))?.text),
  });
  return Object.keys(includes).flatMap((name) => {
    const file = find(offered, name);
    return file ? { ...file, name } : [];
  });
}

/** The files that are no part of another, each with its parts. Grammars come first. */
export async function wholesAmong(files: readonly TextFile[]): Promise<TextFile[]> {
  const wholes: TextFile[] = [];
  for (const file of files) {
    const others = files.filter((other) => other !== file);
    const given =
      others.length > 0 ? await partsOf(file, notationOf(file.name) ?? guessNotation(file.text), others) : [];
    const beside = file.parts?.filter(({ name }) => !given.some((part) => part.name === name)) ?? [];
    wholes.push({ ...file, parts: [...given, ...beside] });
  }
  const holds = ({ parts = [] }: TextFile, part: TextFile) =>
    parts.some(({ name }) => name.split('/').pop() === part.name);
  // Of two that need each other, the first is the whole.
  return wholes
    .filter((file, at) => !wholes.some((other, place) => holds(other, file) && (place < at || !holds(file, other))))
    .sort((a, b) => Number(!notationOf(a.name)) - Number(!notationOf(b.name)));
}
