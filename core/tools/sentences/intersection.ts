// What can be said of the sentences of a grammar that an automaton accepts.
import { Dfa } from '../../engine/counting/dfa.ts';
import type { Automaton } from '../../engine/automaton.ts';
import { NO_WORDS } from '../../engine/counting/word-sets.ts';
import type { Work } from '../../base/budget.ts';
import { components, lazy } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { chomskyForm } from '../../grammar/chomsky.ts';
import { chomskyNames, FreshNames } from '../../grammar/fresh-names.ts';
import type { Grammar, SymbolId, Word } from '../../grammar/grammar.ts';
import { binaryForm, rulesByLeft, withoutStubRules } from '../../grammar/normalize.ts';
import { productOf, type Entry, type Product } from '../../engine/product.ts';
import type { Draft } from '../../grammar/draft.ts';
import { shortestOf } from '../../grammar/shortest.ts';
import { Slices } from './slices.ts';

export class Intersection {
  private readonly slices: Slices;
  /** By length, for those done so far. */
  readonly byLength: Dfa[] = [];

  private constructor(private readonly product: Product) {
    this.slices = new Slices(product);
  }

  static *of(grammar: Grammar, automaton: Automaton): Work<Intersection> {
    return new Intersection(yield* productOf(binaryForm(withoutStubRules(grammar)), automaton));
  }

  get isEmpty(): boolean {
    return this.product.rules.length === 0;
  }

  /** Undefined if there is none. */
  get shortest(): Word | undefined {
    return this.isEmpty ? undefined : shortestOf(this.product).wordOf([this.product.root]);
  }

  /** The tokens in the longest sentence. Every rule is useful and adds a token, so a cycle through a pair makes it Infinity. */
  readonly longest = lazy((): number => {
    const { product } = this;
    const byLeft = rulesByLeft(product);
    const lengths = byLeft.map((_, symbol) => Number(symbol < product.terminalCount));
    for (const members of components(byLeft.map((rules) => rules.flatMap(({ right }) => right)))) {
      const inside = new Set(members);
      const rules = members.flatMap((member) => byLeft[member]);
      if (rules.some(({ right }) => right.length === 2 && right.some((child) => inside.has(child)))) return Infinity;
      const sums = rules.map(({ right }) => right.reduce((sum, child) => sum + lengths[child], 0));
      const most = sums.reduce((a, b) => Math.max(a, b), lengths[members[0]]);
      for (const member of members) lengths[member] = most;
    }
    return lengths[product.root];
  });

  /** Fills `byLength` up to a length. */
  *grow(length: number): Work<void> {
    for (let next = this.byLength.length; next <= length; next++)
      this.byLength.push(new Dfa(this.slices.sets, next > this.longest() ? NO_WORDS : yield* this.slices.grow(next)));
  }

  /** The minimal DFA of all its sentences, which must be finitely many. */
  *dfa(): Work<Dfa> {
    enforceLimit('countedLength', this.longest());
    yield* this.grow(this.longest());
    const { sets } = this.slices;
    return new Dfa(
      sets,
      this.byLength.reduce((words, { start }) => sets.union(words, start), NO_WORDS),
    );
  }
}

export function entryName({ p, q, symbol }: Entry, names: readonly string[], states: readonly string[]): string {
  // A name that is a triple itself keeps brackets, of a kind that can stand inside these.
  const name = names[symbol].replace(/^⟨(.+ .+)⟩/, '[$1]').replace(/^[<⟨](.+)[>⟩]$/, '$1');
  return `⟨${states[p]} ${name} ${states[q]}⟩`;
}

export function productStartName(grammar: Grammar): string {
  return new FreshNames(chomskyNames(grammar)).start(chomskyNames(grammar)[grammar.root]);
}

/** The Bar-Hillel grammar over the Chomsky normal form, as the window shows it. `states` are their names. */
export function* intersectionDraft(
  grammar: Grammar,
  automaton: Automaton,
  states: readonly string[],
  mayWrite?: (terminal: SymbolId) => boolean,
): Work<Draft> {
  const { entries, ...product } = yield* productOf(chomskyForm(grammar), automaton, mayWrite);
  enforceLimit('rules', product.rules.length);
  const own = chomskyNames(grammar);
  const names = [...own.slice(0, grammar.terminalCount), productStartName(grammar)];
  return { ...product, names: names.concat(entries.map((entry) => entryName(entry, own, states))) };
}
