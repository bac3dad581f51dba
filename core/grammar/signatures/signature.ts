// What a function or an operator takes and gives.

/** Every type converts to this one and from it, for nothing. */
export const ANY = 'any';

/** Takes any type, but is likelier to have that of the first argument. */
export const SAME = 'same';

export interface Parameter {
  type: string;
  /** How often it is given, where it could be. It is 1 only if it must be. */
  chance: number;
}

export interface Signature {
  /** The required ones come first. */
  head: Parameter[];
  /** Types that may come again and again, each time with this chance. */
  round?: { types: string[]; chance: number };
  /** What follows the rounds. */
  tail: Parameter[];
  gives: string;
}

/** The counts `least`, `least + step` and so on, up to `most`. */
export interface Arity {
  least: number;
  most: number;
  step: number;
}

const requiredIn = (parameters: readonly Parameter[]) => parameters.filter(({ chance }) => chance === 1).length;

export function arityOf({ head, round, tail }: Signature): Arity {
  const least = requiredIn(head) + requiredIn(tail);
  if (!round) return { least, most: head.length, step: 1 };
  return { least, most: Infinity, step: least < head.length + tail.length ? 1 : round.types.length };
}

export function allows({ least, most, step }: Arity, count: number): boolean {
  return least <= count && count <= most && (count - least) % step === 0;
}

/** As in `1`, `2-3`, `1+` and `3+2n`. */
export function arityLabel({ least, most, step }: Arity): string {
  if (most < Infinity) return least === most ? `${least}` : `${least}-${most}`;
  return step === 1 ? `${least}+` : `${least}+${step}n`;
}

/** The type of each of so many arguments, and the surprisal of their number. The signature must allow it. */
export function parametersFor({ head, round, tail }: Signature, count: number): { types: string[]; surprisal: number } {
  const types: string[] = [];
  let chance = 1;
  const take = (parameters: readonly Parameter[], until: number) => {
    for (const parameter of parameters) {
      const isGiven = types.length < until;
      chance *= isGiven ? parameter.chance : 1 - parameter.chance;
      if (!isGiven) return;
      types.push(parameter.type);
    }
  };
  const beforeTail = count - requiredIn(tail);
  take(head, beforeTail);
  if (round) {
    for (; types.length + round.types.length <= beforeTail; chance *= round.chance) types.push(...round.types);
    chance *= 1 - round.chance;
  }
  take(tail, count);
  while (types.length < count) types.push(ANY);
  return { types, surprisal: -Math.log(Math.max(chance, Number.MIN_VALUE)) };
}
