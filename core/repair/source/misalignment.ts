// Where indentation disagrees with the brackets. That shows a lost bracket long before a parser can.
import { cachedPer } from '../../base/collections.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import { columnOf } from '../../lexer/indentation.ts';
import type { Snippet } from '../../lexer/token.ts';

export interface Misalignment {
  /** The token before which a bracket seems to be missing. */
  at: number;
  /** The opener that it would close, unless it is an opener itself. */
  opener?: SymbolId;
}

interface Block {
  opener?: SymbolId;
  /** The indentation of the line that its bracket is on. */
  column: number;
  /** Whether what it holds is meant to lie deeper than that. */
  indents: boolean;
  /** By indentation, the latest line that is followed by a deeper one: the first token of that. */
  steps?: Map<number, number>;
}

/** The indentation of the line that a token starts, or undefined if it starts none. */
export function indentationAt({ text, tokens }: Snippet, index: number): number | undefined {
  const { from, isLayout } = tokens[index];
  let start = from;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const startsLine = start === 0 || '\r\n\uFEFF'.includes(text[start - 1]);
  return startsLine && !isLayout ? columnOf(text.slice(start, from)) : undefined;
}

/** The tokens before which a bracket seems to be missing, and the ones before those. */
export function unalignedPlacesIn(grammar: Grammar, snippet: Snippet): ReadonlySet<number> {
  return knownPlaces(grammar)(snippet);
}

const knownPlaces = cachedPer((grammar: Grammar) =>
  cachedPer((snippet: Snippet) => new Set(misalignedIn(grammar, snippet).flatMap(({ at }) => [at - 1, at]))),
);

/** After each, it goes on as if the bracket were there, so that one lost bracket is reported once. */
export function misalignedIn(
  { lexicon }: Grammar,
  snippet: Snippet,
  from = 0,
  to = snippet.tokens.length,
): Misalignment[] {
  const { tokens } = snippet;
  const found: Misalignment[] = [];
  const open: Block[] = [{ column: -1, indents: false }];
  const innermost = () => open[open.length - 1];
  let lineColumn = 0;
  let sideBefore = 0;
  for (let index = from; index < to; index++) {
    if (tokens[index].isLayout) continue;
    const side = bracketSide(lexicon, tokens[index].terminal);
    const column = indentationAt(snippet, index);
    let closes = side < 0;
    if (column !== undefined) {
      if (sideBefore <= 0 && column > lineColumn) (innermost().steps ??= new Map()).set(lineColumn, index);
      const isOutside = ({ indents, column: outer }: Block) => indents && column + Number(side < 0) <= outer;
      // Contents that are not indented at all may be a style, so only their first line counts.
      if (sideBefore > 0 && side >= 0 && isOutside(innermost())) {
        found.push({ at: index, opener: innermost().opener });
        innermost().indents = false;
      }
      for (; isOutside(innermost()); open.pop()) found.push({ at: index, opener: innermost().opener });
      const step = closes && column > innermost().column ? innermost().steps?.get(column) : undefined;
      if (step !== undefined) found.push({ at: step });
      closes &&= step === undefined;
      lineColumn = column;
    }
    if (side > 0) open.push({ opener: tokens[index].terminal, column: lineColumn, indents: true });
    else if (closes && open.length > 1) open.pop();
    sideBefore = side;
  }
  return found;
}
