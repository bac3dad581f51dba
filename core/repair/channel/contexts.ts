// The contexts in which edits are counted, from general to specific. Each corrects the estimate of those before it.
import type { SpellingCandidate } from './spelling-candidates.ts';
import { OUTSIDE, type Place } from './places.ts';

/** An insertion is made in the gap before a token. A substitution or a deletion is made at the token. */
export type Site = 'gap' | 'token';

/** A field of the place so many steps ahead. */
export interface ContextFeature {
  field: keyof Place;
  step: number;
}

const SHARED = [
  '',
  'kind',
  'stop',
  'kind-1',
  'lone kind',
  'stop kind',
  'kind-1 kind',
  'enclosing kind',
  'head kind',
  'stop kind-1 kind',
  'spelling-1 kind',
  'opening kind',
  'tail kind',
  'kind-2 kind-1 kind',
  'kind-1 kind kind+1',
  'enclosing kind-1 kind',
  'lone kind-1 kind',
];

export const CONTEXTS: Record<Site, string[]> = {
  gap: [...SHARED, 'gap stop', 'gap kind-1 kind', 'kind-1 spelling', 'lone gap'],
  token: [
    ...SHARED,
    'kind kind+1',
    'spelling stop',
    'gap kind gap+1',
    'spelling kind+1',
    'kind kind+1 kind+2',
    'stop kind kind+1',
  ],
};

export function featuresOf(context: string): ContextFeature[] {
  return Array.from(context.matchAll(/([a-z]+)([-+]\d)?/g), ([, field, step = 0]) => ({
    field: field as keyof Place,
    step: Number(step),
  }));
}

/** Separates the features in a context's value. */
const SEPARATOR = '\t';

export function valueAt(features: readonly ContextFeature[], places: readonly Place[], at: number): string {
  let value: string | undefined;
  for (const { field, step } of features) {
    const place = at + step >= 0 && at + step < places.length ? places[at + step] : OUTSIDE;
    value = value === undefined ? place[field] : value + SEPARATOR + place[field];
  }
  return value ?? '';
}

/** The contexts of a substitution by a near spelling: for this very word, and for any that is as near. */
export function respellingContexts(
  { distance, text }: SpellingCandidate,
  { kind, spelling, stop }: Place,
): [exact: string, general: string] {
  const isNearError = ['0', '1', '2'].includes(stop);
  return [`${spelling} → ${text} ${isNearError}`, `${kind} ${distance} ${Math.min(text.length, 5)} ${isNearError}`];
}
