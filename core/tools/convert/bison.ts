// Writes a grammar for Bison, and has flex.ts write its lexer. A grammar that is not LALR(1) gets a GLR parser.
import { getOrAdd, reachable } from '../../base/collections.ts';
import { LimitError } from '../../base/errors.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { BisonParser } from '../../parsers/lr/bison.ts';
import { flattened } from './flatten.ts';
import { writeFlex } from './flex.ts';
import { withoutLeftRecursion } from './left-recursion.ts';
import { codesOf, escaped, fileOf } from './printer.ts';
import { usedRules } from './rules.ts';
import type { ExportedFile, Source } from './source.ts';
import { Spelling } from './spelling.ts';
import { itemsOf, type Rules, type Term } from './term.ts';

const RESERVED = 'error YYEOF YYUNDEF YYEMPTY INITIAL';
const PREFIX = 'TOKEN_';

export function writeBison(source: Source): ExportedFile[] {
  const { name, lexicon, grammar } = source;
  source.separateLexer();
  source.noteLabels();
  source.ruleless(lexicon.rules, 'only declared');
  const spelling = new Spelling(RESERVED);
  const tokenName = (terminal: SymbolId) => spelling.token(terminal, lexicon.nameOf(terminal));
  const texts = grammar.terminals.map(({ text }) => text);
  // Bison's strings are of bytes, and two tokens cannot share one.
  const quotedOf = (terminal: SymbolId) => {
    const text = texts[terminal];
    if (text === undefined || !/^[ -~\t\r\n]+$/.test(text) || texts.indexOf(text) !== terminal) return undefined;
    const quote = text.length === 1 ? "'" : '"';
    const characters = codesOf(text).map((code) => escaped(code, `\\${quote}`));
    return quote + characters.join('') + quote;
  };
  const isCharacter = (terminal: SymbolId) => quotedOf(terminal)?.startsWith("'") === true;
  const symbolOf = (term: Term) => {
    if (term.kind === 'token') return quotedOf(term.terminal) ?? tokenName(term.terminal);
    return spelling.rule(term.kind === 'name' ? term.name : '');
  };

  // A GLR parser loops on a cycle of rules, and on left recursion behind something empty.
  const flat = (written: Rules) => flattened(written, (terminal) => lexicon.nameOf(terminal));
  const rules = usedRules(flat(withoutLeftRecursion(flat(source.rules), 'visible')));
  const rows = new Map(
    Array.from(rules, ([left, alternatives]) => [
      spelling.rule(left),
      alternatives.map((alternative) => itemsOf(alternative).map(symbolOf)),
    ]),
  );
  const conflicts = conflictsOf(rows);
  const merging = conflicts && mergingRules(rows, conflicts.rules);
  if (conflicts)
    source.notes.add(
      'The grammar is not LALR(1), so the parser is a GLR parser. It keeps one tree, and may run out of memory on a text with very many',
    );

  const terminals = new Set([...source.terminals, ...lexicon.rules.flatMap(({ terminal }) => terminal ?? [])]);
  const declarations = [...terminals]
    .filter((terminal) => !isCharacter(terminal))
    .map((terminal) => `%token ${[tokenName(terminal), quotedOf(terminal) ?? []].flat().join(' ')}`);
  const definitions = Array.from(rows, ([left, own]) => {
    const texts = own.map((row) => row.join(' ') || '%empty');
    const width = Math.max(...texts.map(({ length }) => length));
    const lines = texts.map((text) => (merging?.has(left) ? `${text.padEnd(width)}  %merge <first>` : text));
    return `${left}\n  : ${lines.join('\n  | ')}\n  ;`;
  });
  const parser = fileOf(
    `/* bison -d ${name}.y && flex ${name}.l && cc -o ${name} ${name}.tab.c lex.yy.c */`,
    ['%{', '#include <stdio.h>', '', 'int yylex(void);', 'void yyerror(const char *message);', '%}'],
    [`%define api.token.prefix {${PREFIX}}`, '%define parse.error verbose'],
    conflicts ? generalDeclarations(conflicts) : [],
    declarations,
    `%start ${[...rows.keys()][0]}`,
    '%%',
    ...definitions,
    '%%',
    EPILOGUE,
  );
  const returned = (terminal: SymbolId) =>
    isCharacter(terminal) ? symbolOf({ kind: 'token', terminal }) : PREFIX + tokenName(terminal);
  return [
    { name: `${name}.y`, text: parser },
    { name: `${name}.l`, text: writeFlex(source, returned, `${PREFIX}YYUNDEF`) },
  ];
}

const EPILOGUE = `#ifndef NO_MAIN
void yyerror(const char *message) {
  fprintf(stderr, "%s\\n", message);
}

/* Exits with 0 if standard input is a sentence. */
int main(void) {
  return yyparse();
}
#endif`;

type Rows = ReadonlyMap<string, string[][]>;

interface Conflicts {
  /** Absent if the table is too large to be made here. */
  counts?: { shiftReduce: number; reduceReduce: number };
  /** Those that one of the conflicts would reduce to. */
  rules: Set<string>;
}

function conflictsOf(rows: Rows): Conflicts | undefined {
  const span = { from: 0, to: 0 };
  const productions = [...rows].flatMap(([left, own]) =>
    own.map((row) => ({ left, right: row.map((name) => ({ name })), span })),
  );
  const syntax = { productions, start: productions[0].left, precedences: new Map(), isGeneral: true };
  const parser = new BisonParser({ ...syntax, declared: { isCanonical: false } });
  const counts = { shiftReduce: 0, reduceReduce: 0 };
  const rules = new Set<string>();
  try {
    const { states, cellsIn } = parser.table();
    for (const state of states)
      for (const { shifts, reductions } of cellsIn(state).values()) {
        counts.shiftReduce += Number(shifts);
        counts.reduceReduce += reductions.length - 1;
        if (shifts || reductions.length > 1) for (const rule of reductions) rules.add(parser.productions[rule].left);
      }
  } catch (error) {
    if (error instanceof LimitError) return { rules: new Set(rows.keys()) };
    throw error;
  }
  return rules.size > 0 ? { counts, rules } : undefined;
}

/** Two parses can meet only in a rule that holds a conflict, and that has a choice of alternatives or of cuts. */
function mergingRules(rows: Rows, conflicted: ReadonlySet<string>): Set<string> {
  const users = new Map<string, string[]>();
  for (const [left, own] of rows) for (const symbol of own.flat()) getOrAdd(users, symbol, () => []).push(left);
  const hasChoice = (own: string[][] = []) => own.length > 1 || own[0].filter((symbol) => rows.has(symbol)).length > 1;
  return new Set(
    [...reachable(conflicted, (left) => users.get(left) ?? [])].filter((left) => hasChoice(rows.get(left))),
  );
}

function generalDeclarations({ counts }: Conflicts): string[] {
  return [
    '%glr-parser',
    ...(counts ? [`%expect ${counts.shiftReduce}`, `%expect-rr ${counts.reduceReduce}`] : []),
    '%code {',
    '  #define YYMAXDEPTH 1000000',
    '  /* Of two trees for one text, the first is kept. */',
    '  static YYSTYPE first(YYSTYPE one, YYSTYPE other) { (void) other; return one; }',
    '}',
  ];
}
