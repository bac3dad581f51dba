// Every notation that is read. A new one is a row here, and its extension in grammar/notation.ts.
import { StatementError } from '../grammar/failure.ts';
import { emptySyntax, type GrammarSyntax, type Includes, type Settings } from '../grammar/syntax.ts';
import type { ForeignNotation, Notation } from '../grammar/notation.ts';
import { ABNF, readAbnf } from './abnf.ts';
import { readAntlr } from './antlr/antlr.ts';
import { ANTLR } from './antlr/reader.ts';
import { bnfLexemes, readBnf } from './bnf.ts';
import { ebnfLexemes, readEbnf } from './ebnf.ts';
import { GBNF, readGbnf } from './gbnf.ts';
import { scan, type Lexemes } from './importing/cursor.ts';
import { foreignHighlights, foreignOccurrences } from './importing/marks.ts';
import { readJflap } from './jflap/grammar.ts';
import { readLark } from './lark/lark.ts';
import { LARK } from './lark/reader.ts';
import { nativeHighlights, nativeOccurrences } from './native/marks.ts';
import { readNative } from './native/native.ts';
import { NEARLEY, readNearley } from './nearley.ts';
import { plainHighlights, plainOccurrences } from './plain/marks.ts';
import { readPlain } from './plain/plain.ts';
import { pushdownHighlights, readTypedPushdown } from './pushdown.ts';
import type { Highlight, Occurrence } from './roles.ts';
import { textbookHighlights, textbookOccurrences } from './textbook/marks.ts';
import { readTextbook } from './textbook/textbook.ts';
import { JSON_LEXEMES } from './tree-sitter/json.ts';
import { readTreeSitter } from './tree-sitter/tree-sitter.ts';
import { YACC } from './yacc/reader.ts';
import { readYacc } from './yacc/yacc.ts';

interface Reader {
  /** A rule, to show to the author of a grammar that has none. */
  example: string;
  read(source: string, includes: Includes, settings: Settings): GrammarSyntax;
  highlights(source: string): Highlight[];
  occurrences(source: string): Occurrence[];
}

/** Another tool's notation. docs/importing.md says what carries over from each. */
interface Format {
  lexemes(source: string): Lexemes;
  read: Reader['read'];
}

const BNF: Format = { lexemes: bnfLexemes, read: readBnf };
const EBNF: Format = { lexemes: ebnfLexemes, read: readEbnf };
const FIRST_BNF_RULE = /^[ \t]*(?:(<[^>\r\n]+>)|(?:\[\w+\]\s*)?[\p{L}_][\p{L}\p{M}\p{N}_.-]*)\s*::=/mu;

export const READERS: Record<Notation, Reader> = {
  native: {
    example: 'pair = "(" pair? ")"',
    read: (source, _, settings) => readNative(source, settings),
    highlights: nativeHighlights,
    occurrences: nativeOccurrences,
  },
  plain: {
    example: 'START -> ( START ) | ε',
    read: readPlain,
    highlights: plainHighlights,
    occurrences: plainOccurrences,
  },
  textbook: {
    example: 'S → (S)S | ε',
    read: (source) => readTextbook(source).syntax,
    highlights: textbookHighlights,
    occurrences: textbookOccurrences,
  },
  jflap: {
    example: '<production><left>S</left><right>ab</right></production>',
    read: (source, _, settings) => readJflap(source, settings),
    highlights: () => [],
    occurrences: () => [],
  },
  pushdown: {
    example: 'p -> q: a, Z → A Z',
    read: readTypedPushdown,
    highlights: pushdownHighlights,
    occurrences: () => [],
  },
  antlr: foreign('antlr', "pair : '(' pair? ')' ;", { lexemes: () => ANTLR, read: readAntlr }),
  yacc: foreign('yacc', "pair : '(' pair ')' | ;", { lexemes: () => YACC, read: readYacc }),
  lark: foreign('lark', 'start: "(" start? ")"', { lexemes: () => LARK, read: readLark }),
  abnf: foreign('abnf', 'pair = "(" [pair] ")"', { lexemes: () => ABNF, read: readAbnf }),
  nearley: foreign('nearley', 'pair -> "(" pair:? ")"', { lexemes: () => NEARLEY, read: readNearley }),
  ebnf: foreign('ebnf', "pair ::= '(' pair? ')'", byFirstRule(EBNF)),
  bnf: foreign('bnf', '<pair> ::= "(" <pair> ")" | ""', byFirstRule(BNF)),
  gbnf: foreign('gbnf', 'root ::= "(" root? ")"', { lexemes: () => GBNF, read: readGbnf }),
  'tree-sitter': foreign('tree-sitter', '"rules": { "pair": { "type": "STRING", "value": "()" } }', {
    lexemes: () => JSON_LEXEMES,
    read: readTreeSitter,
  }),
};

/** The first syntax error ends such a reading. */
function foreign(notation: ForeignNotation, example: string, format: Format): Reader {
  const lexemesOf = (source: string) => scan(source, format.lexemes(source));
  return {
    example,
    read(source, includes, settings) {
      try {
        return format.read(source, includes, settings);
      } catch (error) {
        if (error instanceof StatementError) return { ...emptySyntax(notation), problems: [error.problem] };
        throw error;
      }
    },
    highlights: (source) => foreignHighlights(lexemesOf(source), notation),
    occurrences: (source) => foreignOccurrences(lexemesOf(source), notation),
  };
}

/** The extensions .bnf and .ebnf are used loosely, so the first rule decides between them. */
function byFirstRule(usual: Format): Format {
  const formatOf = (source: string) => {
    const firstRule = FIRST_BNF_RULE.exec(source.replace(/^\uFEFF/, ''));
    if (!firstRule) return usual;
    return firstRule[1] ? BNF : EBNF;
  };
  return {
    lexemes: (source) => formatOf(source).lexemes(source),
    read: (source, includes, settings) => formatOf(source).read(source, includes, settings),
  };
}
