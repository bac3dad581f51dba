// From ranked explanations to the list that a caller gets. Repair and completion share it.
import type { Work } from '../base/budget.ts';
import { LimitError } from '../base/errors.ts';
import { terminalNames } from '../grammar/grammar.ts';
import type { Snippet } from '../lexer/token.ts';
import { editDistance } from './alignment.ts';
import { tokenDistance } from './distance.ts';
import type { Explanation } from './score/explanation.ts';
import type { Request } from './request.ts';
import type { Suggestion } from './result.ts';
import { logProbabilityOf, pcfgOf } from './source/pcfg.ts';
import { addFeatures, inOrder, partsOf, scoreOf } from './score/score.ts';
import { droppedValuesIn, lossesInWords } from './sure/loss-wording.ts';
import { lossesOf } from './sure/losses.ts';

export interface Listing<Item = Suggestion> {
  list: Item[];
  /** Whether no sentence within the radius was left out, but for those that a filter refused. */
  exhaustive: boolean;
}

/** Where a filter leaves too few, the pool grows by this factor, up to this many times its size. */
const WIDENING = 4;
const MOST_BREADTH = 64;
const MOST_PARSED = 200;

/** Only a checker and a caller's `accept` filter out so many that a wider search is worth its time. */
export async function whileTooFew<Result extends Listing>(
  request: Request,
  attempt: (request: Request) => Promise<Result>,
): Promise<Result> {
  const { grammar, settings, budget } = request;
  const isFiltered = settings.accept !== undefined || (grammar.checker !== undefined && !request.isExcerpt);
  let result = await attempt(request);
  for (let breadth = WIDENING; isFiltered && breadth <= MOST_BREADTH; breadth *= WIDENING) {
    if (result.list.length >= settings.top || result.exhaustive || budget.ranOut) break;
    const wider = await attempt({ ...request, breadth });
    if (wider.list.length >= result.list.length) result = wider;
  }
  return result;
}

/** Adds what the grammar's rule weights say, if it has any, and puts the explanations in order. */
export function* addRuleWeights(
  { grammar, ranker, isCutShort }: Request,
  explanations: readonly Explanation[],
): Work<Explanation[]> {
  const ranked = inOrder(explanations, ranker.scoring.weights);
  const pcfg = pcfgOf(grammar);
  if (!pcfg || ranker.name === 'distance') return ranked;
  const amounts: number[] = [];
  try {
    for (const { word } of ranked.slice(0, MOST_PARSED))
      amounts.push(yield* logProbabilityOf(isCutShort ? pcfg.prefixes() : pcfg.sentences, word));
  } catch (error) {
    // A text with too many trees to hold is still repaired, without this feature.
    if (error instanceof LimitError) return ranked;
    throw error;
  }
  const best = Math.max(...amounts);
  addFeatures(
    ranked,
    amounts.map((amount) => ({ rules: amount - best })),
    ranker.scoring.weights,
  );
  return inOrder(ranked, ranker.scoring.weights);
}

/** The first few that the caller accepts. A sentence that no text spells is listed only where all are wanted. */
export async function listed(
  { grammar, ranker, settings: { top, accept }, budget }: Request,
  input: Snippet,
  ranked: readonly Explanation[],
  found: { exhaustive: boolean },
): Promise<Listing> {
  const list: Suggestion[] = [];
  // A conversion may write out what the search also found.
  const texts = new Set<string>();
  let exhaustive = found.exhaustive && !budget.ranOut;
  for (const each of ranked) {
    if (list.length === top) return { list, exhaustive: false };
    const { snippet, edits, placeholders, readsBack, summary } = budget.measure('splice', each.spliced);
    const { text } = snippet;
    if (top < Infinity) {
      if (!readsBack) exhaustive = false;
      if (!readsBack || texts.has(text)) continue;
      texts.add(text);
    }
    if (!accept || (await accept(text))) {
      const word = readsBack ? snippet.word : each.word;
      const tokens = terminalNames(grammar, word);
      const distance = readsBack ? tokenDistance(input, snippet, edits) : editDistance(input.word, word);
      const score = scoreOf(each, ranker.scoring.weights);
      const parts = partsOf(each, ranker.scoring.weights);
      const losses = lossesOf(grammar, input, snippet, edits);
      list.push({
        text,
        tokens,
        distance,
        edits,
        placeholders,
        drops: droppedValuesIn(losses),
        losses: lossesInWords(input.text, losses),
        summary: summary(),
        score,
        parts,
      });
    }
  }
  return { list, exhaustive };
}
