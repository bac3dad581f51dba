// The repairs that take back one keystroke, priced by its fitted rate and by the source.
import type { Work } from '../../base/budget.ts';
import { applied } from '../../base/edits.ts';
import { sharedEnds, type Span } from '../../base/text.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import { Explainer } from '../explanation.ts';
import type { Request } from '../request.ts';
import type { Evidence } from '../score/evidence.ts';
import type { Parts, Ranking } from '../channel/ranker.ts';
import { scoreOf } from '../score/score.ts';
import { differencesOf } from '../differences.ts';
import { IncrementalRecognizer } from '../verify/incremental-recognizer.ts';
import { errorOffsetOf, reachesEnd, type Pass } from '../verify/verdict.ts';
import { keystrokeOf, undoingsIn, type Undoing } from './keystrokes.ts';
import type { Proposal } from './proposal.ts';
import { asItStands, isDone, leavesRegion } from './variants.ts';

/** Each try is a lexing and a parse. */
const MOST_TRIES = 20;
/** In log odds. A keystroke so far behind a repair is not tried. */
const HOPELESS = 6;

/** Each of the `others` that is one keystroke is proposed as such too, since that is a second way for it to be right. */
export function* keystrokeProposals(
  request: Request,
  pass: Pass,
  evidence: Evidence,
  ranking: Ranking,
  others: readonly Proposal[],
): Work<Proposal[]> {
  const { grammar, ranker, budget } = request;
  const { snippet } = pass;
  const channelOf = ({ keystroke, gain }: Undoing): Parts => ({
    [keystroke]: 1,
    keyedSource: grammar.errorModel.evidence * gain,
  });
  const priorOf = (undoing: Undoing) =>
    ranker.fit.sharpness * scoreOf({ features: channelOf(undoing), steps: [] }, ranker.fit);
  // Nothing shows a wrong character in a text that is right as far as it goes.
  const onlyLacks = !request.isCutShort && !pass.parses && reachesEnd(pass);
  const isPossible = ({ from, to }: Span) => !onlyLacks || from === to;
  const proposals = new Map<string, Proposal>();
  // A keystroke's prior lacks its n-gram, so against another kind of repair it gets twice the margin.
  let best = Math.max(...others.map((each) => ranker.fit.sharpness * scoreOf(each, ranker.fit))) - HOPELESS;
  const add = (undoing: Undoing, { word, steps, spliced }: Proposal) => {
    const repaired = spliced().snippet;
    const features = {
      ...channelOf(undoing),
      ...asItStands(grammar, repaired).features,
      ...evidence.structureOf(repaired),
      costs: -declaredCostBetween(grammar, snippet.word, word),
      keyedNgram: ranking.fluencyOf?.(word) ?? 0,
      keyedGrowth: word.length - snippet.word.length,
      commented: Number(commentsIn(repaired) > commentsIn(snippet)),
    };
    proposals.set(repaired.text, { word, steps, spliced, features });
    // A comment mends any line, so it says nothing of how likely the other keystrokes have to be.
    if (features.commented === 0) best = Math.max(best, priorOf(undoing));
  };

  for (const other of others) {
    const { edits, placeholders } = other.spliced();
    const [edit, second] = differencesOf(snippet.text, edits);
    const keystroke = edit && !second && placeholders.length === 0 && keystrokeOf(snippet.text, edit);
    if (keystroke && isPossible(edit)) add({ edit, keystroke, gain: evidence.source().gainOf(edit) }, other);
  }

  const recognizer = new IncrementalRecognizer(grammar);
  const undoings = budget.isOverdue ? [] : undoingsIn(grammar, pass, evidence.source(), request.isCutShort === true);
  const likeliest = undoings
    .filter(({ edit }) => isPossible(edit))
    .map((undoing) => ({ undoing, prior: priorOf(undoing) }))
    .sort((a, b) => b.prior - a.prior);
  for (const { undoing, prior } of likeliest.slice(0, MOST_TRIES)) {
    if (prior < best - HOPELESS) break;
    const { edit } = undoing;
    const text = applied(snippet.text, [edit]);
    if (proposals.has(text)) continue;
    const next = yield* recognizer.read(text);
    if (
      !isDone(request, next) &&
      !leavesRegion(request, next, Math.max(edit.from + edit.insert.length, errorOffsetOf(pass)))
    )
      continue;
    const summary = () => new Explainer(grammar, snippet, { isMisread: true }).explain([edit], []);
    const spliced = () => ({ snippet: next.snippet, edits: [edit], placeholders: [], readsBack: true, summary });
    add(undoing, {
      word: next.snippet.word,
      steps: [`keystroke ${edit.from} ${edit.to} ${edit.insert}`],
      features: {},
      spliced,
    });
  }
  return [...proposals.values()];
}

/** How many characters they have, blanks aside. */
function commentsIn(snippet: Snippet): number {
  return snippet.skipped.reduce((sum, span) => sum + textOf(snippet, span).trim().length, 0);
}

/** What `@cost` adds for the terminals that go and come, where two words differ. */
function declaredCostBetween({ errorModel: { costs } }: Grammar, before: Word, after: Word): number {
  const [prefix, suffix] = sharedEnds(before, after);
  const sumOf = (word: Word, way: 'adding' | 'removing') =>
    [...word.slice(prefix, word.length - suffix)].reduce(
      (sum, unit) => sum + (costs[unit.charCodeAt(0)]?.[way] ?? 0),
      0,
    );
  return sumOf(before, 'removing') + sumOf(after, 'adding');
}
