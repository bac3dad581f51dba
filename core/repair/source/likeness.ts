// The items of a list are mostly alike. That shows where one of them has lost a bracket.
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import type { Snippet } from '../../lexer/token.ts';
import { marksOf } from '../marks.ts';

interface Group {
  /** Its opener, and then a unit for each group that it holds, and for each kind of word. */
  outline: string;
  /** The group that it holds last, while only a separator has come since. */
  previous?: Group;
}

/** How many bracketed items differ in outline from the one before. */
export function unlikeItemsIn(grammar: Grammar, { tokens }: Snippet): number {
  const { lexicon } = grammar;
  const open: Group[] = [{ outline: '' }];
  const isMark = (terminal: SymbolId) => marksOf(grammar)[terminal] === true;
  let count = 0;
  let sideBefore = 0;
  for (const { terminal } of tokens) {
    const side = bracketSide(lexicon, terminal);
    const unit = String.fromCharCode(terminal);
    const group = open[open.length - 1];
    if (side > 0) open.push({ outline: unit });
    else if (side < 0 && open.length > 1) {
      const outer = open[open.length - 2];
      if (outer.previous && outer.previous.outline !== group.outline) count++;
      outer.outline += group.outline[0];
      outer.previous = open.pop();
    } else if (!(sideBefore < 0 && isMark(terminal))) {
      group.previous = undefined;
      if (!isMark(terminal) && !group.outline.includes(unit, 1)) group.outline += unit;
    }
    sideBefore = side;
  }
  return count;
}
