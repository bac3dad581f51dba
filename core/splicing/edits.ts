import type { TextEdit } from '../base/text.ts';

/** The edits must be ascending and disjoint. */
export function applied(text: string, edits: readonly TextEdit[]): string {
  let [result, copied] = ['', 0];
  for (const { from, to, insert } of edits) [result, copied] = [result + text.slice(copied, from) + insert, to];
  return result + text.slice(copied);
}

/** Edits of `text` that do what `first` does and then `second`. Edits that touch become one. */
export function composed(text: string, first: readonly TextEdit[], second: readonly TextEdit[]): TextEdit[] {
  const between = applied(text, first);
  // Each edit as a span of the text in between, with how much longer the first made it.
  let growth = 0;
  const spans = first.map(({ from, to, insert }) => {
    const span = { from: from + growth, to: from + growth + insert.length, growth: insert.length - (to - from) };
    growth += span.growth;
    return span;
  });
  const all = [...spans, ...second.map(({ from, to }) => ({ from, to, growth: 0 }))].sort((a, b) => a.from - b.from);
  const groups: typeof spans = [];
  for (const span of all) {
    const last = groups.at(-1);
    if (!last || span.from > last.to) groups.push({ ...span });
    else Object.assign(last, { to: Math.max(last.to, span.to), growth: last.growth + span.growth });
  }
  growth = 0;
  let taken = 0;
  return groups.map(({ from, to, growth: own }) => {
    const firstInside = taken;
    while (taken < second.length && second[taken].to <= to) taken++;
    const moved = second
      .slice(firstInside, taken)
      .map((edit) => ({ ...edit, from: edit.from - from, to: edit.to - from }));
    return { from: from - growth, to: to - (growth += own), insert: applied(between.slice(from, to), moved) };
  });
}
