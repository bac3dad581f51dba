// Plain rules with a name for every symbol: what a transformation works on, and a writer prints.
import { binaryNames } from './fresh-names.ts';
import type { Grammar, RuleSet, SymbolId } from './grammar.ts';
import { withoutStubRules } from './normalize.ts';

export interface Draft extends RuleSet {
  /** By symbol. */
  names: readonly string[];
}

export function draftOf(grammar: Grammar): Draft {
  const own = withoutStubRules(grammar);
  const { terminalCount, symbolCount, root, rules } = own;
  return { terminalCount, symbolCount, root, rules, names: binaryNames(own).slice(0, symbolCount) };
}

/** The nonterminals that the rules mention: the start, and then in the order of their rules. */
export function nonterminalsOf({ root, rules, terminalCount }: RuleSet): SymbolId[] {
  const mentioned = [root, ...rules.map(({ left }) => left), ...rules.flatMap(({ right }) => right)];
  return [...new Set(mentioned)].filter((symbol) => symbol >= terminalCount);
}
