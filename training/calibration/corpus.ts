// The grammars of a checkout of antlr/grammars-v4, each with the examples that it accepts.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { NearmissError } from '../../core/base/errors.ts';
import { compile, type Compiled, type Resources } from '../../core/language/compile.ts';
import { includesOf } from '../../node/files.ts';
import { RESOURCES } from '../../node/resources.ts';
import { isValid } from '../../core/language/learning/slips.ts';

const MOST_EXAMPLES = 10;
const MOST_BYTES = 30_000;

const read = (file: string) => (existsSync(file) ? readFileSync(file, 'utf8') : '');
const filesUnder = (folder: string) =>
  existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .sort()
        .map((name) => path.join(folder, name))
    : [];

export function grammarFoldersIn(checkout: string): string[] {
  return filesUnder(checkout).flatMap((file) => (path.basename(file) === 'desc.xml' ? path.dirname(file) : []));
}

/** Undefined unless the folder has one parser grammar, and that compiles. */
export async function suiteIn(
  folder: string,
  fits?: Resources['fits'],
): Promise<{ language: Compiled; examples: string[] } | undefined> {
  const files = readdirSync(folder).map((name) => path.join(folder, name));
  const parsers = files.filter((file) => file.endsWith('.g4') && /^\s*(?:parser\s+)?grammar\s/m.test(read(file)));
  if (parsers.length !== 1) return undefined;
  const source = read(parsers[0]);
  const settings = read(path.join(folder, 'desc.xml')) + read(path.join(folder, 'pom.xml'));
  const start = /<entry-?point>\s*(\w+)/i.exec(settings)?.[1];
  try {
    const includes = await includesOf(parsers[0], source, 'antlr');
    const language = compile(source, { notation: 'antlr', start, includes }, { ...RESOURCES, fits });
    const examples = filesUnder(path.join(folder, 'examples'))
      .filter(
        (file) => !/\.(?:tree|errors|md)$/.test(file) && statSync(file).isFile() && statSync(file).size <= MOST_BYTES,
      )
      .slice(0, MOST_EXAMPLES)
      .map(read);
    return { language, examples: examples.filter((text) => isValid(language.grammar, text)) };
  } catch (error) {
    if (error instanceof NearmissError) return undefined;
    throw error;
  }
}
