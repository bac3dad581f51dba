// Asks the engine for the lightest words of one lattice.
import { cachedPer, compareText, getOrAdd } from '../../../base/collections.ts';
import { EFFORT } from '../../../base/effort.ts';
import { LIMITS } from '../../../base/limits.ts';
import type { WeightedWord } from '../../../engine/decoding/decoded.ts';
import type { Search } from '../../../engine/engine.ts';
import { FORBIDDEN, forbidStubs, type ArcWeights, type Lattice } from '../../../engine/lattice.ts';
import type { Grammar } from '../../../grammar/grammar.ts';
import { binaryForm } from '../../../grammar/normalize.ts';
import { prefixesOf } from '../../../grammar/prefixes.ts';
import type { Snippet } from '../../../lexer/token.ts';
import type { Ranking, Suspect } from '../../channel/ranker.ts';
import { copyOf, steeredByGrammar } from '../../channel/steering.ts';
import type { Request } from '../../request.ts';
import type { Provenance } from '../../result.ts';
import type { Explanation } from '../../score/explanation.ts';
import { addTo } from '../../score/features.ts';
import { addFeatures, markNeedless, weighed } from '../../score/score.ts';
import { pcfgOf } from '../../source/pcfg.ts';
import { EFFORT_LIMITS, NEGLIGIBLE } from '../../tuning.ts';
import type { Pass } from '../../verify/verdict.ts';
import { Candidates, type Allowances } from './candidates.ts';
import { addArcs, arcsIn, extraEditsOf } from './multi-token-arcs.ts';

export interface Searched extends Pick<Search, 'distance' | 'exhaustive'>, Provenance {
  radius: number;
  suspects: Suspect[];
}

export interface Found extends Searched {
  /** Likeliest first, as far as their tokens tell. */
  proposals: Explanation[];
  /** The rest of the pool, which is not worth writing out. */
  reserve: Explanation[];
}

export const USUAL_RADIUS = 3;
const POOL = EFFORT_LIMITS.pool;
const LEAST_KEPT = 0.75;
const LEAST_RERANKED = 32;
const MOST_RERANKED = 200;
/** The last few tokens of a text that is cut short only look wrong because the rest is missing. */
const TOKENS_SPARED = 2;

export const prefixGrammarOf = cachedPer((grammar: Grammar): Grammar => ({
  ...grammar,
  ...prefixesOf(binaryForm(grammar), grammar.lexicon.layout),
}));

/** A draft has spent most of what a repair may cost, so only its best few endings can matter. */
const DRAFT_BREADTH = 0.25;

/** Proposes the sentences within a few token edits, by the exact intersection. */
export async function proposeTokens(request: Request, pass: Pass, isAsTyped: boolean): Promise<Found> {
  const { ranker, settings, budget } = request;
  const weighs = ranker.name !== 'distance';
  const arcs = weighs ? budget.measure('variants', () => arcsIn(request, pass)) : [];
  const ranking = await budget.measureWait('weights', async () => ranker.rank(pass.snippet, pass.errorAt));
  const own = isAsTyped ? request : { ...request, breadth: request.breadth * DRAFT_BREADTH };
  const found = await searchAround(own, pass.snippet, ranking, { arcs, weighsFit: weighs, converts: settings.mayVary });
  const scores = isAsTyped ? [] : found.proposals.map(({ features }) => weighed(features, ranker.scoring.weights));
  const excess = Math.max(0, ...scores);
  for (const { features } of found.proposals) addTo(features, 'provoked', -excess);
  return found;
}

/** Unless a radius was given, it widens to one past the nearest repair. An arc counts as one edit. */
async function searchAround(request: Request, snippet: Snippet, ranking: Ranking, allowed: Allowances): Promise<Found> {
  const { grammar, settings, budget } = request;
  const within = (radius: number, count?: number) =>
    search(request, snippet, { ...ranking.weights, word: snippet.word, radius }, ranking, allowed, count);
  if (settings.radius !== undefined) return within(settings.radius);
  const extra = settings.goesFar ? extraEditsOf(snippet.word, allowed.arcs) : 0;
  // An error in a file seldom takes many edits, and an excerpt is long.
  const ownRadius = request.isExcerpt ? undefined : ranking.radius;
  const usual = (settings.goesFar ? (grammar.errorModel.radius ?? ownRadius) : undefined) ?? USUAL_RADIUS;
  const [first, last] = [Math.min(usual, settings.widest), settings.farthest].map((edits) =>
    Math.min(edits + extra, LIMITS.radius.max),
  );
  const found = await within(first);
  if (found.distance !== null && found.distance > last) return { ...found, proposals: [], reserve: [] };
  if ((found.distance ?? first) + extra < first || first >= last) return found;
  let { distance: nearest, radius } = found;
  while (nearest === null && radius < last && !budget.ranOut) {
    // With no word wanted, a search only measures the distance.
    const probe = await within((radius = Math.min(2 * radius, last)), 0);
    nearest = probe.distance;
    found.notes.push(...probe.notes);
  }
  if (nearest === null || budget.ranOut) return { ...found, radius };
  const wider = await within(Math.min(nearest + 1 + extra, last));
  const notes = [...found.notes, ...wider.notes];
  // A search that ran out of time may have found less than the narrower one did.
  return budget.ranOut && found.distance !== null ? { ...found, notes } : { ...wider, notes, distance: nearest };
}

export async function search(
  request: Request,
  snippet: Snippet,
  lattice: Lattice,
  ranking: Ranking,
  allowed: Allowances,
  count = Math.ceil(request.breadth * Math.max(ranking.pool ?? POOL, request.settings.top + POOL / 2)),
): Promise<Found> {
  const { grammar, ranker, settings, budget, isCutShort } = request;
  const { engine, top } = settings;
  const candidates = new Candidates(grammar, snippet, lattice, ranking, allowed);
  const known = new Map<string, { proposal: ReturnType<Candidates['proposalOf']> }>();
  const take = (found: WeightedWord) =>
    getOrAdd(known, found.word, () => ({ proposal: candidates.proposalOf(found) })).proposal;
  const run = async (own: ArcWeights, radius: number) => {
    const weights = ranker.name === 'distance' ? copyOf(own) : steeredByGrammar(own, grammar, snippet, ranker.scoring);
    addArcs(weights, snippet.word, allowed.arcs);
    if (!settings.stubs) forbidStubs(grammar, weights);
    if (isCutShort) spareEnd(weights, snippet);
    // A long list is spliced as it is found, so that the time limit covers that too.
    const onWord = top > POOL ? (found: WeightedWord) => void take(found)?.spliced() : undefined;
    const query = { lattice: { ...weights, word: snippet.word, radius }, count, ngram: ranking.ngram, onWord };
    EFFORT.searches++;
    const found = await engine.search({ ...query, grammar: isCutShort ? prefixGrammarOf(grammar) : grammar }, budget);
    // Engines choose differently among words that tie for the last place, so those go if they can be spared.
    const lighter = found.words.filter(({ weight }) => weight !== found.words[count - 1]?.weight);
    budget.measure('rank', () => (lighter.length >= LEAST_KEPT * count ? lighter : found.words).forEach(take));
    return found;
  };

  const { answerer, note, distance, exhaustive } = await run(lattice, lattice.radius);
  const { nearby, rerank } = ranking;
  const isNear =
    nearby &&
    !request.isExcerpt &&
    count > 0 &&
    !exhaustive &&
    top < Infinity &&
    (distance ?? Infinity) <= nearby.radius;
  const near = isNear ? await run(nearby.weights, Math.min(nearby.radius, lattice.radius)) : undefined;
  const { blind } = ranker.scoring;
  const fluencyOf = ranker.fluencyAgainst(snippet.word);
  const pool = [...known.values()]
    .flatMap(({ proposal }) => (proposal ? { proposal, fluency: weighed(fluencyOf(proposal), blind), score: 0 } : []))
    .sort((a, b) => compareText(a.proposal.word, b.proposal.word));
  const order = () => {
    for (const each of pool) each.score = each.fluency + weighed(each.proposal.features, blind);
    return pool.sort((a, b) => b.score - a.score).map(({ proposal }) => proposal);
  };
  if (rerank && pool.length > 0) {
    const ordered = order();
    const head = ordered.slice(0, Math.max(LEAST_RERANKED, Math.min(2 * top, MOST_RERANKED)));
    const amounts = await budget.measureWait('rank', () => rerank(head.map(({ candidate }) => candidate)));
    addFeatures(
      ordered,
      amounts.map((reranker) => ({ reranker })),
      blind,
    );
  }
  if (allowed.weighsFit) markNeedless(order());
  const ordered = order();
  const hopeful = pool.filter(({ score }) => score >= pool[0].score - NEGLIGIBLE).length;
  const size = shortlistSize(request, snippet, hopeful);
  return {
    ...answerer,
    notes: [note, near?.note].filter((each) => each !== undefined),
    distance,
    exhaustive: exhaustive && size >= ordered.length,
    radius: lattice.radius,
    suspects: ranking.suspects ?? [],
    proposals: ordered.slice(0, size),
    reserve: ordered.slice(size),
  };
}

/** Rule weights are not in the pool's order, so a grammar that has them keeps it whole. */
function shortlistSize({ grammar, settings, breadth }: Request, { tokens }: Snippet, hopeful: number): number {
  const { shortlist } = EFFORT_LIMITS;
  if (pcfgOf(grammar)) return Infinity;
  const wanted = Math.max(shortlist, settings.top + shortlist / 4, Math.min(tokens.length / 2, hopeful, 5 * shortlist));
  return Math.ceil(breadth * wanted);
}

function spareEnd({ terminalCount, insert, substitute, remove }: ArcWeights, { tokens }: Snippet): void {
  let end = tokens.findLastIndex(({ isLayout, terminal }) => !isLayout || terminal >= terminalCount) + 1;
  for (let spared = 0; spared < TOKENS_SPARED && tokens[end - 1]?.terminal < terminalCount; spared++) end--;
  insert.fill(FORBIDDEN, (end + 1) * terminalCount);
  substitute.fill(FORBIDDEN, end * terminalCount);
  remove.fill(FORBIDDEN, end);
}
