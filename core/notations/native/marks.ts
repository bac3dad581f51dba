import type { Highlight, Occurrence, Role } from '../roles.ts';
import { statementsOf } from './native.ts';
import { scanNative, type Lexeme } from './scanner.ts';
import { MODE_DIRECTIVE, TOKEN_DIRECTIVES } from './tokens.ts';

const ROLES: Record<Lexeme['kind'], Role> = {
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
  label: 'label',
  name: 'nonterminal',
  operator: 'operator',
  stray: 'invalid',
};

const PRECEDENCE_DIRECTIVES = ['@left', '@right', '@nonassoc'];
const FRAGMENT_USE = /(?<!\\[pPu]?)\{([\p{L}_][\p{L}\p{M}\p{N}_]*)\}/gu;

/** What a name is at one place. `other` is no name of the grammar's own, such as a model's. */
type Part = 'rule' | 'token' | 'fragment' | 'operator' | 'label' | 'use' | 'other';

function partAt(statement: readonly Lexeme[], at: number): Part {
  const [head] = statement;
  const readsText = Object.hasOwn(TOKEN_DIRECTIVES, head.text) || statement[2]?.kind === 'pattern';
  // The words and the modes of a change of mode are coloured as labels are.
  if (head.text === MODE_DIRECTIVE || (readsText && statement.slice(0, at).some(({ text }) => text === '->')))
    return 'label';
  if (head.kind !== 'directive') {
    if (at === 0 && statement[1]?.text === '=') return statement[2]?.kind === 'pattern' ? 'token' : 'rule';
    return statement[at - 1]?.text === '->' ? 'label' : 'use';
  }
  if (head.text === '@fragment' && at === 1) return 'fragment';
  if (head.text === '@layout' && at <= 3) return 'token';
  if (PRECEDENCE_DIRECTIVES.includes(head.text)) return 'operator';
  return head.text === '@model' ? 'other' : 'use';
}

/** By the offset of each name. An operator that is defined elsewhere is a use, and any other is a name for `@prec`. */
function partsIn(source: string): Map<number, { name: string; part: Part }> {
  const names = statementsOf(source).flatMap((statement) =>
    statement.flatMap(({ kind, text, from }, at) =>
      kind === 'name' ? { name: text, from, part: partAt(statement, at) } : [],
    ),
  );
  const defined = new Set(names.flatMap(({ name, part }) => (part === 'rule' || part === 'token' ? name : [])));
  return new Map(
    names.map(({ name, from, part }) => [
      from,
      { name, part: part === 'operator' && defined.has(name) ? 'use' : part },
    ]),
  );
}

export function nativeHighlights(source: string): Highlight[] {
  const parts = partsIn(source);
  const tokens = new Set(
    [...parts.values()].flatMap(({ name, part }) => (part === 'token' || part === 'operator' ? name : [])),
  );
  const roleOf = ({ kind, text, from }: Lexeme): Role => {
    const part = parts.get(from)?.part;
    if (part === 'label') return 'label';
    if (part === 'rule') return 'definition';
    return part === 'fragment' || (part && tokens.has(text)) ? 'token' : ROLES[kind];
  };
  return scanNative(source).map((lexeme) => ({ from: lexeme.from, to: lexeme.to, role: roleOf(lexeme) }));
}

export function nativeOccurrences(source: string): Occurrence[] {
  const parts = partsIn(source);
  return scanNative(source).flatMap(({ kind, text, from, to }): Occurrence[] => {
    if (kind === 'pattern') return fragmentsIn(text, from);
    const part = parts.get(from)?.part;
    return !part || part === 'label' || part === 'other'
      ? []
      : [{ name: text, from, to, isDefinition: part !== 'use' }];
  });
}

function fragmentsIn(pattern: string, offset: number): Occurrence[] {
  return Array.from(pattern.matchAll(FRAGMENT_USE), ({ 1: name, index }) => {
    const from = offset + index + 1;
    return { name, from, to: from + name.length, isDefinition: false };
  });
}
