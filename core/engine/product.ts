// The Bar-Hillel grammar of any automaton, cycles included, with only its useful rules.
import { edgesOf, type Automaton } from './automaton.ts';
import { Reachability } from './reachability.ts';
import type { Work } from '../base/budget.ts';
import { getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Rule, RuleSet, SymbolId } from '../grammar/grammar.ts';
import { rulesByLeft, type NormalForm } from '../grammar/normalize.ts';

/** A symbol between two states. */
export interface Entry {
  p: number;
  q: number;
  symbol: SymbolId;
}

/** Its root is new. Each other nonterminal is an entry. */
export interface Product extends RuleSet {
  /** By symbol less the root's, less 1. */
  entries: Entry[];
}

/** `mayWrite` says which terminals an arc for "any but this" stands for. */
export function* productOf(
  form: NormalForm,
  automaton: Automaton,
  mayWrite: (symbol: SymbolId) => boolean = () => true,
): Work<Product> {
  const { terminalCount } = form;
  const size = automaton.states.length;
  const found = yield* Reachability.of(form, size, edgesOf(automaton, terminalCount, mayWrite));
  const has = found.has.bind(found);
  const root = terminalCount;
  const entries = [] as Entry[];
  const ids = new Map<number, SymbolId>();
  const rules = [] as Rule[];
  const idOf = (p: number, symbol: SymbolId, q: number) =>
    symbol < terminalCount
      ? symbol
      : getOrAdd(ids, (symbol * size + p) * size + q, () => root + entries.push({ p, q, symbol }));
  const origin = { from: 0, to: 0 };
  automaton.states.forEach(({ final }, q) => {
    if (final && has(0, form.root, q)) rules.push({ left: root, right: [idOf(0, form.root, q)], origin });
  });
  if (automaton.states[0].final && form.acceptsEmpty) rules.push({ left: root, right: [], origin });
  for (const { p, q, symbol } of entries) {
    const left = idOf(p, symbol, q);
    for (const { right, origin } of rulesByLeft(form)[symbol]) {
      const [first, second] = right;
      if (right.length === 1 && has(p, first, q)) rules.push({ left, right: [idOf(p, first, q)], origin });
      for (const r of right.length === 2 ? found.endsOf(p, first) : [])
        if (has(r, second, q)) rules.push({ left, right: [idOf(p, first, r), idOf(r, second, q)], origin });
    }
    enforceLimit('productRules', rules.length);
    yield;
  }
  return { terminalCount, symbolCount: root + 1 + entries.length, root, rules, entries };
}
