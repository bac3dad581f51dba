// Numbers, as a person reads them.

export function percent(chance: number): string {
  return chance < 0.005 ? '<1%' : `${Math.round(100 * chance)}%`;
}

const LONGEST_EXACT_COUNT = 12;

/** A decimal count, with separators, or rounded down to two digits if it is very long. */
export function shortCount(count: string): string {
  return count.length > LONGEST_EXACT_COUNT
    ? `${count[0]}.${count[1]}e${count.length - 1}`
    : Number(count).toLocaleString('en-US');
}

export function counted(count: string, noun: string): string {
  return `${count === 'Infinity' ? 'infinitely many' : shortCount(count)} ${noun}${count === '1' ? '' : 's'}`;
}
