import type { Stages } from '../tools/trace/stages.ts';
import type { Work } from '../base/budget.ts';
import { tokensOf } from '../language/tokens.ts';

/** What the lexer made of the snippet, without the blanks that it skipped. */
export function* tokensView({ grammar, snippet }: Stages): Work<ReturnType<typeof tokensOf>> {
  yield;
  return tokensOf(grammar, snippet).filter(({ skipped, text }) => !skipped || text.trim() !== '');
}
