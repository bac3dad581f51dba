// What else has to change in a Yacc file when its rules do, so that Bison still takes it.
import type { Work } from '../../base/budget.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Production } from '../../grammar/syntax.ts';
import type { Highlight } from '../../notations/roles.ts';
import { bisonOf } from '../../parsers/lr/bison.ts';
import { clashesIn, tableOf } from '../../parsers/tables/table.ts';
import { countsOf } from '../conflicts/conflicts.ts';

interface Scanned {
  text: string;
  highlights(): readonly Highlight[];
  at(span: Span): string;
}

const POSITION = /([$@](?:<[^>]*>)?)(\d+)/g;
const BY_NAME = /^\[|[$@](?:<[^>]*>)?[a-z_[]/i;
const TYPED = /^%(?:type|nterm|token)\s*<|^%union\b/m;
/** The declarations that a rule's offshoots share with it. */
const INHERITED = ['%type', '%nterm', '%destructor', '%printer'];

/** The actions, and the names in brackets by which they know symbols. */
export function codeIn(source: Scanned, { from, to }: Span): Span[] {
  const isCode = (span: Highlight) => span.role === 'comment' && /[{[]/.test(source.text[span.from]);
  return source.highlights().filter((span) => span.from >= from && span.to <= to && isCode(span));
}

/** From the end of its last symbol to that of its action, its `%prec` and its block comments. */
export function endOfAlternative(source: Scanned, offset: number): number {
  let end = offset;
  let takesValue = false;
  for (const span of source.highlights().filter(({ from }) => from >= offset)) {
    const text = source.at(span);
    if (!takesValue && !/^(?:[{[<]|\/\*|%(?:prec|dprec|merge|empty)$)/.test(text)) break;
    if (text.startsWith('/*') && source.text.slice(end, span.from).includes('\n')) continue;
    takesValue = /^%d?prec$/.test(text);
    end = span.to;
  }
  return end;
}

/**
 * The edits to each `$n` when other terms are put between two gaps. `origins` has the old index of each new term.
 * Undefined if an action reads a term that goes, or reads terms by name.
 */
export function renumbering(
  source: Scanned,
  { right, span }: Production,
  first: number,
  end: number,
  origins: readonly (number | undefined)[],
): TextEdit[] | undefined {
  // An action in the middle of a rule has a number too.
  const positions = right.flatMap(({ term }, at) => (term ? at + 1 : []));
  const lastKept = end > 0 ? positions[end - 1] : (positions.at(0) ?? 1) - 1;
  const growth = origins.length - (end - first);
  const edits: TextEdit[] = [];
  for (const action of codeIn(source, { from: span.from, to: endOfAlternative(source, span.to) })) {
    if (BY_NAME.test(source.at(action))) return undefined;
    for (const { 1: sign, 2: digits, index } of source.at(action).matchAll(POSITION)) {
      const old = Number(digits);
      const term = positions.indexOf(old);
      const isChanged = term >= first && term < end;
      // A term that takes another's place can stand in for it, unless it may be of another type.
      const isLost = isChanged && !origins.includes(term);
      if (isLost && (growth !== 0 || TYPED.test(source.text))) return undefined;
      const moved = isChanged && !isLost ? positions[first + origins.indexOf(term)] : old;
      const fresh = old > lastKept ? old + growth : moved;
      const from = action.from + index + sign.length;
      if (fresh !== old) edits.push({ from, to: from + digits.length, insert: `${fresh}` });
    }
  }
  return edits;
}

/** Names new rules wherever a rule's type and its like are declared. */
export function declarationsLike(source: Scanned, rule: string, offshoots: readonly string[]): TextEdit[] {
  const edits: TextEdit[] = [];
  let directive = '';
  for (const span of offshoots.length > 0 ? source.highlights() : []) {
    const text = source.at(span);
    if (span.role === 'keyword' || text === ';') directive = text;
    if (text === rule && INHERITED.includes(directive))
      edits.push({ from: span.to, to: span.to, insert: ` ${offshoots.join(' ')}` });
  }
  return edits;
}

/** Bison refuses a file whose conflicts are not as many as it declares. Undefined if no number in it can say so. */
export function* expectationsOf(grammar: Grammar, text: string): Work<TextEdit[] | undefined> {
  const bison = bisonOf(grammar)?.syntax;
  if (!bison) return [];
  const { shiftReduce, reduceReduce, isCanonical } = bison.declared;
  const countsReductions = bison.isGeneral && reduceReduce !== undefined;
  if (shiftReduce === undefined && !countsReductions) return [];
  const counts = countsOf([...clashesIn(yield* tableOf(grammar, isCanonical ? 'lr1' : 'lalr1'))]);
  const edits: TextEdit[] = [];
  for (const [pattern, declared, count] of [
    [/^(%expect\s+)(\d+)/m, shiftReduce, counts.shiftReduce],
    [/^(%expect-rr\s+)(\d+)/m, countsReductions ? reduceReduce : undefined, counts.reduceReduce],
  ] as const) {
    if (count === (declared ?? 0)) continue;
    const match = declared === undefined ? null : pattern.exec(text);
    if (!match) return undefined;
    edits.push({ from: match.index + match[1].length, to: match.index + match[0].length, insert: `${count}` });
  }
  return edits.sort((a, b) => a.from - b.from);
}
