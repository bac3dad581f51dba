import { isWordLike } from '../base/text.ts';
import { HOLE, type Grammar } from '../grammar/grammar.ts';
import { stringPiecesOf } from '../lexer/interpolation.ts';
import { skipsSpacesIn } from '../lexer/mode-walk.ts';
import type { Highlight, Role } from '../notations/roles.ts';
import { modesAt, textOf, type Snippet, type Token } from '../lexer/token.ts';

/** Colours a snippet from its tokens, so that any grammar gets highlighting with no more said. */
export function highlightSnippet(grammar: Grammar, snippet: Snippet): Highlight[] {
  const comments = snippet.skipped.filter((span) => textOf(snippet, span).trim() !== '');
  return [
    ...snippet.tokens.flatMap((token) => {
      const role = token.isLayout ? undefined : roleOf(grammar, snippet, token);
      return role ? [{ from: token.from, to: token.to, role }] : [];
    }),
    ...comments.map((span): Highlight => ({ ...span, role: 'comment' })),
  ].sort((a, b) => a.from - b.from);
}

function roleOf(grammar: Grammar, snippet: Snippet, token: Token): Role | undefined {
  const { terminal } = token;
  const text = textOf(snippet, token);
  const kind = grammar.terminals.at(terminal)?.kind;
  if (terminal === HOLE || kind === 'stub') return 'hole';
  if (kind === undefined) return 'invalid';
  if (kind === 'token' && isPartOfString(grammar, snippet, token)) return 'string';
  if (/^[-+.]?\d/.test(text)) return 'number';
  if (kind === 'literal') return isWordLike(text) ? 'keyword' : 'operator';
  return /["'`]$/.test(text) ? 'string' : undefined;
}

/** It is a piece of a string with fields, or is read in a mode of its own in which spaces count. */
function isPartOfString(grammar: Grammar, snippet: Snippet, { terminal, from }: Token): boolean {
  const { firstMode } = grammar.lexicon.lexer;
  const mode = modesAt(snippet, from)?.top ?? firstMode;
  return stringPiecesOf(grammar).has(terminal) || (mode !== firstMode && !skipsSpacesIn(grammar, mode));
}
