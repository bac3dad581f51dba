// Learns the source's tables from valid texts.
import type { Tables } from '../../repair/source/source.ts';
import { indexAt, lettersOf, type Reading } from '../../repair/source/symbols.ts';
import { GramTable } from '../../repair/source/table.ts';

/** Half a megabyte and an eighth of one. Larger tables hardly rank better, and take longer to load. */
const SLOTS = { letters: 2 ** 17, shapes: 2 ** 15 };
/** Of one text. More would let a long table of data outvote the code. */
const MOST_CHARACTERS = 12_000;

/** The beginnings of some texts, in both readings. */
export class Readings {
  private readonly letters: Uint16Array[] = [];
  private readonly shapes: Uint16Array[] = [];
  characters = 0;

  add(text: string, shapes: Reading): void {
    this.letters.push(lettersOf(text.slice(0, MOST_CHARACTERS)).symbols);
    this.shapes.push(shapes.symbols.slice(0, indexAt(shapes, MOST_CHARACTERS + 1)));
    this.characters += Math.min(text.length, MOST_CHARACTERS);
  }

  tables(): Tables {
    return {
      letters: GramTable.learn(this.letters, SLOTS.letters),
      shapes: GramTable.learn(this.shapes, SLOTS.shapes),
    };
  }
}
