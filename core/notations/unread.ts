// Notations that are not read. Some of their files would pass for one that is, with another meaning.

export const TREE_SITTER_SCRIPT = 'tree-sitter';

/** Each has the extensions that are its alone, and what gives it away under any name. */
const UNREAD: [name: string, extensions: string, sign?: RegExp][] = [
  [
    'Peggy or PEG.js',
    'pegjs peggy',
    /^\w+(?:\s+"[^"\n]*")?\s*=\s*(?:\w+:(?:\[|.*\{\s*(?:return\b|$))|(?:["'][^"'\n]*["']|\w+)\s+\/\s+(?:["'][^"'\n]*["']|\w+)\s*$)/m,
  ],
  ['parsing expression', 'peg leg', /^\w+\s*(?:<-|←)\s/m],
  ['pest', 'pest', /^\w+\s*=\s*[_@$!]?\{\s*[^}]*~/m],
  ['pegen', '', /^\w+\[\w+\*?\](?: \(memo\))?:|^@(?:(?:sub)?header|trailer) +(?:'''|""")/m],
  ['Ohm', 'ohm'],
  [TREE_SITTER_SCRIPT, '', /\bgrammar\(\s*\{\s*name\s*:/],
  ['Jison', 'jison', /^%lex\s*$/m],
  ['JavaCC', 'jj jjt', /^PARSER_BEGIN\s*\(/m],
  ['ANTLR 2 or 3', 'g2 g3', /^class\s+\w+\s+extends\s+(?:Parser|Lexer)\b|^tree\s+grammar\s/m],
  ['Lemon', 'lemon', /^%token_type\s*\{/m],
  ['Menhir or ocamlyacc', 'mly'],
  ['LALRPOP', 'lalrpop', /^grammar(?:<[^>\n]*>|\([^)\n]*\))*;/m],
  ['Lezer', '', /^@top\s+\w+\s*\{/m],
  ['Xtext or Langium', 'xtext langium'],
  ['textX', 'tx'],
  ['CUP', 'cup'],
  ['Coco/R', 'atg', /^COMPILER\s+\w+\s*$/m],
  ['BNFC', 'lbnf', /^[A-Z]\w*\s*\.\s+[A-Z]\w*\s*::=.*;\s*$/m],
  ['TatSu', 'tatsu', /^@@grammar\s*::/m],
  ['JSGF', 'jsgf', /^#JSGF\b/m],
  ['SDF', 'sdf sdf3'],
];

/** `mayGoByText` is false where the text has a meaning in a notation that is read. */
export function unreadNotationOf(fileName: string, source: string, mayGoByText: () => boolean): string | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase();
  const byName = UNREAD.find(([, extensions]) => extension !== undefined && extensions.split(' ').includes(extension));
  const byText = UNREAD.find(([, , sign]) => sign?.test(source));
  return (byName ?? (byText && mayGoByText() ? byText : undefined))?.[0];
}
