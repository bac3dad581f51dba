import type { ForeignNotation } from '../../grammar/notation.ts';
import type { Highlight, Occurrence, Role } from '../roles.ts';
import type { Kind, Lexeme } from './cursor.ts';

const ROLES: Record<Kind, Role> = {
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

const DEFINES = /^(::=|:|=\/?|-+>)$/;
const TOKEN_NAME = /^_*\p{Lu}[\p{Lu}\p{N}_]*$/u;
/** In ANTLR, what may follow a rule's name and its arguments. */
const ANTLR_PRELUDE = [':', 'returns', 'locals', 'throws', 'options', '@'];

/** The role of each lexeme. `notation` is absent for a lexer's file. */
function rolesOf(all: readonly Lexeme[], notation?: ForeignNotation): Map<Lexeme, Role> {
  const roles = new Map(all.map((lexeme) => [lexeme, ROLES[lexeme.kind]]));
  const lexemes = all.filter(({ kind }) => kind !== 'comment');
  let firstOfLine = '';
  lexemes.forEach((lexeme, at) => {
    if (lexeme.startsLine) firstOfLine = lexeme.text;
    if (lexeme.kind !== 'name') return;
    const near = (offset: number) => lexemes[at + offset] as Lexeme | undefined;
    if (notation === 'antlr') roles.set(lexeme, antlrRoleOf(near));
    else if (notation === 'lark') roles.set(lexeme, larkRoleOf(near, firstOfLine === '%import'));
    else if (DEFINES.test(near(1)?.text ?? '')) roles.set(lexeme, 'definition');
  });
  return roles;
}

/** Gives the lexeme that is so many places after a name. */
type Near = (offset: number) => Lexeme | undefined;

function antlrRoleOf(near: Near): Role {
  const before = near(-1)?.text ?? '';
  const after = near(1)?.text ?? '';
  if (before === '#' || after === '=' || after === '+=') return 'label';
  const beginsRule = /[;}]$|^fragment$/.test(before);
  const afterArguments = near(near(1)?.kind === 'set' ? 2 : 1)?.text ?? '';
  return after === ':' || (beginsRule && ANTLR_PRELUDE.includes(afterArguments)) ? 'definition' : 'nonterminal';
}

function larkRoleOf(near: Near, isImport: boolean): Role {
  if (near(-1)?.text === '->') return isImport ? 'definition' : 'label';
  const hasPriority = near(1)?.text === '.';
  return near(hasPriority ? 3 : 1)?.text === ':' ? 'definition' : 'nonterminal';
}

export function foreignHighlights(lexemes: readonly Lexeme[], notation?: ForeignNotation): Highlight[] {
  return Array.from(rolesOf(lexemes, notation), ([{ kind, text, from, to }, role]) => {
    const isToken = kind === 'name' && role !== 'label' && TOKEN_NAME.test(text);
    return { from, to, role: isToken ? 'token' : role };
  });
}

export function foreignOccurrences(lexemes: readonly Lexeme[], notation: ForeignNotation): Occurrence[] {
  let declaresTokens = false;
  return [...rolesOf(lexemes, notation)].flatMap(([{ kind, text, from, to }, role]): Occurrence[] => {
    if (kind === 'directive') declaresTokens = text === '%token';
    if (kind !== 'name' || role === 'label') return [];
    // BNF has brackets around a name.
    const margin = Number(text.startsWith('<'));
    const name = text.slice(margin, text.length - margin);
    const isDefinition = declaresTokens || role === 'definition';
    return [
      { name: notation === 'abnf' ? name.toLowerCase() : name, from: from + margin, to: to - margin, isDefinition },
    ];
  });
}
