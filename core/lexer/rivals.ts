// What else the lexer could have made of a place in a text.
import type { Span } from '../base/text.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { matcherOf } from './rules/rule-scanner.ts';
import type { Snippet, Step } from './token.ts';

export interface Rival {
  rule: string;
  /** Absent for a rule that gives the parser nothing. */
  terminal?: SymbolId;
  to: number;
}

/** The last match of another tool's lexer that begins before an offset, as an index into the steps. */
export function stepBefore(steps: readonly Step[], offset: number): number {
  let low = -1;
  let high = steps.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = steps[middle].from < offset ? [middle, high] : [low, middle];
  }
  return low;
}

/** The rules that match where a token or a skip begins, and that lost to it. The longest come first. */
export function rivalsOf(
  { lexicon, terminals }: Grammar,
  { text, steps = [] }: Snippet,
  { from, to, terminal: winner }: Span & { terminal?: SymbolId },
): Rival[] {
  const { lexer, tokens, ignoreCase } = lexicon;
  if (lexer) {
    const step = steps[stepBefore(steps, from + 1)] as Step | undefined;
    if (step?.from !== from) return [];
    return matcherOf(lexer)
      .all(text, from, step.mode)
      .filter(({ rule }) => lexer.rules[rule].name !== lexer.rules[step.rule].name)
      .map(({ rule, to: end }) => ({ rule: lexer.rules[rule].name.text, terminal: lexer.terminals[rule][0], to: end }));
  }
  const folded = (piece: string) => (ignoreCase ? piece.toLowerCase() : piece);
  const read = folded(text.slice(from, to));
  const matches = [
    ...terminals.flatMap(({ text: own }, terminal) =>
      own && read.startsWith(folded(own)) ? { terminal, to: from + own.length } : [],
    ),
    ...tokens.flatMap(({ terminal, pattern }) =>
      ((pattern.lastIndex = from), pattern.test(text)) ? { terminal, to: pattern.lastIndex } : [],
    ),
  ];
  return matches
    .filter(({ terminal }) => terminal !== winner && terminal !== terminals[winner ?? -1]?.varietyOf)
    .map((match) => ({ rule: terminals[match.terminal].name, ...match }))
    .sort((a, b) => b.to - a.to);
}
