// A grammar on its way through a transformation: plain rules, with a name for every symbol.
import { distinctBy } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { binaryNames, FreshNames } from '../../grammar/fresh-names.ts';
import type { Grammar, Rule, RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { withoutStubRules } from '../../grammar/normalize.ts';

export interface Draft extends RuleSet {
  /** By symbol. */
  names: readonly string[];
}

export interface Step {
  title: string;
  /** What was found, and what was done about it. */
  note: string;
  draft: Draft;
}

/** Takes a draft, and gives the steps that change it. */
export type Transformation = (draft: Draft) => Step[];

export function draftOf(grammar: Grammar): Draft {
  const own = withoutStubRules(grammar);
  const { terminalCount, symbolCount, root, rules } = own;
  return { terminalCount, symbolCount, root, rules, names: binaryNames(own).slice(0, symbolCount) };
}

/** Each rule is kept once. */
export function withRules(draft: Draft, rules: readonly Rule[]): Draft {
  enforceLimit('rules', rules.length);
  return { ...draft, rules: distinctBy(rules, ({ left, right }) => `${left} ${right.join()}`) };
}

/** The draft with one more nonterminal, and that nonterminal. */
export function withSymbol(draft: Draft, kind: 'primed' | 'start', after: SymbolId): [Draft, SymbolId] {
  const name = new FreshNames(draft.names)[kind](draft.names[after]);
  return [{ ...draft, symbolCount: draft.symbolCount + 1, names: [...draft.names, name] }, draft.symbolCount];
}

/** The nonterminals that the rules mention: the start, and then in the order of their rules. */
export function nonterminalsOf({ root, rules, terminalCount }: RuleSet): SymbolId[] {
  const mentioned = [root, ...rules.map(({ left }) => left), ...rules.flatMap(({ right }) => right)];
  return [...new Set(mentioned)].filter((symbol) => symbol >= terminalCount);
}

/** Runs transformations one after the other. */
export function inTurn(...transformations: Transformation[]): Transformation {
  return (draft) =>
    transformations.reduce((steps: Step[], next) => [...steps, ...next(steps.at(-1)?.draft ?? draft)], []);
}

const MOST_LISTED = 12;

export function listOf({ names }: Pick<Draft, 'names'>, symbols: readonly SymbolId[]): string {
  const listed = symbols.slice(0, MOST_LISTED).map((symbol) => names[symbol]);
  return listed.join(', ') + (symbols.length > MOST_LISTED ? ` and ${symbols.length - MOST_LISTED} more` : '');
}
