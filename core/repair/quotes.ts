// The quotes that people type, in any language. Whether one begins a string is for the grammar's lexer to say.
import type { Token } from '../lexer/token.ts';

export const QUOTES = '"\'`“”„‘’´';

/** A prefix such as `rb` may come before the quote. */
const QUOTED = new RegExp(`[\\w$@]{0,2}[${QUOTES}]`, 'y');

export function isQuote(character: string): boolean {
  return character.length === 1 && QUOTES.includes(character);
}

export function isQuoted(text: string, { from, to, isLayout }: Token): boolean {
  QUOTED.lastIndex = from;
  return !isLayout && QUOTED.test(text) && QUOTED.lastIndex <= to;
}

/** The quote that a quoted token begins with. */
export function quoteOf(quoted: string): string {
  QUOTED.lastIndex = 0;
  return QUOTED.exec(quoted)?.[0].at(-1) ?? '';
}
