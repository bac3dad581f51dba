/** The fewest insertions, deletions, substitutions and swaps of neighbours between two spellings. */
export function spellingDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
      }
    }
    beforeLast = last;
    last = row;
  }
  return last[b.length];
}

/** The distance between two spellings, ignoring case, if it is small enough to be a typing error. */
export function misspellingDistance(typed: string, meant: string): number | undefined {
  const tolerance = meant.length >= 5 ? 2 : meant.length >= 2 ? 1 : 0;
  if (Math.abs(typed.length - meant.length) > tolerance) return undefined;
  const one = typed.toLowerCase();
  const other = meant.toLowerCase();
  // Most pairs differ in too many letters to need aligning.
  let strangers = 0;
  for (let at = 0; at < one.length; at++) if (!other.includes(one[at]) && ++strangers > tolerance) return undefined;
  const distance = spellingDistance(one, other);
  return distance <= tolerance ? distance : undefined;
}

/** The option that `typed` is most likely a misspelling of. */
export function closestSpelling(typed: string, options: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const option of options) {
    const distance = misspellingDistance(typed, option) ?? Infinity;
    if (distance < least) {
      best = option;
      least = distance;
    }
  }
  return best;
}
