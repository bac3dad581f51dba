// The LR(0) automaton of a grammar.
import { getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';

/** A rule, by its index, with a dot before one of its symbols or after them all. */
export interface Item {
  rule: number;
  dot: number;
}

export interface LrState {
  kernel: Item[];
  next: Map<SymbolId, number>;
  /** The rules that are complete here, ascending. */
  reductions: number[];
}

/**
 * The form's root must be on no right side. State 0 is the start. A state's successors are numbered as books do, in the
 * order of its items, or as Bison does, by their symbols.
 */
export function lr0States(form: RuleSet, order: 'items' | 'symbols' = 'symbols'): LrState[] {
  const { rules, root } = form;
  const items = new Map(
    rules.map((own, rule) => [own, Array.from({ length: own.right.length + 1 }, (_, dot) => ({ rule, dot }))]),
  );
  const firstItems = rulesByLeft(form).map((own) => own.map((rule) => (items.get(rule) as Item[])[0]));
  const byRule = [...items.values()];
  const states = [] as LrState[];
  const numbers = new Map<string, number>();
  const numberOf = (kernel: Item[]) => {
    kernel.sort((a, b) => a.rule - b.rule || a.dot - b.dot);
    const key = kernel.map(({ rule, dot }) => `${rule}.${dot}`).join();
    return getOrAdd(numbers, key, () => states.push({ kernel, next: new Map(), reductions: [] }) - 1);
  };
  numberOf([...firstItems[root]]);
  for (const { kernel, next, reductions } of states) {
    enforceLimit('lr0States', states.length);
    const closure = [...kernel];
    const moved = new Map<SymbolId, Item[]>();
    for (const { rule, dot } of closure) {
      const symbol = rules[rule].right.at(dot);
      if (symbol === undefined) reductions.push(rule);
      else getOrAdd(moved, symbol, () => (closure.push(...firstItems[symbol]), [])).push(byRule[rule][dot + 1]);
    }
    reductions.sort((a, b) => a - b);
    for (const symbol of order === 'items' ? moved.keys() : [...moved.keys()].sort((a, b) => a - b))
      next.set(symbol, numberOf(moved.get(symbol) as Item[]));
  }
  return states;
}
