import { Budget } from '../core/base/budget.ts';
import type { Grammar } from '../core/grammar/grammar.ts';
import type { Compiled } from '../core/language/compile.ts';
import { repair } from '../core/language/repair.ts';
import { lex } from '../core/lexer/lexer.ts';
import { editDistance } from '../core/repair/alignment.ts';
import type { Suggestion } from '../core/repair/result.ts';
import { summarize } from '../core/repair/wording.ts';
import { pairOf } from '../training/pairs.ts';

/** `length` and `edits` are the data set's own. */
export interface TextPair {
  broken: string;
  fixed: string;
  length: number;
  edits: number;
}

/** From 0, or Infinity. */
export function rankOf(grammar: Grammar, { fixed }: TextPair, repairs: readonly Suggestion[]): number {
  const wanted = lex(grammar, fixed)
    .tokens.map(({ terminal }) => grammar.terminals[terminal]?.name)
    .join(' ');
  const rank = repairs.findIndex(({ tokens }) => tokens.join(' ') === wanted);
  return rank < 0 ? Infinity : rank;
}

/** The earliest stage at which the fix was lost, and the fix in words. */
export async function causeOfMiss(
  language: Compiled,
  pair: TextPair,
  rank: number,
): Promise<{ cause: string; fix?: string }> {
  const { grammar } = language;
  const broken = lex(grammar, pair.broken);
  const fixed = lex(grammar, pair.fixed);
  const edits = pairOf(grammar, broken, fixed)?.edits;
  const fix = edits && summarize(grammar, broken, edits);
  if (rank < Infinity) return { cause: 'ranked low: in the top 10', fix };
  const { valid, radius, repairs } = await repair(language, pair.broken, { top: 20 }, new Budget());
  if (valid || !(await repair(language, pair.fixed, {}, new Budget(0))).valid) return { cause: 'grammar' };
  if (rankOf(grammar, pair, repairs) < Infinity) return { cause: 'ranked low: in the top 20', fix };
  const distance = editDistance(broken.word, fixed.word);
  if (distance > pair.edits) return { cause: 'lexer: it sees more edits', fix };
  return { cause: distance > radius ? 'not retrieved: too far' : 'not retrieved', fix };
}
