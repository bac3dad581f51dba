import { cachedPer, getOrAdd, reachable } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Rule, RuleSet, SymbolId } from './grammar.ts';
import {
  binaryForm,
  distinctRules,
  isUnitRule,
  rulesByLeft,
  withoutUselessRules,
  type NormalForm,
} from './normalize.ts';

/** Chomsky normal form: every rule is A → B C or A → a. */
export const chomskyForm = cachedPer((grammar: RuleSet) =>
  withLoneTerminals(withoutUselessRules(withoutUnitRules(binaryForm(grammar)))),
);

/** Removes unit rules: each nonterminal takes the non-unit rules of all those that it reaches by unit rules. */
export function withoutUnitRules(form: NormalForm): NormalForm {
  const byLeft = rulesByLeft(form);
  const isUnit = (rule: Rule) => isUnitRule(rule, form.terminalCount);
  const rules: Rule[] = [];
  for (let left = form.terminalCount; left < form.symbolCount; left++) {
    for (const symbol of reachable([left], (from) => byLeft[from].filter(isUnit).map((rule) => rule.right[0]))) {
      for (const { right, origin, weight } of byLeft[symbol].filter((rule) => !isUnit(rule)))
        rules.push({ left, right, origin, weight });
    }
    enforceLimit('referenceRules', rules.length);
  }
  return { ...form, rules: distinctRules(rules) };
}

/** Puts a new nonterminal in the place of each terminal that has a sibling. */
function withLoneTerminals(form: NormalForm): NormalForm {
  let { symbolCount } = form;
  const standIns = new Map<SymbolId, Rule>();
  const rules = form.rules.map((rule) => {
    const standIn = (terminal: SymbolId) =>
      getOrAdd(standIns, terminal, () => ({ left: symbolCount++, right: [terminal], origin: rule.origin })).left;
    if (rule.right.length === 1) return rule;
    return { ...rule, right: rule.right.map((symbol) => (symbol < form.terminalCount ? standIn(symbol) : symbol)) };
  });
  return { ...form, symbolCount, rules: [...rules, ...standIns.values()] };
}
