// Tries an excerpt's repairs on the rest of its file.
import type { Work } from '../../base/budget.ts';
import type { Change } from '../../base/edits.ts';
import { lineAround } from '../../base/text.ts';
import type { Snippet } from '../../lexer/token.ts';
import type { Request } from '../request.ts';
import type { Candidate } from '../score/merging.ts';
import { inOrder, isWithin, scoreOf } from '../score/score.ts';
import type { Surroundings } from '../source/source.ts';
import { NEGLIGIBLE } from '../tuning.ts';

/** How the parser fares in the rest of a file, after a repair. */
export interface Outlook {
  /** Less is better, and it is below 0 for a valid file. */
  shortfall: number;
  /** Two repairs with the same state leave the rest to be parsed in the same way. */
  state: string;
}

/** What a file adds to an excerpt of it. */
export interface FileContext {
  surroundings: Surroundings;
  /** Undefined if the change cannot be made in the file, or gets the parser no further. */
  outlookOf(change: Change): Work<Outlook | undefined>;
}

/**
 * It goes best first, until no other could matter. A repair that the parser gets less far with loses score, and only
 * those that leave the rest no worse than the first does are offered. One that changes a line that can do without goes behind.
 */
export function* verified(
  { ranker, settings }: Request,
  { text }: Snippet,
  candidates: readonly Candidate[],
  file: FileContext,
): Work<{ ranked: Candidate[]; offered: Candidate[] }> {
  const { weights } = ranker.scoring;
  const outlooks = new Map<Candidate, Outlook>();
  let least = Infinity;
  let furthest: Candidate[] = [];
  for (const each of candidates) {
    const margin = NEGLIGIBLE + (least < 0 ? 0 : weights.further / 2);
    if (furthest.length >= settings.top && scoreOf(each, weights) < scoreOf(furthest[0], weights) - margin) break;
    // It cannot come first, so it is only tried where a list is wanted.
    if (settings.top === 1 && furthest.some(({ steps }) => isWithin(steps, each.steps))) continue;
    const outlook = each.spliced().readsBack ? yield* file.outlookOf(each.spliced()) : undefined;
    if (!outlook) continue;
    outlooks.set(each, outlook);
    if (outlook.shortfall < least) furthest = [];
    least = Math.min(least, outlook.shortfall);
    if (outlook.shortfall === least) furthest.push(each);
  }
  const tried = [...outlooks];
  for (const [each, own] of tried)
    if (tried.some(([fewer, { shortfall }]) => shortfall <= own.shortfall && straysFrom(text, fewer, each)))
      each.features.deferred = -NEGLIGIBLE;
  for (const [{ features }, { shortfall }] of outlooks) features.further = -Number(shortfall > least);
  const ranked = inOrder([...outlooks.keys()], weights);
  const first = outlooks.get(ranked[0]) as Outlook;
  const isNoWorse = ({ shortfall, state }: Outlook) =>
    shortfall < 0 || (shortfall <= first.shortfall && state === first.state);
  return { ranked, offered: ranked.filter((each) => isNoWorse(outlooks.get(each) as Outlook)) };
}

/** Whether a repair is a smaller one with more steps, and those reach into other lines. */
function straysFrom(text: string, fewer: Candidate, repair: Candidate): boolean {
  if (!isWithin(fewer.steps, repair.steps)) return false;
  const linesOf = ({ spliced }: Candidate) => spliced().edits.map(({ from }) => lineAround(text, from).from);
  const needed = linesOf(fewer);
  return linesOf(repair).some((line) => !needed.includes(line));
}
