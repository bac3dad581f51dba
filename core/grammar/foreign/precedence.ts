// Writes Yacc's precedence into the rules. Where a parser would choose between a shift and a reduction,
// the choice rules some alternatives out along the left or the right edge of an operand. Each set of
// such bans gets a nonterminal of its own, and those that turn out alike are merged.
import { getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Alternative, RuleSyntax, Term } from '../syntax.ts';

export interface Precedence {
  level: number;
  associativity: string;
}

export interface Ranked extends Alternative {
  precedence: Precedence | undefined;
}

/** The alternatives that are banned along each edge, by their indices. */
interface Bans {
  left: readonly number[];
  right: readonly number[];
}

const FREE: Bans = { left: [], right: [] };

function keyOf(term: Term | undefined): string {
  return term && 'text' in term ? `${term.kind} ${term.text}` : '';
}

function choiceOf(rule: Precedence | undefined, token: Precedence | undefined): string | undefined {
  if (!rule || !token) return undefined;
  if (rule.level !== token.level) return rule.level > token.level ? 'reduce' : 'shift';
  return { left: 'reduce', right: 'shift', nonassoc: 'error' }[rule.associativity];
}

export function stratified(
  name: RuleSyntax['name'],
  alternatives: readonly Ranked[],
  precedenceOf: (token: Term) => Precedence | undefined,
): RuleSyntax[] {
  const isSelf = (term: Term | undefined) => keyOf(term) === `name ${name.text}`;
  const where = (test: (alternative: Ranked) => boolean) =>
    alternatives.flatMap((each, index) => (each.terms.length > 1 && test(each) ? index : []));
  const clash = (reduced: Ranked, next: Term) => choiceOf(reduced.precedence, precedenceOf(next));
  const isOneOf = (choice: string | undefined, lost: string) => choice === lost || choice === 'error';

  /** The bans on the operand at an index of an alternative, given those on the whole. */
  const bansOn = (alternative: Ranked, at: number, outer: Bans): Bans => {
    const { terms } = alternative;
    if (terms.length === 1) return outer;
    if (at === 0)
      return {
        left: outer.left,
        right: where((inner) => isSelf(inner.terms.at(-1)) && isOneOf(clash(inner, terms[1]), 'shift')),
      };
    if (at === terms.length - 1)
      return {
        left: where((inner) => isSelf(inner.terms[0]) && isOneOf(clash(alternative, inner.terms[1]), 'reduce')),
        right: outer.right,
      };
    // The dangling else: a shorter alternative ends where this one goes on.
    const isPrefix = (inner: Ranked) =>
      inner.terms.length === at + 1 && inner.terms.every((term, index) => keyOf(term) === keyOf(terms[index]));
    return { left: [], right: where((inner) => isPrefix(inner) && clash(inner, terms[at + 1]) === 'shift') };
  };

  const [states, numbers] = [[FREE], new Map([[JSON.stringify(FREE), 0]])];
  const numberOf = (bans: Bans) => getOrAdd(numbers, JSON.stringify(bans), () => states.push(bans) - 1);
  /** By state, each alternative that it allows, with the state of each term or -1. */
  const allowed: { index: number; operands: number[] }[][] = [];
  for (const bans of states) {
    enforceLimit('rules', states.length);
    allowed.push(
      alternatives.flatMap((alternative, index) =>
        bans.left.includes(index) || bans.right.includes(index)
          ? []
          : {
              index,
              operands: alternative.terms.map((term, at) =>
                isSelf(term) ? numberOf(bansOn(alternative, at, bans)) : -1,
              ),
            },
      ),
    );
  }

  let kinds = states.map(() => 0);
  for (let count = 0; count < (count = new Set(kinds).size);) {
    const found = new Map<string, number>();
    const before = kinds;
    kinds = allowed.map((own) =>
      getOrAdd(
        found,
        own.map(({ index, operands }) => [index, ...operands.map((state) => before[state])]).join(';'),
        () => found.size,
      ),
    );
  }
  const nameOf = (kind: number) => (kind === 0 ? name.text : `${name.text} ${kind}`);
  return [...new Set(kinds)].map((kind) => ({
    name: { ...name, text: nameOf(kind) },
    shownAs: name.text,
    alternatives: allowed[kinds.indexOf(kind)].map(({ index, operands }) => {
      const { terms, span } = alternatives[index];
      return {
        span,
        terms: terms.map((term, at): Term =>
          operands[at] < 0 ? term : { kind: 'name', text: nameOf(kinds[operands[at]]), span: term.span },
        ),
      };
    }),
  }));
}
