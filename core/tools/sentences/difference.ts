// What one grammar has that another lacks.
import type { Work } from '../../base/budget.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { LengthSearch } from './length-search.ts';
import { lexicalChanges } from './lexical-changes.ts';
import { Pairing } from './pairing.ts';
import type { Reach } from './reach.ts';
import { treeForm } from './slices.ts';

export interface Difference extends Reach {
  /** A shortest sentence that is in just one of the two, as the names of its terminals. */
  witness: string[] | null;
  /** A shortest sentence that only the second grammar has (`gained`), and one that only the first has (`lost`). */
  gained: string[] | null;
  lost: string[] | null;
  /** What the two write differently and sentences do not show, such as a token's pattern. */
  uncompared: string[];
}

export class Comparison extends LengthSearch {
  private readonly found: Pick<Difference, 'witness' | 'gained' | 'lost'> = { witness: null, gained: null, lost: null };

  constructor(private readonly grammars: readonly [before: Grammar, after: Grammar]) {
    super();
  }

  /** What is known so far. */
  get result(): Difference {
    const { found, checkedUpTo, inconclusive } = this;
    return { ...found, checkedUpTo, inconclusive, uncompared: lexicalChanges(...this.grammars) };
  }

  protected *search(longest: number): Work<void> {
    const { found } = this;
    if (yield* haveSameRules(...this.grammars)) {
      this.checkedUpTo = longest;
      return;
    }
    const pairing = new Pairing(this.grammars);
    for (let length = 0; length <= longest && !(found.gained && found.lost); length++) {
      const [old, fresh] = yield* pairing.grow(length);
      found.gained ??= pairing.surplus(fresh, old);
      found.lost ??= pairing.surplus(old, fresh);
      found.witness ??= found.gained ?? found.lost;
      this.checkedUpTo = length;
    }
  }
}

/** Rule for rule. That settles every length at once, where a search of a large grammar would not get far. */
function* haveSameRules(before: Grammar, after: Grammar): Work<boolean> {
  const keyOf = ({ terminals, terminalCount }: Grammar, symbols: readonly SymbolId[]) =>
    JSON.stringify(symbols.map((symbol) => (symbol < terminalCount ? terminals[symbol].name : symbol - terminalCount)));
  const old = treeForm(before);
  const fresh = treeForm(after);
  if (old.rules.length !== fresh.rules.length || keyOf(before, [old.root]) !== keyOf(after, [fresh.root])) return false;
  for (const [at, rule] of old.rules.entries()) {
    const { left, right } = fresh.rules[at];
    if (keyOf(before, [rule.left, ...rule.right]) !== keyOf(after, [left, ...right])) return false;
    yield;
  }
  return true;
}
