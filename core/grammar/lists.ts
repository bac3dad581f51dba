// Writes a separated list out as one would by hand: `a* %% ","` becomes `(a ("," a)* ","?)?`.
import { enforceLimit } from '../base/limits.ts';
import { choiceOf, leavesOf, sequenceOf, suffixed, type Expression, type Repeat } from './expression.ts';
import type { RuleSyntax } from './syntax.ts';

export function withoutLists(rules: readonly RuleSyntax[]): RuleSyntax[] {
  return rules.map((rule) => ({
    ...rule,
    alternatives: rule.alternatives.map((alternative) => ({ ...alternative, items: alternative.items.map(expanded) })),
  }));
}

/** What holds no list stays the same object, since such objects may be shared. */
function expanded(term: Expression): Expression {
  if ('items' in term) {
    const items = term.items.map(expanded);
    return items.every((item, at) => item === term.items[at]) ? term : { ...term, items };
  }
  if (term.kind !== 'repeat') return term;
  if (term.separator) return listOf(term, term.separator);
  const item = expanded(term.item);
  return item === term.item ? term : { ...term, item };
}

function listOf({ item, min, span }: Repeat, separator: NonNullable<Repeat['separator']>): Expression {
  const group = (...items: Expression[]) => choiceOf([sequenceOf(items, span)], span);
  const one = expanded(item);
  const between = expanded(separator.item);
  // Each is written twice, so lists of lists double at each depth.
  enforceLimit('listSymbols', 2 * (leavesOf(one).length + leavesOf(between).length));
  const trailing = separator.mayTrail ? [suffixed(between, '?', span)] : [];
  const list = group(one, suffixed(group(between, one), '*', span), ...trailing);
  return min > 0 ? list : suffixed(list, '?', span);
}
