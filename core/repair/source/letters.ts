// What an edit does to a text's letters. That needs no lexer, so it can sift every keystroke.
import type { TextEdit } from '../../base/text.ts';
import { blended, type GramCounts } from './counts.ts';
import { Mixture } from './mixture.ts';
import { CONTEXT, indexAt, isLeftOut, letterOf, lettersOf, LINE_END } from './symbols.ts';
import { Grams } from './grams.ts';
import { UNIFORM, type GramTable } from './table.ts';

const LETTER_COUNT = 128;

/** The probability of each letter after each other, by the learned tables. */
export class LetterPairs {
  /** It is 0 until it is needed. */
  private readonly chances = new Float32Array(LETTER_COUNT ** 2);

  constructor(private readonly tables: readonly GramTable[]) {}

  of(before: number, letter: number): number {
    return (this.chances[before * LETTER_COUNT + letter] ||= this.chanceOf(before, letter));
  }

  private chanceOf(before: number, letter: number): number {
    const place = pairOf(before, letter);
    const sum = this.tables.reduce((total, table) => total + table.chanceOf(place, 2), UNIFORM ** 2);
    return sum / Math.max(this.tables.length, 1);
  }
}

const PAIR = new Grams();

/** Only its n-grams of up to two letters mean anything, and only until the next call. */
function pairOf(before: number, letter: number): Grams {
  PAIR.read(before);
  PAIR.advance();
  PAIR.read(letter);
  return PAIR;
}

export class Letters {
  private readonly mixture: Mixture;
  private written = new Uint16Array(2 * CONTEXT);

  constructor(
    private readonly text: string,
    private readonly counts: GramCounts,
    tables: readonly GramTable[],
    private readonly pairs: LetterPairs,
    private readonly isAsTyped: boolean,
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
    const [before, after] = this.lettersAround(offset);
    const fits = characters.map((character) => {
      const letter = letterOf(character.charCodeAt(0));
      return this.ownChanceOf(before, letter) * this.ownChanceOf(letter, after);
    });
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
    const { pairs } = this;
    const [before, after] = this.lettersAround(offset);
    const letter = letterOf(character.charCodeAt(0));
    return Math.log((pairs.of(before, letter) * pairs.of(letter, after)) / pairs.of(before, after));
  }

  private lettersAround(offset: number): [before: number, after: number] {
    const { typed } = this.mixture;
    const index = indexAt(typed, offset);
    return [typed.symbols[index - 1], index < typed.symbols.length ? typed.symbols[index] : LINE_END];
  }

  /**
   * With the text's own pairs too, since its language may use marks as no other does.
   * A draft is a guess already, and gets only the usual ones.
   */
  private ownChanceOf(before: number, letter: number): number {
    const { counts } = this;
    const learned = this.pairs.of(before, letter);
    if (!this.isAsTyped) return learned;
    const { contexts, grams } = pairOf(before, letter);
    const context = counts.slotOf(contexts[1]);
    return blended(
      counts.countAt(counts.slotOf(grams[2])),
      counts.countAt(context),
      counts.followersAt(context),
      learned,
    );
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
