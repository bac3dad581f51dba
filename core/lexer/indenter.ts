// Indentation, for a lexer whose own rules read line breaks.
import type { Span } from '../base/text.ts';
import type { Grammar, Layout, SymbolId } from '../grammar/grammar.ts';
import { bracketSide, matchBrackets } from './brackets.ts';
import { columnOf } from './indentation.ts';
import type { Line } from './lines.ts';
import type { Token } from './token.ts';

function indentationAfter(text: string, { from, to }: Span): Pick<Line, 'from' | 'indentation'> {
  const start = from + text.slice(from, to).lastIndexOf('\n') + 1;
  return { from: start, indentation: /^[ \t]*/.exec(text.slice(start, to))?.[0] ?? '' };
}

/** As Lark's Indenter has them: each break outside brackets ends a line, even an empty one. */
export function linesBetweenBreaks(
  { lexicon }: Grammar,
  { newline }: Layout,
  text: string,
  tokens: readonly Token[],
  isCutShort: boolean,
): Line[] {
  const partners = matchBrackets(lexicon, tokens, isCutShort);
  const lines: Line[] = [{ first: 0, breakAt: -1, indentation: '', from: 0 }];
  let written = 0;
  let enclosedUntil = -1;
  tokens.forEach((token, at) => {
    enclosedUntil = Math.max(enclosedUntil, partners[at]);
    if (token.terminal !== newline) written++;
    else if (at > enclosedUntil) lines.push({ first: written, breakAt: token.from, ...indentationAfter(text, token) });
  });
  return lines;
}

/** The comments that a break's pattern took in. */
export function commentsIn(text: string, breaks: readonly Span[]): Span[] {
  return breaks.flatMap(({ from, to }) =>
    Array.from(text.slice(from, to).matchAll(/\S(?:.*\S)?/g), ({ 0: comment, index }) => ({
      from: from + index,
      to: from + index + comment.length,
    })),
  );
}

/** Gives the terminals that the parser gets for each token in turn, for a lexer that goes by what the parser can take. */
export function indenting({ lexicon }: Grammar, layout: Layout, text: string): (token: Token) => SymbolId[] {
  const columns = [0];
  let depth = 0;
  return (token) => {
    depth += bracketSide(lexicon, token.terminal);
    if (token.terminal !== layout.newline) return [token.terminal];
    if (depth > 0) return [];
    const column = columnOf(indentationAfter(text, token).indentation);
    const terminals = [layout.newline];
    if (column > columns[columns.length - 1]) {
      columns.push(column);
      return [layout.newline, layout.indent];
    }
    for (; column < columns[columns.length - 1]; columns.pop()) terminals.push(layout.dedent);
    return terminals;
  };
}
