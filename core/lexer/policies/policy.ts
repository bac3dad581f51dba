import type { Allows, Match, Matches } from '../matches.ts';
import { HOLE_TEXT } from '../token.ts';

const LETTER = /[\p{L}\p{M}\p{N}_]/uy;

/** How a tool chooses among the rules that match in one text. This one is ANTLR's and lrlex's, and the others vary it. */
export class Policy {
  /** Whether a rule may match at the end of the text, and give a token. */
  readonly readsEnd: boolean = false;
  /** Whether the blanks around a skip count as skipped. If not, a repair may change them. */
  readonly keepsBlanks: boolean = false;
  /** Whether a rule that pops a mode which was never pushed still gives its token. */
  readonly forgivesPop: boolean = false;

  constructor(
    protected readonly matches: Matches,
    protected readonly hasHoles: boolean,
  ) {}

  isHoleAt(offset: number): boolean {
    return this.hasHoles && this.matches.text[offset] === HOLE_TEXT;
  }

  /** The longest match, and then the earlier rule's. */
  choose(from: number, mode: string, allows?: Allows): Match | undefined {
    return this.matches.longestAllowed(from, mode, allows);
  }

  /** Where nothing matches: one character, or all the letters in a row at which nothing does. */
  unknownEnd(from: number, mode: string): number {
    const { text } = this.matches;
    let to = endOf(LETTER, text, from);
    if (to === from) return from + String.fromCodePoint(text.codePointAt(from) as number).length;
    while (endOf(LETTER, text, to) > to && (this.choose(to, mode)?.to ?? to) === to) to = endOf(LETTER, text, to);
    return to;
  }
}

/** Where a sticky expression's match ends, or `from` if it has none. */
export function endOf(regex: RegExp, text: string, from: number): number {
  regex.lastIndex = from;
  return regex.test(text) ? regex.lastIndex : from;
}
