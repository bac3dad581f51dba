// Word processors and input methods write signs that only look like those of a keyboard. That is a habit in every language.
import type { Grammar } from '../../../grammar/grammar.ts';
import type { Snippet } from '../../../lexer/token.ts';
import type { Match } from './rewrites.ts';

/** Unicode's compatibility forms cover the rest, such as wide brackets. */
const PLAIN: [lookalike: RegExp, plain: string][] = [
  [/\p{Dash}/u, '-'],
  [/\p{Space_Separator}/u, ' '],
  [/\p{Format}/u, ''],
  [/×/, '*'],
  [/÷/, '/'],
];

/** Each character of an unknown token that has a plain form. */
export function lookalikesIn({ terminalCount }: Grammar, { text, tokens }: Snippet): Match[] {
  const matches: Match[] = [];
  for (const { terminal, from: start, to: end, mend } of tokens) {
    if (terminal < terminalCount || mend) continue;
    for (const { 0: typed, index } of text.slice(start, end).matchAll(/\P{ASCII}/gu)) {
      const insert = PLAIN.find(([lookalike]) => lookalike.test(typed))?.[1] ?? typed.normalize('NFKC');
      const span = { from: start + index, to: start + index + typed.length };
      if (/^[ -/:-@[-`{-~]?$/.test(insert)) matches.push({ ...span, edits: [{ ...span, insert }] });
    }
  }
  return matches;
}
