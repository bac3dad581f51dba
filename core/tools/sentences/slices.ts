// A grammar's words of each length, as minimal DFAs. A slice can hold far more words than could be listed.
import { NO_WORDS, ONLY_EMPTY, WordSets } from '../../engine/counting/word-sets.ts';
import type { Work } from '../../base/budget.ts';
import { cachedPer, components } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Grammar, Rule, RuleSet, SymbolId } from '../../grammar/grammar.ts';
import { binarized, rulesByLeft } from '../../grammar/normalize.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';

/** Groups the symbols in dependency order, where A depends on B if a rule of A is B plus only nullable symbols. */
export const sameLengthOrder = cachedPer((form: RuleSet): { members: SymbolId[]; isCycle: boolean }[] => {
  const { lengths } = shortestOf(form);
  const heirs = rulesByLeft(form).map((rules) =>
    rules.flatMap(({ right }) =>
      right.filter((_, at) => right.every((other, index) => index === at || lengths[other] === 0)),
    ),
  );
  return components(heirs).map((members) => ({
    members,
    isCycle: members.length > 1 || heirs[members[0]].includes(members[0]),
  }));
});

/** The binarized grammar. Its trees correspond one to one to the user's. */
export const treeForm = (grammar: Grammar): RuleSet => binarized(writtenRules(grammar));

export class Slices {
  /** By symbol and length. */
  private readonly known: number[][];

  /** `letterOf` maps terminals to a common alphabet, so that two grammars can share `sets`. */
  constructor(
    /** No right side has more than two symbols. */
    readonly form: RuleSet,
    readonly sets = new WordSets(),
    private readonly letterOf = (terminal: SymbolId) => terminal,
  ) {
    this.known = Array.from({ length: this.form.symbolCount }, () => []);
  }

  /** The sentences of a length. Call it for each length in turn, from 0. `onSlice` is called on each new slice. */
  *grow(total: number, onSlice?: (symbol: SymbolId, length: number) => void): Work<number> {
    const { form, known, sets } = this;
    const { margins } = shortestOf(form);
    // A symbol needs words only up to `total` less its margin. Shorter slices go first, since longer ones use them.
    const groups = sameLengthOrder(form).flatMap((group) =>
      group.members.map((symbol) => ({ ...group, length: total - margins[symbol] })),
    );
    for (const { members, length } of groups.filter((group) => group.length >= 0).sort((a, b) => a.length - b.length)) {
      if (known[members[0]][length] !== undefined) continue;
      // The members of a cycle all derive the same words.
      let words =
        members[0] < form.terminalCount && length === 1
          ? sets.single(String.fromCharCode(this.letterOf(members[0])))
          : NO_WORDS;
      for (const rule of members.flatMap((member) => rulesByLeft(form)[member])) {
        for (const way of this.waysOf(rule, length)) {
          words = sets.union(words, way);
          enforceLimit('sliceArcs', sets.size);
          yield;
        }
      }
      for (const member of members) known[member][length] = words;
      for (const member of members) onSlice?.(member, length);
    }
    return this.slice(form.root, total);
  }

  /** The words of a length that a rule derives, for each place where its two children could meet. */
  *waysOf({ right }: Rule, length: number): Generator<number> {
    if (right.length < 2)
      return yield right.length === 1 ? this.slice(right[0], length) : length === 0 ? ONLY_EMPTY : NO_WORDS;
    for (let first = 0; first <= length; first++) {
      const before = this.slice(right[0], first);
      const after = this.slice(right[1], length - first);
      if (before !== NO_WORDS && after !== NO_WORDS) yield this.sets.concatenation(before, after);
    }
  }

  private slice(symbol: SymbolId, length: number): number {
    if (length === 0) return shortestOf(this.form).lengths[symbol] === 0 ? ONLY_EMPTY : NO_WORDS;
    return this.known[symbol][length] ?? NO_WORDS;
  }
}
