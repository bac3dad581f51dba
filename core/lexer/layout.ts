import type { Span } from '../base/text.ts';
import { UNKNOWN, type Layout, type SymbolId } from '../grammar/grammar.ts';
import { columnOf, isDeeper, isLevelWith } from './indentation.ts';
import type { Line } from './lines.ts';
import type { Token } from './token.ts';

/** An open block: the indentation it began with, then any wrong indentations that were assigned to it. */
type Level = string[];

/**
 * Ends each logical line with a NEWLINE, and marks blocks with INDENT and DEDENT. A line that matches
 * no open block joins the nearest, after an unknown token that a repair has to remove.
 */
export function withLayout(
  layout: Layout,
  tokens: readonly Token[],
  lines: readonly Line[],
  textLength: number,
): Token[] {
  const laidOut: Token[] = [];
  const mark = (terminal: SymbolId, { from, to }: Span) =>
    laidOut.push({ terminal, from, to, isLayout: true, mend: undefined });
  const at = (offset: number) => ({ from: offset, to: offset });
  const levels: Level[] = [['']];

  lines.forEach(({ first, indentation, from }, index) => {
    const blanks = { from, to: from + indentation.length };
    const [innermost] = levels[levels.length - 1];
    let depth = levels.findLastIndex((level) => level.some((known) => isLevelWith(indentation, known)));
    let isError = depth < 0;
    if (isError && columnOf(indentation) > columnOf(innermost)) {
      depth = levels.push([indentation]) - 1;
      mark(layout.indent, blanks);
      isError = !isDeeper(indentation, innermost);
    } else if (isError) {
      depth = nearestLevel(levels, columnOf(indentation));
      levels[depth].push(indentation);
    }
    for (; levels.length > depth + 1; levels.pop()) mark(layout.dedent, at(from));
    if (isError) mark(UNKNOWN, blanks);
    const next = lines.at(index + 1);
    for (let token = first; token < (next?.first ?? tokens.length); token++) laidOut.push(tokens[token]);
    if (next || !layout.needsBreaks) mark(layout.newline, at(next?.breakAt ?? tokens[tokens.length - 1].to));
  });
  for (; levels.length > 1; levels.pop()) mark(layout.dedent, at(textLength));
  return laidOut;
}

function nearestLevel(levels: readonly Level[], column: number): number {
  const distances = levels.map(([indentation]) => Math.abs(columnOf(indentation) - column));
  return distances.lastIndexOf(Math.min(...distances));
}
