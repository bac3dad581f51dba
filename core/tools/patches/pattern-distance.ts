// How near a pattern comes to matching each beginning of a text: its edit distance, by one walk of the pattern's tree.
import type { Pattern } from '../../regular/pattern.ts';

/** By the number of characters read. */
type Costs = number[];

/** A letter or a digit may be missing. A mark may not, or every word would be near a string. */
const MISSING = 3;
/** Added for a stray letter or digit before all that the pattern matches. */
const LEADING = 2;
const QUOTES = ['"', "'", '`'];
/** A letter where the pattern has it in the other case, and a letter, a digit or a quote where it has others of them. */
const UNLIKE = { inCase: 0.1, inKind: 0.4 };
const DEEPEST_CALL = 6;

/** `strays` has the cost of each character where the pattern does not take it. Anything past `most` is Infinity. */
export function distancesOf(
  pattern: Pattern,
  characters: readonly string[],
  strays: readonly number[],
  most: number,
): Costs {
  const codes = characters.map((each) => each.codePointAt(0) as number);
  const none = (): Costs => new Array<number>(codes.length + 1).fill(Infinity);
  const least = (one: Costs, other: Costs) => one.map((cost, at) => Math.min(cost, other[at]));
  const withStrays = (costs: Costs) => {
    for (let at = 0; at < costs.length; at++) {
      if (at > 0) costs[at] = Math.min(costs[at], costs[at - 1] + strays[at - 1]);
      if (costs[at] > most) costs[at] = Infinity;
    }
    return costs;
  };
  const mismatchOf = (has: (code: number) => boolean, at: number) => {
    const character = characters[at];
    if (has(codes[at])) return 0;
    const hasAny = (...others: string[]) => others.some((other) => has(other.codePointAt(0) as number));
    if (QUOTES.includes(character) && hasAny(...QUOTES)) return UNLIKE.inKind;
    if (!/[\p{L}\p{N}]/u.test(character)) return Infinity;
    if (hasAny(character.toLowerCase(), character.toUpperCase())) return UNLIKE.inCase;
    const ranges = /\p{N}/u.test(character) ? ['01', '19'] : ['af', 'AF'];
    return ranges.some(([first, last]) => hasAny(first) && hasAny(last)) ? UNLIKE.inKind : Infinity;
  };

  const after = (part: Pattern, before: Costs, depth: number): Costs => {
    if (before.every((cost) => cost === Infinity)) return before;
    switch (part.kind) {
      case 'read': {
        const has = (code: number) => part.set.has(code);
        const read = (at: number) => (before[at] < Infinity ? before[at] + mismatchOf(has, at) : Infinity);
        const missing = [...'a0A1'].some((each) => has(each.charCodeAt(0))) ? MISSING : Infinity;
        return withStrays(before.map((cost, at) => Math.min(cost + missing, at > 0 ? read(at - 1) : Infinity)));
      }
      case 'sequence':
        return part.items.reduce((costs, item) => after(item, costs, depth), before);
      case 'choice':
        return part.items.reduce((costs, item) => least(costs, after(item, before, depth)), none());
      case 'repeat': {
        let latest = before;
        for (let round = 0; round < part.min; round++) latest = after(part.item, latest, depth);
        let best = latest;
        for (let round = part.min; round < part.max && latest.some((cost) => cost < Infinity); round++) {
          const known = best;
          latest = after(part.item, latest, depth).map((cost, at) => (cost < known[at] ? cost : Infinity));
          best = least(best, latest);
        }
        return best;
      }
      case 'call':
        return depth < DEEPEST_CALL ? after(part.part(), before, depth + 1) : none();
      case 'opaque':
        return least(before, after(part.item, before, depth));
      default:
        return before;
    }
  };
  const start = withStrays([0, ...none().slice(1)]);
  const leading = /[\p{L}\p{N}]/u.test(characters[0] ?? '') ? LEADING : 0;
  return after(
    pattern,
    start.map((cost, at) => (at > 0 ? cost + leading : cost)),
    0,
  );
}
