// The formats of other tools. docs/importing.md says what carries over from each.
import { StatementError } from '../../grammar/failure.ts';
import {
  emptySyntax,
  type ForeignNotation,
  type GrammarSyntax,
  type Includes,
  type Settings,
} from '../../grammar/syntax.ts';
import { ABNF, readAbnf } from '../abnf.ts';
import { readAntlr } from '../antlr/antlr.ts';
import { ANTLR } from '../antlr/reader.ts';
import { bnfLexemes, readBnf } from '../bnf.ts';
import { scan, type Lexeme, type Lexemes } from './cursor.ts';
import { ebnfLexemes, readEbnf } from '../ebnf.ts';
import { readLark } from '../lark/lark.ts';
import { LARK } from '../lark/reader.ts';
import { NEARLEY, readNearley } from '../nearley.ts';
import { YACC } from '../yacc/reader.ts';
import { readYacc } from '../yacc/yacc.ts';

interface Format {
  lexemes(source: string): Lexemes;
  read(source: string, includes: Includes, settings: Settings): GrammarSyntax;
}

const FORMATS: Record<ForeignNotation, Format> = {
  antlr: { lexemes: () => ANTLR, read: readAntlr },
  yacc: { lexemes: () => YACC, read: readYacc },
  lark: { lexemes: () => LARK, read: readLark },
  abnf: { lexemes: () => ABNF, read: readAbnf },
  ebnf: { lexemes: ebnfLexemes, read: readEbnf },
  nearley: { lexemes: () => NEARLEY, read: readNearley },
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

export function readForeign(
  source: string,
  notation: ForeignNotation,
  includes: Includes,
  settings: Settings = {},
): GrammarSyntax {
  try {
    return formatOf(source, notation).read(source, includes, settings);
  } catch (error) {
    if (error instanceof StatementError) return { ...emptySyntax(notation), problems: [error.problem] };
    throw error;
  }
}

export function scanForeign(source: string, notation: ForeignNotation): Lexeme[] {
  return scan(source, formatOf(source, notation).lexemes(source));
}
