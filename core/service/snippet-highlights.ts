import { isWordLike } from '../base/text.ts';
import { HOLE, type Grammar } from '../grammar/grammar.ts';
import type { Highlight, Role } from '../notations/roles.ts';
import { textOf, type Snippet, type Token } from '../lexer/token.ts';

/** Colours a snippet from its tokens, so that any grammar gets highlighting with no more said. */
export function highlightSnippet(grammar: Grammar, snippet: Snippet): Highlight[] {
  const comments = snippet.skipped.filter((span) => textOf(snippet, span).trim() !== '');
  return [
    ...snippet.tokens.flatMap((token) => {
      const role = token.isLayout ? undefined : roleOf(grammar, token, textOf(snippet, token));
      return role ? [{ from: token.from, to: token.to, role }] : [];
    }),
    ...comments.map((span): Highlight => ({ ...span, role: 'comment' })),
  ].sort((a, b) => a.from - b.from);
}

function roleOf({ terminals }: Grammar, { terminal }: Token, text: string): Role | undefined {
  const kind = terminals.at(terminal)?.kind;
  if (terminal === HOLE || kind === 'stub') return 'hole';
  if (kind === undefined) return 'invalid';
  if (/^[-+.]?\d/.test(text)) return 'number';
  if (kind === 'literal') return isWordLike(text) ? 'keyword' : 'operator';
  return /["'`]$/.test(text) ? 'string' : undefined;
}
