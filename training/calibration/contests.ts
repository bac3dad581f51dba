import { Budget } from '../../core/base/budget.ts';
import { applied } from '../../core/base/edits.ts';
import { NearmissError } from '../../core/base/errors.ts';
import type { TextEdit } from '../../core/base/text.ts';
import { fix } from '../../core/language/fix.ts';
import type { Hooks } from '../../core/repair/regions/fixer.ts';
import type { Fit } from '../../core/repair/score/fitted.ts';
import { mergedBy } from '../../core/repair/score/merging.ts';
import type { RankerName } from '../../core/repair/channel/rankers.ts';
import type { Featured } from '../../core/repair/score/score.ts';
import type { Case } from './cases.ts';

/** The repairs that competed for a case's first region. */
export interface Contest {
  kind: string;
  weight: number;
  /** Each explanation of each candidate. */
  repairs: (Featured & { isRight: boolean; candidate?: number })[];
}

/** Best first, with the explanations of each merged as the engine merges them. */
export function candidatesOf(repairs: Contest['repairs'], fit: Fit): Contest['repairs'] {
  return mergedBy(repairs, fit, (each) => `${each.candidate ?? (each.isRight ? 'right' : -1 - repairs.indexOf(each))}`);
}

const TIMEOUT_MS = 20_000;

/** A repair is right if it gives the fix, alone or with the repairs of any later regions. */
export async function contestOf(
  { kind, weight, language, broken, fixed, formOf }: Case,
  ranker: RankerName,
): Promise<Contest | undefined> {
  let first: (Featured & { edits: TextEdit[]; candidate: number })[] = [];
  const observe: Hooks['observe'] = (ranked, inFile) => {
    if (first.length === 0)
      first = ranked.flatMap((each, candidate) => {
        const { edits } = inFile(each.spliced());
        // How far the parser gets is told of the text, after its explanations are merged.
        const further = each.features.further ?? 0;
        return (each.explanations ?? [each]).map(({ features, steps }) => ({
          features: { ...features, further },
          steps,
          edits,
          candidate,
        }));
      });
  };
  const result = await fix(language, broken, { ranker, backend: 'cpu' }, new Budget(TIMEOUT_MS), { observe }).catch(
    (error: unknown) => {
      if (!(error instanceof NearmissError)) throw error;
    },
  );
  if (!result?.regions[0].repairs.length || first.length === 0) return undefined;
  const later = result.regions.slice(1).flatMap(({ repairs }) => repairs.at(0)?.edits ?? []);
  const wanted = formOf(fixed);
  const isRight = (edits: TextEdit[]) =>
    [edits, [...edits, ...later].sort((a, b) => a.from - b.from)].some(
      (all) => formOf(applied(broken, all)) === wanted,
    );
  return { kind, weight, repairs: first.map(({ edits, ...repair }) => ({ ...repair, isRight: isRight(edits) })) };
}
