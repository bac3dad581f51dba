// Where a line break ends a statement, as in JavaScript or Go. The rules say between which tokens it can.
import { hasBit } from '../base/bit-set.ts';
import { LINE_BREAK } from '../base/text.ts';
import type { Grammar, Terminator } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import type { Token } from './token.ts';

/** A malformed token counts as what it was meant to be, so that to mend it takes one edit. */
export function withTerminators(
  grammar: Grammar,
  { terminal, exceptions }: Terminator,
  text: string,
  tokens: readonly Token[],
): Token[] {
  const { follow } = lookaheadOf(grammar);
  const isBetween = (before: number, after: number) =>
    Math.max(before, after) < grammar.terminalCount &&
    hasBit(follow[before], terminal) &&
    hasBit(follow[terminal], after) &&
    !exceptions.includes(after);
  const terminated: Token[] = [];
  let last: Token | undefined;
  for (const token of tokens) {
    const ends =
      last !== undefined &&
      isBetween(last.mend?.terminal ?? last.terminal, token.mend?.terminal ?? token.terminal) &&
      LINE_BREAK.test(text.slice(last.to, token.from));
    if (last && ends) terminated.push({ terminal, from: last.to, to: last.to, isLayout: true, mend: undefined });
    terminated.push(token);
    last = token;
  }
  return terminated;
}
