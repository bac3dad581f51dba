import type { Work } from '../../base/budget.ts';
import { enforceLimit } from '../../base/limits.ts';
import { keyOf } from '../../engine/decoding/stream.ts';
import type { Chart } from '../../engine/cpu/chart.ts';
import { allowsEmptyWord, endings, isMet, splitsOf } from '../../engine/counting/goals.ts';

/** The tokens that every alignment of every repair keeps. With no repair, none is listed. */
export function* untouchedTokens(chart: Chart): Work<number[]> {
  const { word } = chart.lattice;
  const kept = new Set(Array.from({ length: word.length }, (_, at) => at));
  const touch = (from: number, to: number) => {
    for (let at = from; at < to; at++) kept.delete(at);
  };
  const pending = endings(chart).filter((goal) => isMet(chart, goal));
  if (pending.length === 0 || allowsEmptyWord(chart)) return [];
  for (const { to } of pending) touch(to, word.length);

  const seen = new Set<number>();
  for (let goal; kept.size > 0 && (goal = pending.pop());) {
    const { symbol, from, to, budget } = goal;
    const key = keyOf(chart, goal);
    if (budget === 0 || seen.has(key)) continue;
    seen.add(key);
    enforceLimit('chartGoals', seen.size);
    if (symbol >= chart.form.terminalCount) for (const children of splitsOf(chart, goal)) pending.push(...children);
    // A matching last token is kept, unless the budget allows deleting it and inserting it again.
    else touch(from, word.charCodeAt(to - 1) === symbol && budget <= to - from ? to - 1 : to);
    yield;
  }
  return [...kept];
}
