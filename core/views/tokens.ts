import type { Stages } from '../analysis/stages.ts';
import type { Work } from '../base/budget.ts';
import type { Span } from '../base/text.ts';
import { HOLE } from '../grammar/grammar.ts';
import { textOf } from '../lexing/token.ts';

export interface TokenLine extends Span {
  text: string;
  kind: 'token' | 'unknown' | 'skipped';
  name: string;
  /** Where the grammar defines it. */
  origin?: Span;
}

/** What the lexer made of the snippet, in order. White space is left out. */
export function* tokensView({ grammar, snippet }: Stages): Work<TokenLine[]> {
  yield;
  const tokens = snippet.tokens.map(({ from, to, terminal }): TokenLine => {
    const own = grammar.terminals.at(terminal);
    const [kind, name] =
      own || terminal === HOLE ? (['token', own?.name ?? 'hole'] as const) : (['unknown', 'no token'] as const);
    return { from, to, text: textOf(snippet, { from, to }), kind, name, origin: own?.span };
  });
  const skipped = snippet.skipped.map((span): TokenLine => ({
    ...span,
    text: textOf(snippet, span),
    kind: 'skipped',
    name: 'skipped',
  }));
  return [...tokens, ...skipped.filter(({ text }) => text.trim() !== '')].sort((a, b) => a.from - b.from);
}
