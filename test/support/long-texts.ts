/** Valid texts of any length, whose parts differ a little. */
export function pythonModule(functions) {
  const parts = Array.from(
    { length: functions },
    (_, n) => `def total_${n}(rows, limit=${n}):
    """Adds up the first ${n} rows."""
    sizes = {
        "small": ${n},
        "large": ${n + 1},
    }
    for row in sorted(rows):  # é 🙂
        if len(row) > limit:
            print(row[0], sizes["large"])
    return sum(rows)
`,
  );
  return `import os\n\n\n${parts.join('\n\n')}`;
}

export function jsonDocument(people) {
  const person = (n) => ({ name: `person ${n}`, place: { x: n, y: [n, n + 1, { z: null }] }, tags: ['a', 'b'] });
  const entries = Array.from({ length: people }, (_, n) => [`id${n}`, person(n)]);
  return `${JSON.stringify({ version: 1, people: Object.fromEntries(entries), done: true }, null, 2)}\n`;
}

/** Replaces the first `from` after `anchor`. */
export function edited(text, anchor, from, to) {
  const at = text.indexOf(from, text.indexOf(anchor));
  if (!text.includes(anchor) || at < 0) throw new Error(`There is no ${from} after ${anchor}`);
  return text.slice(0, at) + to + text.slice(at + from.length);
}

export function withThreeErrors(module) {
  return [
    ['total_3(', '):', ')'],
    ['total_14(', 'len(row)', 'len(row'],
    ['total_27(', 'sum(rows', 'sumrows'],
  ].reduce((text, [anchor, from, to]) => edited(text, anchor, from, to), module);
}
