// The repairs that compete for one broken text, and which of them is right. Weights are fitted to these.
import type { Budget } from '../../base/budget.ts';
import { applied } from '../../base/edits.ts';
import { NearmissError } from '../../base/errors.ts';
import type { TextEdit } from '../../base/text.ts';
import type { RankerName } from '../../repair/channel/rankers.ts';
import type { Hooks } from '../../repair/regions/fixer.ts';
import type { Features } from '../../repair/score/features.ts';
import type { Compiled } from '../compile.ts';
import { fix } from '../fix.ts';
import type { Case } from './slips.ts';

export interface Contestant {
  isRight: boolean;
  steps: number;
  explanations: Features[];
}

export interface Contest {
  /** How many usual cases it counts for. */
  weight: number;
  candidates: Contestant[];
}

/** Of a case's first region. A repair is right if it gives what was meant, alone or with the repairs of any later regions. */
export async function contestOf(
  language: Compiled,
  { broken, isRight }: Case,
  budget: Budget,
  ranker?: RankerName,
): Promise<Contestant[] | undefined> {
  let first: (Omit<Contestant, 'isRight'> & { edits: TextEdit[] })[] = [];
  const observe: Hooks['observe'] = (ranked, inFile) => {
    if (first.length > 0) return;
    first = ranked.map(({ steps, features: { further = 0 }, explanations, spliced }) => ({
      steps: steps.length,
      edits: inFile(spliced()).edits,
      // How far the parser gets is told of a candidate, after its explanations are merged.
      explanations: explanations.map(({ features }) => ({ ...features, further })),
    }));
  };
  const result = await fix(language, broken, { ranker, backend: 'cpu' }, budget, { observe }).catch(
    (error: unknown) => {
      if (!(error instanceof NearmissError)) throw error;
    },
  );
  if (!result?.regions.at(0)?.repairs.length || first.length === 0) return undefined;
  const later = result.regions.slice(1).flatMap(({ repairs }) => repairs.at(0)?.edits ?? []);
  const withLater = (edits: TextEdit[]) => [...edits, ...later].sort((a, b) => a.from - b.from);
  return first.map(({ edits, ...candidate }) => ({
    ...candidate,
    isRight: isRight(applied(broken, edits)) || (later.length > 0 && isRight(applied(broken, withLater(edits)))),
  }));
}
