// Pairs that are given as terminal names with no text. They train only the contexts that need no text.
import { UNKNOWN, wordOf, type Grammar } from '../core/grammar/grammar.ts';
import { bracketSide } from '../core/lexer/brackets.ts';
import type { Snippet } from '../core/lexer/token.ts';
import type { Place } from '../core/repair/channel/places.ts';

/** Stands for a feature that is unknown without the text. Contexts that contain it are dropped. */
export const UNTOLD = '\0';

/** The tokens all have empty spans. A last line that lacks its NEWLINE gets one, as the lexer would give it. */
export function snippetOfNames({ terminals, lexicon: { layout } }: Grammar, names: string): Snippet {
  const ids = names
    .split(' ')
    .map((name) => terminals.findIndex((terminal) => terminal.name === name))
    .map((id) => (id < 0 ? UNKNOWN : id));
  if (layout && ![layout.newline, layout.dedent].includes(ids[ids.length - 1])) ids.push(layout.newline);
  const tokens = ids.map((terminal) => ({
    terminal,
    from: 0,
    to: 0,
    isLayout: terminals[terminal]?.kind === 'layout',
    mend: undefined,
  }));
  return { text: '', tokens, word: wordOf(ids), skipped: [], steps: [] };
}

/** CPython's tokenizer lets a bracket with no partner swallow line breaks, which cannot be put back. */
export function hasLostBreaks({ lexicon }: Grammar, broken: Snippet, fixed: Snippet): boolean {
  const lines = ({ tokens }: Snippet) => tokens.filter(({ terminal }) => terminal === lexicon.layout?.newline).length;
  return (
    lines(broken) < lines(fixed) &&
    broken.tokens.reduce((depth, { terminal }) => depth + bracketSide(lexicon, terminal), 0) !== 0
  );
}

export function withoutText(place: Place): Place {
  return { ...place, spelling: UNTOLD, gap: UNTOLD, head: UNTOLD, opening: UNTOLD };
}
