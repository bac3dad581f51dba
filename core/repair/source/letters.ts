// What an edit does to a text's letters. That needs no lexer, so it can sift every keystroke.
import type { TextEdit } from '../../base/text.ts';
import type { GramCounts } from './counts.ts';
import { Mixture } from './mixture.ts';
import { CONTEXT, indexAt, isLeftOut, letterOf, lettersOf, LINE_END } from './symbols.ts';
import { Grams } from './grams.ts';
import { UNIFORM, type GramTable } from './table.ts';

const LETTER_COUNT = 128;

/** The log probability of each letter after each other, by the learned tables. */
export class LetterPairs {
  /** It is 0 until it is needed. */
  private readonly logChances = new Float32Array(LETTER_COUNT ** 2);

  constructor(private readonly tables: readonly GramTable[]) {}

  of(before: number, letter: number): number {
    return (this.logChances[before * LETTER_COUNT + letter] ||= this.logChanceOf(before, letter));
  }

  private logChanceOf(before: number, letter: number): number {
    const place = new Grams();
    place.read(before);
    place.advance();
    place.read(letter);
    const sum = this.tables.reduce((total, table) => total + table.chanceOf(place, 2), UNIFORM ** 2);
    return Math.log(sum / Math.max(this.tables.length, 1));
  }
}

export class Letters {
  private readonly mixture: Mixture;
  private written = new Uint16Array(2 * CONTEXT);

  constructor(
    private readonly text: string,
    counts: GramCounts,
    tables: readonly GramTable[],
    private readonly pairs: LetterPairs,
  ) {
    this.mixture = new Mixture(lettersOf(text), counts, tables);
  }

  /** The most that an insertion at an offset can gain: the surprise of all that has it as context. */
  surpriseAt(offset: number): number {
    const index = indexAt(this.mixture.typed, offset);
    return this.mixture.surpriseOf(index, index + CONTEXT);
  }

  /** The few of some characters that fit best before an offset's own, by pairs of letters alone. That is quick, and rough. */
  likeliestAt(offset: number, characters: readonly string[], count: number): string[] {
    const fits = characters.map((character) => this.fitOf(character, offset));
    const best: string[] = [];
    while (best.length < Math.min(count, characters.length)) {
      const at = fits.indexOf(Math.max(...fits));
      best.push(characters[at]);
      fits[at] = -Infinity;
    }
    return best;
  }

  /** In nats, how much likelier the letters on each side of an offset are with a character between them. */
  fitOf(character: string, offset: number): number {
    const { typed } = this.mixture;
    const index = indexAt(typed, offset);
    const before = typed.symbols[index - 1];
    const after = index < typed.symbols.length ? typed.symbols[index] : LINE_END;
    const letter = letterOf(character.charCodeAt(0));
    return this.pairs.of(before, letter) + this.pairs.of(letter, after) - this.pairs.of(before, after);
  }

  /** In nats. */
  gainOf({ from, to, insert }: TextEdit): number {
    const { text, mixture } = this;
    const { typed } = mixture;
    // The blanks after an edit may become indentation, or cease to be. The next character is the same either way.
    let next = to;
    while (next < text.length && isLeftOut(text.charCodeAt(next), LINE_END)) next++;
    const stretch = insert + text.slice(to, next) + (next < text.length ? '' : '\n');
    if (this.written.length < stretch.length) this.written = new Uint16Array(2 * stretch.length);
    const { written } = this;
    const start = indexAt(typed, from);
    let length = 0;
    for (let at = 0, last = typed.symbols[start - 1]; at < stretch.length; at++)
      if (!isLeftOut(stretch.charCodeAt(at), last)) last = written[length++] = letterOf(stretch.charCodeAt(at));
    const end = next < text.length ? indexAt(typed, next) : typed.symbols.length;
    return mixture.trimmedGainOf(start, end, written.subarray(0, length));
  }
}
