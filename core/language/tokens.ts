import type { Span } from '../base/text.ts';
import { HOLE, type Grammar } from '../grammar/grammar.ts';
import { lex } from '../lexer/lexer.ts';
import { hasModes } from '../lexer/modes.ts';
import { rivalsOf } from '../lexer/rivals.ts';
import { stepBefore, textOf, type Snippet } from '../lexer/token.ts';

/** A stretch of a text, and what the lexer made of it. */
export interface LexedToken extends Span {
  /** Its terminal, or the rule that skipped it. It is empty if nothing matches. */
  name: string;
  text: string;
  /** Whether the parser does not see it. */
  skipped: boolean;
  /** For another tool's lexer: the rule that ended it. */
  rule?: string;
  /** For a lexer with several modes or start conditions: the one in which it began. */
  mode?: string;
  /** The other rules that match there, each with what it would have taken. */
  lost: { rule: string; text: string }[];
}

export interface TokensResult {
  tokens: LexedToken[];
}

/** In the order of the text. `origin` is where the grammar defines each. Blanks that no rule reads are left out. */
export function tokensOf(grammar: Grammar, { text, tokens }: Snippet): (LexedToken & { origin?: Span })[] {
  const holes = tokens.some(({ terminal }) => terminal === HOLE);
  const snippet = lex(grammar, text, { holes, keepsAllSteps: true });
  const { lexer } = grammar.lexicon;
  const { steps } = snippet;
  const showsMode = hasModes(lexer);
  const describe = ({ from, to, terminal }: Span & { terminal?: number }, isRead: boolean) => {
    const first = steps[stepBefore(steps, from + 1)];
    const last = steps[stepBefore(steps, to)];
    const rule = isRead && first?.from === from ? lexer.rules[last.rule].name : undefined;
    const own = grammar.terminals[terminal ?? -1] as Grammar['terminals'][0] | undefined;
    const rivals = isRead ? rivalsOf(grammar, snippet, { from, to }) : [];
    return {
      name: terminal === undefined ? (rule?.text ?? '') : terminal === HOLE ? 'hole' : (own?.name ?? ''),
      text: textOf(snippet, { from, to }),
      ...{ from, to, skipped: terminal === undefined },
      ...(rule && lexer.tool !== 'native' && { rule: rule.text }),
      ...(rule && showsMode && { mode: first.mode }),
      lost: rivals.map((rival) => ({ rule: rival.rule, text: snippet.text.slice(from, rival.to) })),
      origin: rule?.span ?? own?.span,
    };
  };
  const isInToken = new Uint8Array(snippet.text.length);
  for (const { from, to, isLayout } of snippet.tokens) if (!isLayout) isInToken.fill(1, from, to);
  const skips = steps.filter(({ from, to }) => from < to && !isInToken[from]);
  return [
    ...snippet.tokens.map((token) => describe(token, !token.isLayout)),
    ...skips.map((span) => describe(span, true)),
  ].sort((a, b) => a.from - b.from);
}
