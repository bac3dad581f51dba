// A variant is the text after some edits that a lattice of its tokens cannot hold. It is lexed and searched anew.
import type { Work } from '../../base/budget.ts';
import { distinctBy, lazy } from '../../base/collections.ts';
import { Revision } from '../../base/edits.ts';
import type { TextEdit } from '../../base/text.ts';
import type { ErrorModel, Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import { spellingsIn, type Snippet } from '../../lexer/token.ts';
import { onOneClock } from '../../regular/timed-pattern.ts';
import { Explainer } from '../explanation.ts';
import type { Request } from '../request.ts';
import { CHAIN, VARIANT } from '../score/costs.ts';
import type { Parts } from '../channel/ranker.ts';
import { errorOffsetOf, holds, judge, reachesEnd, type Pass } from '../verify/verdict.ts';
import { wholeOf, type Proposal } from './proposal.ts';
import { matchesOf, type Rewrite } from './rewrites.ts';

export interface Variant {
  /** In the order in which they were made, each of the text that the one before left. */
  rewrites: readonly Rewrite[];
  /** What they come to. */
  edits: TextEdit[];
  features: Parts;
}

/** A slip that is made again costs less. */
export function variantOf(rewrites: readonly Rewrite[], edits = rewrites.at(0)?.edits ?? []): Variant {
  const features: Parts = {};
  rewrites.forEach(({ feature, cost, reason }, at) => {
    const isRepeated = reason !== undefined && cost > 0 && rewrites.findIndex((each) => each.reason === reason) < at;
    features[feature] = (features[feature] ?? 0) - cost * (isRepeated ? CHAIN.again : 1);
  });
  return { rewrites, edits, features };
}

/** An excerpt may end inside a token. */
export function isDone({ isCutShort }: Request, pass: Pass): boolean {
  const endsInside =
    pass.snippet.tokens.at(pass.errorAt)?.mend !== undefined && pass.errorAt === pass.snippet.tokens.length - 1;
  return pass.valid || (isCutShort === true && (reachesEnd(pass) || endsInside));
}

const CLEAR_TOKENS = 6;

/** In a file, an error that comes well after the `end` of a repair's edits is another region's. */
export function leavesRegion({ isExcerpt }: Request, { snippet, errorAt, parses }: Pass, end: number): boolean {
  return isExcerpt === true && !parses && snippet.tokens[errorAt - CLEAR_TOKENS]?.from >= end;
}

/** Undoes each `@gesture` that lets the parser get further, all as one variant. */
export function* gestureIn(grammar: Grammar, first: Pass): Work<Variant | undefined> {
  let pass = first;
  let revision = Revision.of(first.snippet.text);
  let matches = 0;
  const unused = new Set(grammar.errorModel.gestures);
  const summaries = [] as string[];
  for (let isFurther = true; isFurther && !pass.valid && unused.size > 0;) {
    isFurther = false;
    const { snippet } = pass;
    for (const [gesture, found] of onOneClock(() =>
      Array.from(unused, (each) => [each, matchesIn(each, snippet)] as const),
    )) {
      if (found.length === 0 || !(yield* holds(grammar, gesture, pass))) continue;
      const edits = found.flatMap((match) => match.edits);
      const step = Revision.of(pass.snippet.text, edits);
      const next = yield* judge(grammar, lex(grammar, step.text));
      // The error may have been in the very text that the gesture replaced.
      if (!next.valid && step.offsetInOriginal(errorOffsetOf(next)) <= errorOffsetOf(pass)) continue;
      pass = next;
      revision = revision.with(edits);
      matches = matches + found.length;
      summaries.push(gesture.summary);
      isFurther = unused.delete(gesture);
      break;
    }
  }
  const cost = matches * VARIANT.gestureMatch;
  return matches > 0
    ? variantOf([{ edits: revision.edits, cost, feature: 'gesture', reason: summaries.join(' · ') }])
    : undefined;
}

/** A match that starts inside a token, a comment or an earlier match is part of that, and is left alone. */
function matchesIn(
  gesture: ErrorModel['gestures'][number],
  { text, tokens, skipped }: Snippet,
): ReturnType<typeof matchesOf> {
  const matches = matchesOf(gesture, text);
  if (matches.length === 0) return [];
  const isInner = new Uint8Array(text.length + 1);
  for (const { from, to, isLayout } of tokens) if (!isLayout) isInner.fill(1, from + 1, to);
  for (const { from, to } of skipped) if (text[from].trim() !== '') isInner.fill(1, from + 1, to);
  const kept: typeof matches = [];
  for (const match of matches)
    if ((match.from < match.to || gesture.beyond) && match.from >= (kept.at(-1)?.to ?? 0) && !isInner[match.from])
      kept.push(match);
  return kept;
}

/** For a variant that needs no more edits. */
export function asItStands(grammar: Grammar, snippet: Snippet): Proposal {
  const { misfit = 0 } = grammar.checker?.inspect(snippet.word, spellingsIn(snippet)) ?? {};
  const spliced = { snippet, edits: [], placeholders: [], readsBack: true, summary: () => '' };
  return { word: snippet.word, steps: [], features: { fit: -misfit }, spliced: () => spliced };
}

/** A repair of a variant, as a repair of the snippet that it is a variant of. `gain` is the variant's own. */
export function through(
  grammar: Grammar,
  snippet: Snippet,
  variant: Variant,
  proposal: Proposal,
  gain?: Parts,
): Proposal {
  const { rewrites } = variant;
  if (rewrites.length === 0) return proposal;
  const features = { ...gain, ...variant.features };
  for (const [name, amount] of Object.entries(proposal.features)) features[name] = (features[name] ?? 0) + amount;
  if (proposal.steps.length === 0) Object.assign(features, wholeOf(features));
  const keys = distinctBy(rewrites, ({ reason, edits }) => reason ?? `${edits[0].from}`).map(
    ({ feature, edits: [{ from, insert }] }) => `${feature} ${from} ${insert}`,
  );
  return {
    word: proposal.word,
    steps: [...keys, ...proposal.steps.map((step) => `${keys.join()} ${step}`)],
    features,
    rewritten: rewrites.some(({ feature }) => feature === 'characters' || feature === 'guess') ? [] : variant.edits,
    spliced: lazy(() => {
      const own = proposal.spliced();
      const { edits } = Revision.of(snippet.text, variant.edits).with(own.edits);
      const summary = () => {
        const [{ feature, reason }] = rewrites;
        if (feature === 'gesture') return [reason, own.summary()].filter(Boolean).join(' · ');
        if (!grammar.checker && feature === 'guess')
          return [`insert ${variant.edits.map(({ insert }) => insert).join(' ')}`, own.summary()]
            .filter(Boolean)
            .join(' · ');
        return new Explainer(grammar, snippet, { isMisread: true }).explain(edits, rewrites);
      };
      return { ...own, edits, summary };
    }),
  };
}
