// Finds where logical lines begin. Between matched brackets a line break means nothing. Near a bracket
// with no partner, that is judged break by break, so that the bracket does not swallow the rest of the text.
import { hasBit } from '../base/bit-set.ts';
import { isWordLike, type Span } from '../base/text.ts';
import type { Grammar, Layout, SymbolId } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import { bracketSide, bracketSidesOf, matchBrackets, NO_PARTNER } from './brackets.ts';
import { isDeeper } from './indentation.ts';
import type { Token } from './token.ts';

export interface Line {
  /** The index of its first token. */
  first: number;
  /** The offset of the line break that ends the line before. */
  breakAt: number;
  /** The blanks that it starts with, and their offset. */
  indentation: string;
  from: number;
}

/** The lines that start with a token. A break inside skipped text, as after a backslash, starts none. */
export function physicalLines(text: string, tokens: readonly Token[], skipped: readonly Span[]): Line[] {
  const lines: Line[] = [];
  let nextSkip = 0;
  tokens.forEach((token, first) => {
    let breakAt = -1;
    let from = text.startsWith('\uFEFF') ? 1 : 0;
    for (let offset = first > 0 ? tokens[first - 1].to : 0; offset < token.from; offset++) {
      if (skipped[nextSkip]?.from === offset) offset = skipped[nextSkip++].to - 1;
      else if (text[offset] === '\n' || text[offset] === '\r') {
        breakAt = breakAt < 0 ? offset : breakAt;
        from = offset + 1;
      }
    }
    if (first > 0 && breakAt < 0) return;
    let to = from;
    while (to < token.from && ' \t\f'.includes(text[to])) if (text[to++] === '\f') from = to;
    lines.push({ first, breakAt, indentation: text.slice(from, to), from });
  });
  return lines;
}

export function logicalLines(
  grammar: Grammar,
  layout: Layout,
  tokens: readonly Token[],
  lines: Line[],
  isCutShort: boolean,
): Line[] {
  const { lexicon } = grammar;
  const partners = matchBrackets(lexicon, tokens, isCutShort);
  const sides = bracketSidesOf(lexicon);
  const loneSide = (index: number) => {
    const { terminal } = tokens[index];
    return partners[index] === NO_PARTNER && terminal < sides.length ? sides[terminal] : 0;
  };
  const breaks = new LineBreaks(grammar, layout, tokens);

  const logical: Line[] = [];
  let enclosedUntil = -1;
  let unclosed = 0;
  lines.forEach((line, index) => {
    const continues =
      line.first <= enclosedUntil || (unclosed > 0 && breaks.continuesUnclosed(line, logical[logical.length - 1]));
    if (!continues) {
      logical.push(line);
      unclosed = 0;
    }
    for (let at = line.first; at < (lines[index + 1]?.first ?? tokens.length); at++) {
      const side = at > enclosedUntil ? loneSide(at) : 0;
      enclosedUntil = Math.max(enclosedUntil, partners[at]);
      // A lone closing bracket ends an unclosed one of another kind, or else what the lines before it began.
      if (side > 0 || unclosed > 0) unclosed += side;
      else if (side < 0) while (logical.length > 1 && breaks.runsOn(logical[logical.length - 1])) logical.pop();
    }
  });
  return logical;
}

/** What the tokens around a line break say of it. */
class LineBreaks {
  constructor(
    private readonly grammar: Grammar,
    private readonly layout: Layout,
    private readonly tokens: readonly Token[],
  ) {}

  /** Whether a line belongs inside a bracket that `statement` left open. */
  continuesUnclosed(line: Line, statement: Line): boolean {
    if (this.runsOn(line)) return true;
    if (
      !isDeeper(line.indentation, statement.indentation) ||
      this.onlyStartsStatements(this.tokens[line.first].terminal)
    )
      return false;
    const opensBlock = this.layout.openers.includes(this.tokens[line.first - 1].terminal);
    return !(opensBlock && this.layout.blockWords.includes(this.tokens[statement.first].terminal));
  }

  /** Whether the line before ends in mid-phrase, or this one starts so. */
  runsOn(line: Line): boolean {
    const { grammar, layout } = this;
    const last = this.tokens[line.first - 1].terminal;
    const next = this.tokens[line.first].terminal;
    if (this.onlyStartsStatements(next)) return false;
    const startsLines = [layout.newline, layout.indent, layout.dedent].some((before) => this.canFollow(before, next));
    if (next < grammar.terminalCount && !startsLines) return true;
    const isPunctuation = this.textOf(last) !== '' && !isWordLike(this.textOf(last));
    return isPunctuation && bracketSide(grammar.lexicon, last) >= 0 && !layout.openers.includes(last);
  }

  private onlyStartsStatements(terminal: SymbolId): boolean {
    const { terminalCount, lexicon } = this.grammar;
    return terminal < terminalCount && !lexicon.brackets.flat().some((bracket) => this.canFollow(bracket, terminal));
  }

  private canFollow(before: SymbolId, after: SymbolId): boolean {
    return hasBit(lookaheadOf(this.grammar).follow[before], after);
  }

  private textOf(terminal: SymbolId): string {
    return this.grammar.terminals[terminal]?.text ?? '';
  }
}
