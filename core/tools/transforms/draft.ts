// What the transformations share.
import { distinctBy } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Draft } from '../../grammar/draft.ts';
import { FreshNames } from '../../grammar/fresh-names.ts';
import type { Rule, SymbolId } from '../../grammar/grammar.ts';

export interface Step {
  title: string;
  /** What was found, and what was done about it. */
  note: string;
  draft: Draft;
}

/** Takes a draft, and gives the steps that change it. */
export type Transformation = (draft: Draft) => Step[];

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
