// The one way from a broken text to its repairs: propose, score, verify. A snippet is a text with one region.
import type { Work } from '../base/budget.ts';
import { distinctBy } from '../base/collections.ts';
import { applied, type Change } from '../base/edits.ts';
import { LIMITS } from '../base/limits.ts';
import { isWordLike, sharedEnds } from '../base/text.ts';
import { lex } from '../lexer/lexer.ts';
import type { Snippet } from '../lexer/token.ts';
import { Chains } from './propose/chains.ts';
import { readsCleanly } from './propose/enclosure.ts';
import { keystrokeProposals } from './propose/keystroke-proposals.ts';
import { lostCharactersIn } from './propose/lost-characters.ts';
import type { Proposal } from './propose/proposal.ts';
import { searchAround, type Found } from './propose/search.ts';
import { asItStands, gestureIn, isDone, through, type Variant } from './propose/variants.ts';
import { DEFAULT_TOP, type Request } from './request.ts';
import type { Repair } from './result.ts';
import { VARIANT } from './score/costs.ts';
import { Evidence, type Whole } from './score/evidence.ts';
import { hasKeystrokeRates } from './score/fitted.ts';
import { mergedBy, readingOf } from './score/merging.ts';
import type { Parts, Ranking } from './channel/ranker.ts';
import { addFeatures, chancesAmong, inOrder, isWithin, needlessTest, scoreOf } from './score/score.ts';
import { addRuleWeights, listed, whileTooFew, type Listing } from './suggestions.ts';
import { IncrementalRecognizer } from './verify/incremental-recognizer.ts';
import { errorOffsetOf, judge, type Pass } from './verify/verdict.ts';

/** How the parser fares in the rest of a file, after a repair. */
export interface Outlook {
  /** Less is better, and it is below 0 for a valid file. */
  shortfall: number;
  /** Two repairs with the same state leave the rest to be parsed in the same way. */
  state: string;
}

/** What a file adds to an excerpt of it. */
export interface FileContext {
  whole: Whole;
  /** Undefined if the change cannot be made in the file, or gets the parser no further. */
  outlookOf(change: Change): Work<Outlook | undefined>;
}

type Proposed = Found & { ranking: Ranking };

/** How many repairs get the text's own evidence: one for every other token, between these. */
const SHORTLIST = { least: 16, most: 160 };
/** A chain has spent most of what a repair may cost, so only its best few endings can matter. */
const CHAIN_BREADTH = 0.2;
/** The chance from which a repair is clear, before the text's own evidence is heard. */
const CLEAR = 0.4;
const NEEDLESS_SHARE = 0.5;
/** In log odds. A repair so far behind the best changes no chance, and is verified only to fill the list. */
const NEGLIGIBLE = 6;

export function repairRegion(request: Request, pass: Pass, file?: FileContext): Promise<Proposed & Listing<Repair>> {
  return whileTooFew(request, async (wider) => {
    const { budget } = wider;
    const found = await propose(wider, pass, 'gesture');
    const scored = await budget.finish('rank', score(wider, pass, found, file));
    const { ranked, offered } = file
      ? await budget.finish('verify', verify(wider, scored, file))
      : { ranked: scored, offered: scored };
    return { ...found, ...(await withChances(wider, pass.snippet, ranked, offered, found)) };
  });
}

/** `ranked` are all that compete, and `offered` those of them that may be listed. */
export async function withChances(
  request: Request,
  snippet: Snippet,
  ranked: readonly Proposal[],
  offered = ranked,
  found = { exhaustive: false },
): Promise<Listing<Repair>> {
  const { ranker, settings } = request;
  settings.observe?.(ranked);
  const chanceOf = ranked.length > 0 ? chancesAmong(readingsAmong(ranked), ranker.fit) : () => 0;
  const all = distinctBy(offered, ({ word }) => word);
  const isNeedless = needlessTest();
  const needless = new Set(all.filter(isNeedless));
  // The last few places are kept for those with a needless edit that their scores would have listed.
  const size = Math.max(settings.top, DEFAULT_TOP);
  const wanted = size < Infinity ? all.slice(0, size).filter((each) => needless.has(each)).length : 0;
  const kept = Math.min(wanted, Math.floor(NEEDLESS_SHARE * size));
  const listOf = (some: Proposal[], top: number) =>
    listed({ ...request, settings: { ...settings, top } }, snippet, some, found);
  const first = await listOf(
    all.filter((each) => !needless.has(each)),
    Math.min(settings.top, size - kept),
  );
  const rest = [...needless];
  const lead = rest.length > 0 ? scoreOf(rest[0], ranker.fit) - (first.list.at(-1)?.score ?? Infinity) : -1;
  if (lead >= 0) for (const { features } of rest) features.needless = -lead - 1;
  const last = await listOf(rest, settings.top - first.list.length);
  const list = distinctBy([...first.list, ...last.list], ({ tokens }) => tokens.join('\0'));
  return {
    exhaustive: first.exhaustive && last.exhaustive,
    list: list.map((each) => ({ ...each, chance: chanceOf(each.score) })),
  };
}

/** One repair for each sentence, and with it each other spelling that was judged by its own text. */
function readingsAmong(ranked: readonly Proposal[]): Proposal[] {
  const firsts = new Set(distinctBy(ranked, ({ word }) => word));
  return ranked.filter((each) => firsts.has(each) || each.explanations !== undefined);
}

/** Searches a text, and its variants from `first` on: a chain's variant has none, and no variant has a gesture's. */
async function propose(request: Request, pass: Pass, first: 'gesture' | 'chains' | 'none'): Promise<Proposed> {
  const { grammar, ranker, settings, budget } = request;
  const { snippet, errorAt } = pass;
  const weighs = ranker.name !== 'distance';
  const chains = new Chains(request, pass);
  const arcs = weighs ? await budget.finish('variants', chains.arcs()) : [];
  const ranking = await budget.measureWait('weights', async () => ranker.rank(snippet, errorAt));
  const found = await searchAround(request, snippet, ranking, { arcs, weighsFit: weighs, converts: settings.mayVary });
  if (!settings.mayVary || first === 'none') return { ...found, ranking };
  const isSettled = isClearOf(request, pass, found.proposals);

  const add = (variant: Variant, proposals: readonly Proposal[], gain?: Parts) =>
    found.proposals.push(...proposals.map((each) => through(grammar, snippet, variant, each, gain)));
  const search = async (variant: Variant, next: Pass, then: 'chains' | 'none'): Promise<void> => {
    const gain = ranking.featuresOfWord?.(next.snippet.word);
    if (isDone(request, next)) return void add(variant, [asItStands(grammar, next.snippet)], gain);
    if (budget.ranOut || next.snippet.tokens.length > LIMITS.tokens.max) return;
    const { proposals, notes } = await propose(
      then === 'none' ? { ...request, breadth: request.breadth * CHAIN_BREADTH } : request,
      next,
      then,
    );
    add(variant, proposals, gain);
    found.notes.push(...notes);
  };
  // A long file's gestures are undone in all of it, before an excerpt is cut.
  const gesture =
    first === 'gesture' && !request.isExcerpt && (await budget.finish('variants', gestureIn(grammar, pass)));
  if (gesture)
    await search(
      gesture,
      await budget.finish('parse', judge(grammar, lex(grammar, applied(snippet.text, gesture.edits)))),
      'chains',
    );
  if (isSettled && !gesture) return { ...found, ranking };
  const { repairs, unfinished } = await budget.finish('variants', chains.follow(found.proposals));
  for (const [{ variant }, proposal] of repairs) add(variant, [proposal], ranking.featuresOfWord?.(proposal.word));
  for (const { variant, pass: next } of unfinished) await search(variant, next, 'none');
  return { ...found, ranking };
}

/** Whether one missing sign so clearly repairs a text whose strings are read rightly that no chain needs a look. */
function isClearOf({ grammar, ranker: { fit } }: Request, { snippet }: Pass, proposals: readonly Proposal[]): boolean {
  const ranked = inOrder(proposals, fit);
  const { word } = snippet;
  if (grammar.checker || ranked[0]?.word.length !== word.length + 1 || ranked[0].steps.length > 1) return false;
  const added = grammar.terminals[ranked[0].word.charCodeAt(sharedEnds(word, ranked[0].word)[0])];
  const isSign = added.kind === 'literal' && !isWordLike(added.text ?? '');
  return isSign && readsCleanly(grammar, snippet) && chancesAmong(ranked, fit)(scoreOf(ranked[0], fit)) >= CLEAR;
}

/** These variants are too many to search, so each has to be a repair by itself, and one that a lattice cannot hold. */
function* guessed(request: Request, pass: Pass, evidence: Evidence, found: Proposed, keys: boolean): Work<Proposal[]> {
  const { grammar, settings, budget } = request;
  const { snippet } = pass;
  if (!settings.mayVary || budget.ranOut) return [];
  const recognizer = new IncrementalRecognizer(grammar);
  const proposals = [] as Proposal[];
  for (const variant of lostCharactersIn(grammar, pass, evidence, { isFar: found.distance !== 1, keys })) {
    const next = yield* recognizer.read(applied(snippet.text, variant.edits));
    const { word, text } = next.snippet;
    const [prefix, suffix] = sharedEnds(snippet.word, next.snippet.word);
    const addsOneToken = prefix + suffix === snippet.word.length && word.length === snippet.word.length + 1;
    if (addsOneToken || !isDone(request, next)) continue;
    const gain = found.ranking.featuresOfWord?.(word);
    const proposal = through(grammar, snippet, variant, asItStands(grammar, next.snippet), gain);
    if (found.proposals.some((each) => each.word === word && each.spliced().snippet.text === text))
      proposal.features.agreement = VARIANT.agreement;
    proposals.push(proposal);
  }
  return proposals;
}

/** Adds the features that need a repair's text or its tree, and puts the repairs in order. */
function* score(request: Request, pass: Pass, found: Proposed, file: FileContext | undefined): Work<Proposal[]> {
  const { name, fit } = request.ranker;
  if (name === 'distance') return found.proposals;
  const { text, tokens } = pass.snippet;
  const whole = file?.whole ?? { text, errorOffset: errorOffsetOf(pass), tokenCount: tokens.length };
  const evidence = new Evidence(request, pass, whole);
  const keys = request.settings.mayVary && evidence.trust > 0 && hasKeystrokeRates(fit);
  const guesses = yield* guessed(request, pass, evidence, found, keys);
  const ranked = yield* addRuleWeights(request, [...found.proposals, ...guesses]);
  if (evidence.trust === 0) return ranked;

  const bar = ranked.length > 0 ? scoreOf(ranked[0], fit) - NEGLIGIBLE / fit.sharpness : 0;
  const hopeful = ranked.findLastIndex((each) => scoreOf(each, fit) >= bar) + 1;
  const count = Math.max(Math.min(Math.ceil(whole.tokenCount / 2), SHORTLIST.most, hopeful), SHORTLIST.least);
  const shortlist: Proposal[] = [];
  const features: Parts[] = [];
  for (const each of ranked.slice(0, count)) {
    const placed = evidence.placed(each);
    shortlist.push(placed);
    features.push(evidence.featuresOf(placed));
    yield;
  }
  const rest = ranked.slice(count);
  addFeatures([...shortlist, ...rest], features, fit);
  const spelt = shortlist.filter((each) => request.settings.top === Infinity || each.spliced().readsBack);
  if (!keys) return inOrder([...spelt, ...rest], fit);
  const keyed = yield* keystrokeProposals(request, pass, evidence, found.ranking, spelt);
  const merged = mergedBy([...spelt, ...keyed], fit, (each) => readingOf(each.spliced().snippet));
  // A keystroke leaves the blanks as they fell, and any other explanation has put them in order.
  const spaced = merged.map((each) => {
    const { spliced } =
      inOrder(
        spelt.filter((one) => each.explanations.includes(one)),
        fit,
      ).at(0) ?? each;
    return { ...each, spliced };
  });
  return inOrder([...spaced, ...rest], fit);
}

/**
 * Tries repairs on the rest of the file, best first, until no other could matter. One that the parser gets less far
 * with loses score, and only those that leave the rest no worse than the first does are offered.
 */
function* verify({ ranker: { fit }, settings }: Request, scored: readonly Proposal[], file: FileContext) {
  const outlooks = new Map<Proposal, Outlook>();
  let least = Infinity;
  let bar = -Infinity;
  let distinct = 0;
  let isNeedless = needlessTest();
  for (const each of scored.slice(0, SHORTLIST.most)) {
    if (scoreOf(each, fit) < bar && distinct >= settings.top) break;
    // It cannot come first, so it is only tried where a list is wanted.
    if (
      settings.top === 1 &&
      [...outlooks].some(([other, { shortfall }]) => shortfall === least && isWithin(other.steps, each.steps))
    )
      continue;
    const outlook = each.spliced().readsBack ? yield* file.outlookOf(each.spliced()) : undefined;
    if (!outlook) continue;
    outlooks.set(each, outlook);
    if (outlook.shortfall < least) {
      isNeedless = needlessTest();
      distinct = 0;
      least = outlook.shortfall;
      bar = scoreOf(each, fit) - NEGLIGIBLE / fit.sharpness - (least < 0 ? 0 : (fit.weights.further ?? 1) / 2);
    }
    if (outlook.shortfall === least && !isNeedless(each)) distinct++;
  }
  for (const [{ features }, { shortfall }] of outlooks) features.further = -Number(shortfall > least);
  const ranked = inOrder([...outlooks.keys()], fit);
  const first = outlooks.get(ranked[0]) as Outlook;
  const isNoWorse = ({ shortfall, state }: Outlook) =>
    shortfall < 0 || (shortfall <= first.shortfall && state === first.state);
  return { ranked, offered: ranked.filter((each) => isNoWorse(outlooks.get(each) as Outlook)) };
}
