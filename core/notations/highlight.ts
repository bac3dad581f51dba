import { scan, type Kind, type Lexeme as ForeignLexeme } from './importing/cursor.ts';
import { scanForeign } from './importing/formats.ts';
import { LEX } from './yacc/lexer.ts';
import { scanNative, type Lexeme } from './native/scanner.ts';
import { scanPlain } from './plain/scanner.ts';
import { isForeign, type Dialect } from '../grammar/syntax.ts';
import type { Highlight, Role } from './roles.ts';
import { readTextbook } from './textbook/textbook.ts';

const NATIVE_ROLES: Record<Lexeme['kind'], Role> = {
  comment: 'comment',
  block: 'string',
  unclosedBlock: 'string',
  string: 'string',
  unclosedString: 'string',
  pattern: 'pattern',
  unclosedPattern: 'pattern',
  directive: 'keyword',
  weight: 'number',
  number: 'number',
  name: 'nonterminal',
  operator: 'operator',
  stray: 'invalid',
};

/** Colours a grammar's source from the scanners that read it. The spans ascend and do not overlap. */
export function highlightGrammar(source: string, dialect: Dialect): Highlight[] {
  if (dialect === 'jflap' || dialect === 'table') return [];
  if (dialect === 'lex') return highlightForeign(scan(source, LEX));
  if (isForeign(dialect)) return highlightForeign(scanForeign(source, dialect));
  if (dialect === 'textbook') return readTextbook(source).highlights;
  return dialect === 'native' ? highlightNative(source) : highlightPlain(source);
}

const FOREIGN_ROLES: Record<Kind, Role> = {
  comment: 'comment',
  action: 'comment',
  prose: 'comment',
  name: 'nonterminal',
  string: 'string',
  set: 'pattern',
  pattern: 'pattern',
  number: 'number',
  directive: 'keyword',
  operator: 'operator',
  stray: 'invalid',
};

function highlightForeign(lexemes: readonly ForeignLexeme[]): Highlight[] {
  return lexemes.map(({ kind, text, from, to }, index) => {
    if (kind === 'name' && /^_*\p{Lu}[\p{Lu}\p{N}_]*$/u.test(text)) return { from, to, role: 'token' };
    const defines = kind === 'name' && /^(::=|:|=\/?|-+>)$/.test(lexemes[index + 1]?.text ?? '');
    return { from, to, role: defines ? 'definition' : FOREIGN_ROLES[kind] };
  });
}

function highlightNative(source: string): Highlight[] {
  const lexemes = scanNative(source);
  const defines = (index: number) => lexemes[index + 1]?.text === '=';
  const tokens = new Set(
    lexemes.filter((_, at) => defines(at) && lexemes[at + 2]?.kind === 'pattern').map(({ text }) => text),
  );
  lexemes.forEach(({ text }, at) => {
    if (text === '@layout') for (const name of lexemes.slice(at + 1, at + 4)) tokens.add(name.text);
  });
  return lexemes.map(({ kind, text, from, to }, index) => {
    if (kind === 'name' && tokens.has(text)) return { from, to, role: 'token' };
    return { from, to, role: kind === 'name' && defines(index) ? 'definition' : NATIVE_ROLES[kind] };
  });
}

function highlightPlain(source: string): Highlight[] {
  const lines = scanPlain(source);
  const withoutArguments = (name: string) => name.replace(/(?<=.)<.*/, '<');
  const nonterminals = new Set(
    lines.flatMap((line) => (line.kind === 'rule' ? line.left : [])).map(({ text }) => withoutArguments(text)),
  );
  const roleOf = (word: string): Role => {
    if (word === '|' || word === 'ε') return 'operator';
    return nonterminals.has(withoutArguments(word)) ? 'nonterminal' : 'string';
  };
  return lines.flatMap((line): Highlight[] => {
    if (line.kind !== 'rule') return line.kind === 'snippet' ? [] : [{ ...line.span, role: 'comment' }];
    return [
      ...line.left.map(({ span }): Highlight => ({ ...span, role: 'definition' })),
      { ...line.arrow, role: 'operator' },
      ...line.right.map(({ text, span }) => ({ ...span, role: roleOf(text) })),
    ];
  });
}
