// What the symbols that a normal form or a transformation makes are called, in every view and every export.
import { cachedPer } from '../base/collections.ts';
import type { Span } from '../base/text.ts';
import { chomskyForm } from './chomsky.ts';
import type { Grammar, Rule } from './grammar.ts';
import { binarized } from './normalize.ts';

const subscript = (number: number) => String(number).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);

/** Gives out names as books do, and none twice. */
export class FreshNames {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  /** A' for the rest of A. */
  primed(name: string): string {
    return this.first((count) => suffixed(name, "'".repeat(count + 1)));
  }

  /** A₁, A₂ and so on, for the parts of A's rules. */
  numbered(name: string): string {
    const next = () => this.counts.set(name, (this.counts.get(name) ?? 0) + 1).get(name) as number;
    return this.first(() => indexed(name, next()));
  }

  /** S₀, for a new start. */
  start(name: string): string {
    return this.first((count) => suffixed(indexed(name, 0), "'".repeat(count)));
  }

  /** T_a, for the terminal a. */
  standIn(terminal: string): string {
    if (!/^(?:[\p{L}\p{N}]+|[()[\]+*/=#-])$/u.test(terminal)) return this.numbered('T');
    return this.first((count) => `T_${terminal}${"'".repeat(count)}`);
  }

  private first(nameAt: (count: number) => string): string {
    for (let count = 0; ; count++) {
      const name = nameAt(count);
      if (this.taken.has(name)) continue;
      this.taken.add(name);
      return name;
    }
  }
}

/** A name in angle brackets gets its suffix inside them. */
const suffixed = (name: string, suffix: string) => name.replace(/(?<=^[<⟨].*)[>⟩]$|$/, (end) => suffix + end);
const indexed = (name: string, index: number) =>
  name.replace(/'*(?:(?<=^[<⟨].*)[>⟩])?$/, (end) => subscript(index) + end);

/** By symbol of the binarized grammar. One that its author did not name is named after the rule that it came from. */
export const binaryNames = cachedPer((grammar: Grammar): string[] => {
  const { terminals, nonterminals, terminalCount, rules } = grammar;
  const owners = new Map<Span, string>(
    rules.map(({ left, origin }) => [origin, nonterminals[left - terminalCount].name]),
  );
  const seen = new Set<string>();
  const names = terminals.map(({ name }) => name);
  for (const { name, hidden } of nonterminals) {
    names.push(hidden || seen.has(name) ? '' : name);
    if (!hidden) seen.add(name);
  }
  const fresh = new FreshNames(names);
  nonterminals.forEach(({ name }, index) => (names[terminalCount + index] ||= fresh.numbered(name)));
  // A tail is made before the longer tail that ends in it, and books number them from the left.
  const tails: Rule[] = [];
  for (const rule of binarized(grammar).rules) {
    if (rule.left >= grammar.symbolCount) tails.unshift(rule);
    else for (const { left, origin } of tails.splice(0)) names[left] = fresh.numbered(owners.get(origin) ?? '');
  }
  return names;
});

/** The same, with the nonterminals that stand for one terminal each. */
export const chomskyNames = cachedPer((grammar: Grammar): string[] => {
  const names = [...binaryNames(grammar)];
  const fresh = new FreshNames(names);
  for (const { left, right } of chomskyForm(grammar).rules) names[left] ??= fresh.standIn(names[right[0]]);
  return names;
});
