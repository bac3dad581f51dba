// What a function or an operator takes and gives.

/** Every type converts to and from this one at no cost. */
export const ANY = 'any';

/** A parameter that accepts any type, but prefers the type of the first argument. */
export const SAME = 'same';

export interface Parameter {
  type: string;
  /** The chance that the argument is given. It is 1 only for a required parameter. */
  chance: number;
}

export interface Signature {
  /** The required ones come first. */
  head: Parameter[];
  /** A group of parameters that may repeat, each time with this chance. */
  round?: { types: string[]; chance: number };
  /** The parameters after the repeated group. */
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

/** The parameter types of a call with `count` arguments, and the surprisal of that count. The arity must allow it. */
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
