// The sentences of two grammars side by side, length by length. Terminals are the same if their names are.
import type { Work } from '../../base/budget.ts';
import { getOrAdd } from '../../base/collections.ts';
import { Dfa } from '../../engine/counting/dfa.ts';
import { WordSets } from '../../engine/counting/word-sets.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { Slices, treeForm } from './slices.ts';

export class Pairing {
  readonly sets = new WordSets();
  private readonly letters = new Map<string, number>();
  private readonly slices: Slices[];

  constructor(grammars: readonly [Grammar, Grammar]) {
    const { letters, sets } = this;
    this.slices = grammars.map(
      (grammar) =>
        new Slices(treeForm(grammar), sets, (terminal) =>
          getOrAdd(letters, grammar.terminals[terminal].name, () => letters.size),
        ),
    );
  }

  /** The set of each. Call it for each length in turn, from 0. */
  *grow(length: number): Work<[number, number]> {
    return [yield* this.slices[0].grow(length), yield* this.slices[1].grow(length)];
  }

  namesOf(word: Word): string[] {
    const names = [...this.letters.keys()];
    return word.split('').map((letter) => names[letter.charCodeAt(0)]);
  }

  sizeOf(set: number): bigint {
    return new Dfa(this.sets, set).size;
  }

  /** A sentence that is in the first set and not in the second. */
  surplus(a: number, b: number): string[] | null {
    const word = this.sets.surplus(a, b);
    return word === undefined ? null : this.namesOf(word);
  }
}
