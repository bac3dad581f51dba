// The contexts in which edits are counted, from general to specific. Each corrects the estimate of those before it.
import type { Kin } from './kinship.ts';
import { OUTSIDE, type Place } from './surroundings.ts';

/** An insertion is made in the gap before a token. A substitution or a deletion is made at the token. */
export type Site = 'gap' | 'token';

export function contextsAt(site: Site, places: readonly Place[], at: number): string[] {
  const [second, before, here, after, further] = [-2, -1, 0, 1, 2].map((step) => places[at + step] ?? OUTSIDE);
  const { kind, spelling, gap, enclosing, lone, head, opening, tail, stop } = here;
  const pair = `${before.kind} ${kind}`;
  const shared = [
    '',
    kind,
    stop,
    before.kind,
    `${lone} ${kind}`,
    `${stop} ${kind}`,
    pair,
    `${enclosing} ${kind}`,
    `${head} ${kind}`,
    `${stop} ${pair}`,
    `${before.spelling} ${kind}`,
    `${opening} ${kind}`,
    `${tail} ${kind}`,
    `${second.kind} ${pair}`,
    `${pair} ${after.kind}`,
    `${enclosing} ${pair}`,
    `${lone} ${pair}`,
  ];
  if (site === 'gap')
    return [...shared, `${gap} ${stop}`, `${gap} ${pair}`, `${before.kind} ${spelling}`, `${lone} ${gap}`];
  const ahead = `${kind} ${after.kind}`;
  return [
    ...shared,
    ahead,
    `${spelling} ${stop}`,
    `${gap} ${kind} ${after.gap}`,
    `${spelling} ${after.kind}`,
    `${ahead} ${further.kind}`,
    `${stop} ${ahead}`,
  ];
}

/** The context of one substitution, where the token is spelt nearly as the terminal is. */
export function kinContext({ distance, length }: Kin, { kind, stop }: Place): string {
  const isNearStop = ['0', '1', '2'].includes(stop);
  return `${kind} ${distance} ${Math.min(length, 5)} ${isNearStop}`;
}
