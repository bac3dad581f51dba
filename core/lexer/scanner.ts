import { cachedPer } from '../base/collections.ts';
import { LimitError } from '../base/errors.ts';
import { withinTime } from '../base/interruption.ts';
import { LIMITS } from '../base/limits.ts';
import { positionAt, type Span } from '../base/text.ts';
import { UNKNOWN, type Lexicon, type SymbolId } from '../grammar/grammar.ts';
import { runaway, STRETCH, TimedPattern } from '../regular/timed-pattern.ts';
import type { Literal, Literals } from './literals.ts';
import { patternsByOpening, type Patterns } from './openings.ts';
import { filledIn } from './replacements.ts';
import type { Peeked, Scanning, Token } from './token.ts';

// Spaces go one at a time, since the next may begin a token, such as a line break.
const SPACE = /[ \t\r\n\f]/y;
const ANY_SPACE = /\s/y;
const WORD = /[\p{L}\p{M}\p{N}_]+/uy;
const PUNCTUATION = /[^\p{L}\p{M}\p{N}_\s]+/uy;
const CHARACTER = /[^]\p{M}*/uy;
/**
 * The longest text that is scanned without one overall timer. With a timed pattern it is 0, as a timer for each match
 * would cost more.
 */
const longestUntimed = cachedPer(({ tokens, skips, mends }: Lexicon) => {
  const patterns = [...skips, ...[...tokens, ...mends].map(({ pattern }) => pattern)];
  if (patterns.length === 0) return Infinity;
  return patterns.some((pattern) => pattern.constructor === TimedPattern) ? 0 : STRETCH;
});

type Allows = (terminal: SymbolId) => boolean;

/**
 * Cuts one text into tokens by the longest match. On a tie a literal beats a token, an earlier token
 * a later one, and any of them a skip or a mend. What nothing matches becomes an unknown token.
 */
export class Scanner implements Scanning {
  readonly tokens: Token[] = [];
  readonly skipped: Span[] = [];
  offset: number;
  private readonly patterns: Patterns[];
  /** While it peeks, which terminals may match. */
  private allows: Allows | undefined;
  /** The latest attempt at a match, for the error message if time runs out. */
  private readonly tried = { pattern: WORD, from: 0 };
  /** The latest run of letters or punctuation, and the offsets from which its rest can be cut into terminals. */
  private run = { from: 0, to: 0, cuttable: [] as boolean[] };

  constructor(
    readonly text: string,
    private readonly lexicon: Lexicon,
    private readonly literals: Literals,
  ) {
    this.patterns = patternsByOpening(lexicon);
    this.offset = text.startsWith('\uFEFF') ? 1 : 0;
  }

  finish(until = Infinity): void {
    const { text, tokens, skipped, tried } = this;
    const needsClock = text.length > longestUntimed(this.lexicon);
    const end = Math.min(until, text.length);
    while (this.offset < end) {
      const from = this.offset;
      const tokenCount = tokens.length;
      const skippedCount = skipped.length;
      let attempts = 0;
      const scanStretch = () => {
        if (attempts++ > 0) {
          this.offset = from;
          tokens.length = tokenCount;
          skipped.length = skippedCount;
          this.run.to = 0;
        }
        while (this.offset < Math.min(from + STRETCH, end)) this.offset = this.scanAt(this.offset);
      };
      if (needsClock) withinTime(LIMITS.patternTime.max, scanStretch, () => runaway(tried.pattern, text, tried.from));
      else scanStretch();
    }
  }

  peek(from: number, allows?: Allows): Peeked | undefined {
    const tokens = this.tokens.length;
    const skipped = this.skipped.length;
    this.allows = allows;
    while (from < this.text.length && this.tokens.length === tokens) from = this.scanAt(from);
    this.allows = undefined;
    const [token] = this.tokens.splice(tokens);
    const before = this.skipped.splice(skipped);
    return token && { ...token, before };
  }

  take({ before, ...token }: Peeked): void {
    this.skipped.push(...before);
    this.tokens.push(token);
    this.offset = token.to;
  }

  private scanAt(from: number): number {
    const { text } = this;
    const patterns = this.patterns[text.charCodeAt(from)] ?? this.lexicon;
    let to = from;
    let terminal = UNKNOWN;
    for (const token of patterns.tokens) {
      if (this.allows?.(token.terminal) === false) continue;
      const end = this.endOf(token.pattern, from);
      if (end > to) {
        to = end;
        terminal = token.terminal;
      }
    }
    const literal = this.literalAt(from, to);
    if (literal) {
      to = from + literal.text.length;
      terminal = literal.terminal;
    }

    let skipEnd = from;
    for (const skip of patterns.skips) skipEnd = Math.max(skipEnd, this.endOf(skip, from));
    let mend: Token['mend'];
    for (const { pattern, replacement, terminal: meant } of patterns.mends) {
      const end = this.endOf(pattern, from);
      if (end <= Math.max(to, skipEnd) || this.allows?.(meant) === false) continue;
      to = end;
      terminal = UNKNOWN;
      pattern.lastIndex = from;
      mend = { terminal: meant, text: filledIn(replacement, pattern.exec(text) ?? []) };
    }
    if (skipEnd > to) {
      this.skipped.push({ from, to: skipEnd });
      return skipEnd;
    }
    if (to === from) {
      const spaceEnd = this.spaceEnd(from);
      if (spaceEnd > from) return spaceEnd;
      to = this.unknownEnd(from);
    }
    this.tokens.push({ terminal, from, to, isLayout: false, mend });
    return to;
  }

  private spaceEnd(from: number): number {
    const { skipWhitespace, layout } = this.lexicon;
    if (skipWhitespace && this.text[from] === ' ') return from + 1;
    // Where indentation has meaning, an unusual space is not skipped, so that it is reported as an error.
    return skipWhitespace ? this.endOf(layout ? SPACE : ANY_SPACE, from) : from;
  }

  private unknownEnd(from: number): number {
    const wordsAreTokens = this.literals.hasWords || (this.lexicon.tokens.length > 0 && !this.literals.hasLetters);
    return Math.max(wordsAreTokens ? this.endOf(WORD, from) : from, this.endOf(CHARACTER, from));
  }

  /**
   * A literal that ends at `rivalEnd` or later. It may end inside a word only if the rest can be cut into terminals.
   */
  private literalAt(from: number, rivalEnd: number): Literal | undefined {
    const { text, literals } = this;
    const { allows } = this;
    const longest = literals.longestAt(text, from, allows && ((_, terminal) => allows(terminal)));
    if (!longest || from + longest.text.length < rivalEnd) return undefined;
    const { isWord } = longest;
    if (!isWord && this.lexicon.tokens.length > 0) return longest;
    if (from >= this.run.to || from < this.run.from) this.enterRun(from, this.endOf(isWord ? WORD : PUNCTUATION, from));
    const fitting = literals.longestAt(
      text,
      from,
      (end, terminal) => end >= rivalEnd && this.canCut(end) && allows?.(terminal) !== false,
    );
    return fitting ?? (isWord && literals.hasWords ? undefined : longest);
  }

  private enterRun(from: number, to: number): void {
    this.run = { from, to, cuttable: new Array<boolean>(to - from).fill(false) };
    if (this.literals.longestAt(this.text, from, (end) => end >= to)) return;
    const canCut = (end: number) => this.canCut(end);
    for (let offset = to - 1; offset > from; offset--) {
      this.run.cuttable[offset - from] =
        this.literals.longestAt(this.text, offset, canCut) !== undefined ||
        this.lexicon.tokens.some(({ pattern }) => canCut(this.endOf(pattern, offset)));
    }
  }

  private canCut(offset: number): boolean {
    return offset >= this.run.to || this.run.cuttable[offset - this.run.from];
  }

  /** Where a sticky pattern's match ends, or `from` if it has none. */
  private endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = this.tried.from = from;
    this.tried.pattern = pattern;
    try {
      return pattern.test(this.text) ? pattern.lastIndex : from;
    } catch (error) {
      if (error instanceof LimitError) throw error;
      throw new LimitError(
        `The token on line ${positionAt(this.text, from).line} is too long for its pattern to match`,
      );
    }
  }
}
