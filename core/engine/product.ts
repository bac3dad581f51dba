// The Bar-Hillel grammar of any automaton, cycles included, with only its useful rules.
import { arcReads, type Automaton } from './automaton.ts';
import type { Work } from '../base/budget.ts';
import { bucketed, getOrAdd } from '../base/collections.ts';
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
  const ends = yield* endsOf(form, automaton, mayWrite);
  const has = (p: number, symbol: SymbolId, q: number) => ends.get(symbol * size + p)?.has(q) ?? false;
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
      for (const r of right.length === 2 ? (ends.get(first * size + p) ?? []) : [])
        if (has(r, second, q)) rules.push({ left, right: [idOf(p, first, r), idOf(r, second, q)], origin });
    }
    enforceLimit('productRules', rules.length);
    yield;
  }
  return { terminalCount, symbolCount: root + 1 + entries.length, root, rules, entries };
}

/** CFL reachability, by a worklist. By `symbol * states + p`, each q such that the symbol derives a path from p to q. */
function* endsOf(form: NormalForm, { states, arcs }: Automaton, mayWrite: (terminal: SymbolId) => boolean) {
  const size = states.length;
  const ends = new Map<number, Set<number>>();
  const starts = new Map<number, number[]>();
  const pending: Entry[] = [];
  const add = (p: number, symbol: SymbolId, q: number) => {
    const known = getOrAdd(ends, symbol * size + p, () => new Set<number>());
    if (known.has(q)) return;
    known.add(q);
    getOrAdd(starts, symbol * size + q, () => []).push(p);
    enforceLimit('productRules', pending.push({ p, q, symbol }));
  };
  for (const arc of arcs)
    for (let terminal = 0; terminal < form.terminalCount; terminal++)
      if (arcReads(arc, terminal) && (arc.reads === 'only' || mayWrite(terminal))) add(arc.from, terminal, arc.to);
  const byFirst = bucketed(form.symbolCount, form.rules, ({ right }) => right[0]);
  const bySecond = bucketed(
    form.symbolCount,
    form.rules.filter(({ right }) => right.length === 2),
    ({ right }) => right[1],
  );
  for (const { p, q, symbol } of pending) {
    for (const { left, right } of byFirst[symbol])
      for (const end of right.length === 1 ? [q] : (ends.get(right[1] * size + q) ?? [])) add(p, left, end);
    for (const { left, right } of bySecond[symbol])
      for (const start of starts.get(right[0] * size + p) ?? []) add(start, left, q);
    yield;
  }
  return ends;
}
