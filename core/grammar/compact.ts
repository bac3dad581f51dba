import { bucketed, cachedPer, components, getOrAdd } from '../base/collections.ts';
import type { Rule, RuleSet, SymbolId } from './grammar.ts';
import { binaryForm, distinctRules, isUnitRule, rulesByLeft, type NormalForm } from './normalize.ts';

/** Caps the passes of `withoutTwins`. Later passes merge little, and a long chain would need one pass per link. */
const TWIN_PASSES = 6;

/**
 * The binary form with as few nonterminals as simple merges leave, for a chart to be indexed by.
 * They are numbered afresh, without gaps, and in each unit rule A → B, B is numbered before A.
 */
export const compactForm = cachedPer((grammar: RuleSet) =>
  [withoutUnitCycles, withoutAliases, withoutTwins, withoutAliases, withoutSoleUses, renumbered].reduce(
    (form, step) => step(form),
    binaryForm(grammar),
  ),
);

/** The components of the unit rules' graph, children first. */
function unitComponents(form: NormalForm): SymbolId[][] {
  return components(rulesByLeft(form).map((rules) => rules.flatMap(({ right }) => (right.length === 1 ? right : []))));
}

function withoutUnitCycles(form: NormalForm): NormalForm {
  const merges = new Map<SymbolId, SymbolId>();
  for (const [first, ...others] of unitComponents(form)) for (const other of others) merges.set(other, first);
  return merged(form, merges);
}

/** A nonterminal whose only rule is A → B is another name for B. */
function withoutAliases(form: NormalForm): NormalForm {
  const soleRules = rulesByLeft(form).flatMap((rules) => (rules.length === 1 ? rules : []));
  const aliases = soleRules.filter((rule) => isUnitRule(rule, form.terminalCount));
  return merged(form, new Map(aliases.map(({ left, right }) => [left, right[0]])));
}

/** Merges nonterminals that have the same rules, as two uses of one repetition do. One merge may allow another. */
function withoutTwins(form: NormalForm, passesLeft = TWIN_PASSES): NormalForm {
  const firstWith = new Map<string, SymbolId>();
  const merges = new Map<SymbolId, SymbolId>();
  rulesByLeft(form).forEach((rules, left) => {
    const sides = rules.map(({ right }) => right.map((symbol) => (symbol === left ? 'self' : symbol)).join());
    const twin = getOrAdd(firstWith, sides.sort().join('|'), () => left);
    if (twin !== left && rules.length > 0) merges.set(left, twin);
  });
  return merges.size > 0 && passesLeft > 0 ? withoutTwins(merged(form, merges), passesLeft - 1) : form;
}

/** If B is used only in A → B, its rules are moved to A. */
function withoutSoleUses(form: NormalForm): NormalForm {
  const mentions = form.rules.flatMap((rule) => rule.right.map((symbol) => ({ rule, symbol })));
  const soleUses = bucketed(form.symbolCount, mentions, ({ symbol }) => symbol)
    .flatMap((uses) => (uses.length === 1 ? uses : []))
    .filter(({ rule, symbol }) => isUnitRule(rule, form.terminalCount) && symbol !== form.root);
  return merged(form, new Map(soleUses.map(({ rule, symbol }) => [symbol, rule.left])));
}

function merged(form: NormalForm, merges: ReadonlyMap<SymbolId, SymbolId>): NormalForm {
  return renamed(form, (symbol) => {
    for (let next; (next = merges.get(symbol)) !== undefined;) symbol = next;
    return symbol;
  });
}

function renumbered(form: NormalForm): NormalForm {
  const inUse = new Set([form.root, ...form.rules.map((rule) => rule.left)]);
  const order = unitComponents(form).flatMap(([symbol]) => (inUse.has(symbol) ? [symbol] : []));
  const numbers = new Map(order.map((symbol, index) => [symbol, form.terminalCount + index]));
  return {
    ...renamed(form, (symbol) => numbers.get(symbol) ?? symbol),
    symbolCount: form.terminalCount + order.length,
  };
}

function renamed(form: NormalForm, rename: (symbol: SymbolId) => SymbolId): NormalForm {
  const rules = form.rules.map(({ left, right, origin }): Rule => ({
    left: rename(left),
    right: right.map(rename),
    origin,
  }));
  return { ...form, root: rename(form.root), rules: distinctRules(rules) };
}
