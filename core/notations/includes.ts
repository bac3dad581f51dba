// The other files that a grammar needs, which a host reads from beside it.
import { antlrIncludes } from './antlr/antlr.ts';
import { larkIncludes } from './lark/imports.ts';
import { nearleyIncludes } from './nearley.ts';
import { isLexerFile } from './yacc/lexer.ts';
import { yaccTokenNames } from './yacc/yacc.ts';
import type { Includes } from '../grammar/syntax.ts';
import type { Dialect, Notation } from '../grammar/notation.ts';

/** The folder that a grammar is in. */
export interface Folder {
  names(): Promise<string[]>;
  /** Gives undefined for a file that is missing. */
  read(name: string): Promise<string | undefined>;
}

const tablesNamedIn = (source: string) =>
  Array.from(source.matchAll(/@table\s+["']([^"'\r\n]+)["']/g), ([, name]) => name);

/** Only plain names with the notation's own extension are read, so a grammar can reach no other file. */
const NAMING: Partial<Record<Notation, [namesIn: (source: string) => string[], allowed: RegExp]>> = {
  native: [tablesNamedIn, /^[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_ .-]*\.table$/u],
  antlr: [antlrIncludes, /^[\p{L}\p{M}\p{N}_]+\.g4$/u],
  lark: [larkIncludes, /^(?:\w+\/)*\w+\.lark$/],
  nearley: [nearleyIncludes, /^(?:[\w-]+\/)*[\w-]+\.ne$/],
};

/** Reads the files that a grammar needs beside it, and those that they need. */
export async function gatherIncludes(
  fileName: string,
  source: string,
  notation: Notation,
  folder: Folder,
): Promise<Includes> {
  if (notation === 'yacc') return lexerFor(fileName, source, folder);
  const includes: Record<string, string> = {};
  const [namesIn, allowed] = NAMING[notation] ?? [];
  const names = new Set(namesIn?.(source));
  for (const name of names) {
    const text = allowed?.test(name) && name !== fileName ? await folder.read(name) : undefined;
    if (text !== undefined) for (const next of namesIn?.((includes[name] = text)) ?? []) names.add(next);
  }
  return includes;
}

/** The lexer of the same name. Failing that, the one that mentions the most of the grammar's tokens, if that is most of them. */
async function lexerFor(fileName: string, source: string, folder: Folder): Promise<Includes> {
  const stemOf = (name: string) => name.replace(/\.\w+$/, '');
  const names = (await folder.names()).filter(isLexerFile).sort();
  const tokens = yaccTokenNames(source);
  const namesake = names.find((name) => stemOf(name) === stemOf(fileName));
  let best: Includes = {};
  let most: number = namesake ? -1 : tokens.length / 2;
  for (const name of namesake ? [namesake] : names) {
    const text = (await folder.read(name)) ?? '';
    const words = new Set(text.replaceAll('make_', '').match(/\w+/g));
    const count = tokens.filter(({ name, inCode }) => words.has(name) || words.has(inCode)).length;
    if (count > most) {
      best = { [name]: text };
      most = count;
    }
  }
  return best;
}

/** For a file that a grammar in some notation needs. */
export function dialectOf(fileName: string, notation: Notation): Dialect {
  return notation === 'yacc' ? 'lex' : fileName.endsWith('.table') ? 'table' : notation;
}
