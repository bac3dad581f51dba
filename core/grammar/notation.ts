// The names of the notations, and their files' extensions.

export type ForeignNotation = 'antlr' | 'yacc' | 'lark' | 'abnf' | 'ebnf' | 'bnf' | 'nearley' | 'gbnf' | 'tree-sitter';
export type OwnNotation = 'native' | 'plain' | 'textbook';
export type Notation = OwnNotation | ForeignNotation | 'jflap' | 'pushdown';

/** The first of each notation is the one that new files get. */
export const GRAMMAR_EXTENSIONS: Record<string, Notation> = {
  nmg: 'native',
  tidy: 'plain',
  cfg: 'plain',
  nmt: 'textbook',
  jff: 'jflap',
  pda: 'pushdown',
  g4: 'antlr',
  y: 'yacc',
  yy: 'yacc',
  ypp: 'yacc',
  yacc: 'yacc',
  bison: 'yacc',
  lark: 'lark',
  abnf: 'abnf',
  ebnf: 'ebnf',
  bnf: 'bnf',
  ne: 'nearley',
  gbnf: 'gbnf',
  'grammar.json': 'tree-sitter',
};

/** What one file of a grammar is written in. */
export type Dialect = Notation | 'lex' | 'table';

export const NOTATIONS = [...new Set(Object.values(GRAMMAR_EXTENSIONS))];

export function notationOf(fileName: string): Notation | undefined {
  // tree-sitter's extension is usually the whole of the name.
  const name = fileName.toLowerCase().replace(/(?:^|[/\\])(?=grammar\.json$)/, '.');
  return Object.entries(GRAMMAR_EXTENSIONS).find(([extension]) => name.endsWith(`.${extension}`))?.[1];
}

export function fileNameFor(name: string, notation: Notation): string {
  return `${name}.${Object.keys(GRAMMAR_EXTENSIONS).find((extension) => GRAMMAR_EXTENSIONS[extension] === notation)}`;
}

export function isForeign(notation: Notation): notation is ForeignNotation {
  return !isOwn(notation) && notation !== 'jflap' && notation !== 'pushdown';
}

/** Whether its rules stand in the file as text that a patch can change. */
export function isPatchable(notation: Notation): boolean {
  return notation !== 'jflap' && notation !== 'pushdown' && notation !== 'tree-sitter';
}

export function isOwn(notation: Notation): notation is OwnNotation {
  return notation === 'native' || notation === 'plain' || notation === 'textbook';
}
