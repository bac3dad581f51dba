// The formats of other tools. docs/importing.md says what carries over from each.
import { StatementError } from '../native-statement.ts';
import { emptySyntax, type ForeignNotation, type GrammarSyntax, type Includes, type Notation } from '../syntax.ts';
import { ABNF, readAbnf } from './abnf.ts';
import { ANTLR } from './antlr-reader.ts';
import { antlrIncludes, readAntlr } from './antlr.ts';
import { bnfLexemes, readBnf } from './bnf.ts';
import { scan, type Lexeme, type Lexemes } from './cursor.ts';
import { ebnfLexemes, readEbnf } from './ebnf.ts';
import { LARK, readLark } from './lark.ts';
import { readYacc, YACC } from './yacc.ts';

interface Format {
  lexemes(source: string): Lexemes;
  read(source: string, includes: Includes): GrammarSyntax;
}

const FORMATS: Record<ForeignNotation, Format> = {
  antlr: { lexemes: () => ANTLR, read: readAntlr },
  yacc: { lexemes: () => YACC, read: readYacc },
  lark: { lexemes: () => LARK, read: readLark },
  abnf: { lexemes: () => ABNF, read: readAbnf },
  ebnf: { lexemes: ebnfLexemes, read: readEbnf },
  bnf: { lexemes: bnfLexemes, read: readBnf },
};

/** The extensions .bnf and .ebnf are used loosely, so the first rule decides between them. */
function formatOf(source: string, notation: ForeignNotation): Format {
  const firstRule = /^[ \t]*(?:(<[^>\r\n]+>)|(?:\[\w+\]\s*)?[\p{L}_][\p{L}\p{M}\p{N}_.-]*)\s*::=/mu.exec(
    source.replace(/^\uFEFF/, ''),
  );
  if (!firstRule || (notation !== 'bnf' && notation !== 'ebnf')) return FORMATS[notation];
  return firstRule[1] ? FORMATS.bnf : FORMATS.ebnf;
}

export function readForeign(source: string, notation: ForeignNotation, includes: Includes): GrammarSyntax {
  try {
    return formatOf(source, notation).read(source, includes);
  } catch (error) {
    if (error instanceof StatementError) return { ...emptySyntax(notation), problems: [error.problem] };
    throw error;
  }
}

export function scanForeign(source: string, notation: ForeignNotation): Lexeme[] {
  return scan(source, formatOf(source, notation).lexemes(source));
}

/** The files named by `@table`. Only plain names that end in .table match, so a grammar cannot read other files. */
function tablesNamedIn(source: string): string[] {
  return Array.from(
    source.matchAll(/@table\s+["']([\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_ .-]*\.table)["']/gu),
    ([, name]) => name,
  );
}

/** Reads the files that a grammar needs beside it, and those that they need. `read` gives undefined for one that is missing. */
export async function gatherIncludes(
  source: string,
  notation: Notation,
  read: (name: string) => Promise<string | undefined>,
): Promise<Includes> {
  const includes: Record<string, string> = {};
  for (const name of notation === 'native' ? tablesNamedIn(source) : []) {
    const text = await read(name);
    if (text !== undefined) includes[name] = text;
  }
  const names = new Set(notation === 'antlr' ? antlrIncludes(source) : []);
  for (const name of names) {
    const text = /^[\p{L}\p{M}\p{N}_]+\.g4$/u.test(name) ? await read(name) : undefined;
    if (text !== undefined) for (const next of antlrIncludes((includes[name] = text))) names.add(next);
  }
  return includes;
}
