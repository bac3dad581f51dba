// For each symbol, a shortest word that it derives, and a shortest sentence that it is a part of.
import { bucketed, cachedPer } from '../base/collections.ts';
import { Heap } from '../base/heap.ts';
import { enforceLimit } from '../base/limits.ts';
import type { Grammar, Rule, RuleSet, SymbolId, Word } from './grammar.ts';
import { rulesByLeft, withoutStubRules } from './normalize.ts';

/** With no lexicon, so that a parser applies none of its limits. */
export const writtenRules = cachedPer((grammar: Grammar): RuleSet => {
  const { terminalCount, symbolCount, root, rules } = withoutStubRules(grammar);
  return { terminalCount, symbolCount, root, rules };
});

export class Shortest {
  /** By symbol. It is Infinity for one that derives no word. */
  readonly lengths: number[];
  /** By symbol, the fewest tokens around it in a sentence. It is Infinity for a symbol that no sentence uses. */
  readonly margins: number[];
  /** By symbol, the rule that its shortest word starts from. */
  readonly bestRules: (Rule | undefined)[] = [];
  private readonly parents: ({ rule: Rule; index: number } | undefined)[] = [];

  /** Finds `lengths` by Knuth's generalization of Dijkstra's algorithm, and `margins` by Dijkstra's own. */
  constructor(
    private readonly form: RuleSet,
    lengthOf: (terminal: SymbolId) => number = () => 1,
  ) {
    const { terminalCount, symbolCount, root, rules } = form;
    this.lengths = Array.from({ length: symbolCount }, (_, symbol) =>
      symbol < terminalCount ? lengthOf(symbol) : Infinity,
    );
    const mentions = rules.flatMap((rule) => [...new Set(rule.right)].map((symbol) => ({ rule, symbol })));
    const users = bucketed(symbolCount, mentions, ({ symbol }) => symbol);
    const ready = new Heap<{ key: number; rule: Rule }>();
    const offer = (rule: Rule) =>
      this.lengthOf(rule.right) < Infinity && ready.push({ key: this.lengthOf(rule.right), rule });
    rules.forEach(offer);
    for (let top; (top = ready.pop());) {
      const { left } = top.rule;
      if (this.bestRules[left]) continue;
      this.lengths[left] = top.key;
      this.bestRules[left] = top.rule;
      for (const { rule } of users[left]) offer(rule);
    }

    this.margins = this.lengths.map(() => Infinity);
    const open = new Heap<{ key: number; symbol: SymbolId; parent?: { rule: Rule; index: number } }>();
    if (this.lengths[root] < Infinity) open.push({ key: 0, symbol: root });
    for (let top; (top = open.pop());) {
      const { key, symbol, parent } = top;
      if (this.margins[symbol] < Infinity) continue;
      this.margins[symbol] = key;
      this.parents[symbol] = parent;
      for (const rule of rulesByLeft(form)[symbol]) {
        const whole = key + this.lengthOf(rule.right);
        if (whole < Infinity)
          rule.right.forEach((child, index) =>
            open.push({ key: whole - this.lengths[child], symbol: child, parent: { rule, index } }),
          );
      }
    }
  }

  lengthOf(symbols: readonly SymbolId[]): number {
    return symbols.reduce((sum, symbol) => sum + this.lengths[symbol], 0);
  }

  /** The symbols must each derive some word. */
  wordOf(symbols: readonly SymbolId[]): Word {
    enforceLimit('tokens', this.lengthOf(symbols));
    let word = '';
    const pending = symbols.toReversed();
    for (let symbol; (symbol = pending.pop()) !== undefined;) {
      if (symbol < this.form.terminalCount) word += String.fromCharCode(symbol);
      else if (this.lengths[symbol] > 0) pending.push(...(this.bestRules[symbol]?.right ?? []).toReversed());
    }
    return word;
  }

  /** The rules that lead from the root to a symbol in such a sentence, each with the place of the next one's left side. */
  pathTo(symbol: SymbolId): { rule: Rule; index: number }[] {
    const path = [];
    for (let parent; (parent = this.parents[symbol]); symbol = parent.rule.left) path.push(parent);
    return path.reverse();
  }

  /** A shortest sentence in which the symbol derives the word. */
  around(symbol: SymbolId, word: Word): Word {
    for (let parent; (parent = this.parents[symbol]); symbol = parent.rule.left) {
      const { right } = parent.rule;
      word = this.wordOf(right.slice(0, parent.index)) + word + this.wordOf(right.slice(parent.index + 1));
    }
    return word;
  }
}

export const shortestOf = cachedPer((form: RuleSet) => new Shortest(form));
