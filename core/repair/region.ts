// The one way from a broken text to its repairs: propose, score, verify. A snippet is a text with one region.
import { distinctBy } from '../base/collections.ts';
import type { Snippet } from '../lexer/token.ts';
import { Drafts } from './propose/drafts.ts';
import type { Searched } from './propose/tokens/search.ts';
import type { Request } from './request.ts';
import type { Repair } from './result.ts';
import { candidatesOf, type Candidate } from './score/merging.ts';
import { chancesAmong, inOrder } from './score/score.ts';
import { Source, textAround } from './source/source.ts';
import { addRuleWeights, listed, whileTooFew, type Listing } from './suggestions.ts';
import { NEGLIGIBLE } from './tuning.ts';
import { verified, type FileContext } from './verify/outlook.ts';
import { errorOffsetOf, type Pass } from './verify/verdict.ts';

export function repairRegion(first: Request, pass: Pass, file?: FileContext): Promise<Searched & Listing<Repair>> {
  const { snippet } = pass;
  const errorOffset = errorOffsetOf(pass);
  const surroundings = file?.surroundings ?? { snippet, errorOffset, text: textAround(snippet.text, errorOffset) };
  const source = new Source(
    first.grammar,
    first.tables,
    snippet,
    surroundings,
    first.ranker.scoring.weights.kinds !== 0,
  );
  return whileTooFew(first, async (request) => {
    const { ranker, budget } = request;
    const { explanations, ...found } = await new Drafts(request, pass, source).explain();
    const ordered = await budget.finish('rank', addRuleWeights(request, explanations));
    const candidates = budget.measure('rank', () => candidatesOf(ordered, ranker.scoring.weights));
    const { ranked, offered } = file
      ? await budget.finish('verify', verified(request, snippet, candidates, file))
      : { ranked: candidates, offered: candidates };
    return { ...found, ...(await withChances(request, snippet, ranked, offered, found)) };
  });
}

/** `ranked` are all that compete, and `offered` those of them that may be listed. Of each sentence, the likeliest spelling is. */
export async function withChances(
  request: Request,
  snippet: Snippet,
  ranked: readonly Candidate[],
  offered = ranked,
  found = { exhaustive: false },
): Promise<Listing<Repair>> {
  request.settings.observe?.(ranked);
  const chanceOf = ranked.length > 0 ? chancesAmong(ranked, request.ranker.scoring) : () => 0;
  for (const { features } of offered.slice(1)) if (features.needless) features.deferred = -NEGLIGIBLE;
  const sentences = distinctBy(inOrder(offered, request.ranker.scoring.weights), ({ word }) => word);
  const { list, exhaustive } = await listed(request, snippet, sentences, found);
  return { exhaustive, list: list.map((each) => ({ ...each, chance: chanceOf(each.score) })) };
}
