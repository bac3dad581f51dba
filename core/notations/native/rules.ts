// Reads the right side of a native rule.
import { enforceLimit } from '../../base/limits.ts';
import {
  choiceOf,
  sequenceOf,
  suffixed,
  type Expression,
  type Repeat,
  type Sequence,
  type Suffix,
} from '../../grammar/expression.ts';
import { fail } from '../../grammar/failure.ts';
import type { Lexeme } from './scanner.ts';
import type { Statement } from './statement.ts';

export const PRECEDENCE_MARK = '@prec';

const HINTS = {
  rule: 'A rule looks like: list = "[" item* % "," "]"',
  list: 'A list looks like: item* % ",", or item+ %% "," to allow a last separator. Write "%" for the literal.',
  label: 'A label ends its alternative: sum "+" term -> add. Write "->" for the literal.',
  precedence: 'Write it like this: "-" expression @prec NEGATION',
};

export function readRuleBody(statement: Statement): Sequence[] {
  // A leading bar lets the alternatives line up.
  statement.accept('|');
  const alternatives = readAlternatives(statement, 0);
  if (statement.next) fail(statement.next, 'This ) closes nothing', 'Remove it, or write ")" for the literal.');
  return alternatives;
}

function readAlternatives(statement: Statement, depth: number): Sequence[] {
  enforceLimit('grammarNesting', depth);
  const alternatives: Sequence[] = [];
  do alternatives.push(readAlternative(statement, depth));
  while (statement.accept('|'));
  return alternatives;
}

const endsAlternative = ({ text }: Lexeme) => text === '|' || text === ')';
const isTrailer = ({ kind, text }: Lexeme) => kind === 'weight' || text === '->' || text === PRECEDENCE_MARK;

function readAlternative(statement: Statement, depth: number): Sequence {
  const from = statement.next?.from ?? statement.offset;
  const items: Expression[] = [];
  while (statement.next && !endsAlternative(statement.next) && !isTrailer(statement.next))
    if (!statement.accept('ε')) items.push(readTerm(statement, depth));
  const trailers = readTrailers(statement, depth > 0);
  return { ...sequenceOf(items, { from: Math.min(from, statement.offset), to: statement.offset }), ...trailers };
}

/** What may end an alternative, each at most once and in any order. */
function readTrailers(statement: Statement, isInGroup: boolean): Pick<Sequence, 'weight' | 'label' | 'precedence'> {
  const trailers: Pick<Sequence, 'weight' | 'label' | 'precedence'> = {};
  let latest = '';
  for (let next; (next = statement.next) && !endsAlternative(next);) {
    if (next.kind === 'weight' && trailers.weight === undefined) {
      trailers.weight = Number(statement.take('weight', 'a weight', '').text.slice(1, -1));
      latest = 'weight';
    } else if (trailers.label === undefined && statement.accept('->')) {
      if (isInGroup)
        fail(
          next,
          'A group makes no node, so its alternatives have no labels',
          'Give the group a rule of its own, or label a symbol: name:symbol. Write "->" for the literal.',
        );
      trailers.label = statement.take('name', 'a label', HINTS.label).text;
      latest = 'label';
    } else if (!trailers.precedence && statement.accept(PRECEDENCE_MARK)) {
      if (isInGroup)
        fail(next, '@prec cannot stand inside a group', 'Put it at the end of an alternative of the rule.');
      trailers.precedence = statement.reference(HINTS.precedence);
      latest = 'precedence';
    } else
      statement.unexpected(
        `| after the ${latest}`,
        latest === 'label' ? HINTS.label : `A ${latest} ends its alternative.`,
      );
  }
  return trailers;
}

function readTerm(statement: Statement, depth: number): Expression {
  let term = readLabelled(statement, depth);
  for (let suffix; (suffix = acceptSuffix(statement));) {
    enforceLimit('grammarNesting', ++depth);
    term = suffixed(term, suffix.text as Suffix, { from: term.span.from, to: suffix.to });
  }
  const mark = statement.accept('%') ?? statement.accept('%%');
  if (!mark) return term;
  if (term.kind !== 'repeat' || term.max === 1) fail(mark, `${mark.text} follows only a * or a +`, HINTS.list);
  return readList(statement, term, mark.text === '%%', depth);
}

function acceptSuffix(statement: Statement): Lexeme | undefined {
  return statement.accept('?') ?? statement.accept('*') ?? statement.accept('+');
}

function readList(statement: Statement, items: Repeat, mayTrail: boolean, depth: number): Repeat {
  if (!statement.next || endsAlternative(statement.next)) statement.unexpected('a separator', HINTS.list);
  const item = readLabelled(statement, depth);
  const suffix = acceptSuffix(statement);
  if (suffix)
    fail(
      suffix,
      `This ${suffix.text} could be the separator's or the list's`,
      'Put brackets round the one that it is for.',
    );
  return { ...items, separator: { item, mayTrail }, span: { from: items.span.from, to: statement.offset } };
}

/** A label is no part of its symbol's span. */
function readLabelled(statement: Statement, depth: number): Expression {
  if (statement.next?.kind !== 'label') return readAtom(statement, depth);
  const field = statement.take('label', 'a label', '').text.slice(0, -1);
  if (statement.next?.kind === 'label') fail(statement.next, 'A symbol has one label', 'Remove one of the two.');
  return { ...readAtom(statement, depth), field };
}

function readAtom(statement: Statement, depth: number): Expression {
  const open = statement.accept('(');
  if (!open) return statement.reference(atomHint(statement.next));
  const alternatives = readAlternatives(statement, depth + 1);
  if (!statement.accept(')')) fail(open, 'This ( is not closed', 'Add its ), or write "(" for the literal.');
  return choiceOf(alternatives, { from: open.from, to: statement.offset });
}

function atomHint(found: Lexeme | undefined): string {
  if (found?.kind === 'pattern') return `Give the pattern a name on a line of its own: TOKEN = ${found.text}`;
  if (found?.text === ';') return 'A rule needs no terminator. Write ";" for the literal.';
  if (found?.text === ':') return 'Literal text goes in quotes: ":". A label has no spaces: key:NAME';
  return found && found.kind !== 'block' ? `Literal text goes in quotes: "${found.text}"` : HINTS.rule;
}
