// A variant is the text after some edits that a lattice of its tokens cannot hold. It is lexed and searched anew.
import type { Work } from '../base/budget.ts';
import { lazy } from '../base/collections.ts';
import type { TextEdit } from '../base/text.ts';
import { VARIANT } from '../costs/costs.ts';
import type { Grammar, Lexicon } from '../grammar/grammar.ts';
import { lex } from '../lexing/lexer.ts';
import { matchesOf } from '../lexing/rewrites.ts';
import type { Snippet } from '../lexing/token.ts';
import { functionsIn, inspect } from '../parsing/constraints.ts';
import type { Parts } from '../ranking/ranker.ts';
import { Revision } from '../splicing/edits.ts';
import type { Proposal } from './candidates.ts';
import { Explainer } from './explanation.ts';
import type { Request } from './search.ts';
import { errorOffsetOf, judge, type Pass } from './verdict.ts';

export interface Variant {
  edits: TextEdit[];
  /** It is the feature of this name, with its sign turned. */
  cost: number;
  feature: 'gesture' | 'rewrites' | 'guess' | 'quote';
  reason?: string;
}

/** Undoes each `@gesture` that lets the parser get further, all as one variant. */
export function* gestureIn(grammar: Grammar, first: Pass): Work<Variant | undefined> {
  let [pass, revision, matches] = [first, Revision.of(first.snippet.text), 0];
  const [unused, summaries] = [new Set(grammar.lexicon.gestures), [] as string[]];
  for (let isFurther = true; isFurther;) {
    isFurther = false;
    for (const gesture of unused) {
      const edits = pass.valid ? [] : editsOf(gesture, pass.snippet);
      if (edits.length === 0) continue;
      const step = Revision.of(pass.snippet.text, edits);
      const next = yield* judge(grammar, lex(grammar, step.text));
      // The error may have been in the very text that the gesture replaced.
      if (!next.valid && step.offsetInOriginal(errorOffsetOf(next)) <= errorOffsetOf(pass)) continue;
      [pass, revision, matches] = [next, revision.with(edits), matches + edits.length];
      summaries.push(gesture.summary);
      isFurther = unused.delete(gesture);
    }
  }
  const cost = matches * VARIANT.gestureMatch;
  return matches > 0 ? { edits: revision.edits, cost, feature: 'gesture', reason: summaries.join(' · ') } : undefined;
}

/** A match that starts inside a token, a comment or an earlier match is part of that, and is left alone. */
function editsOf(gesture: Lexicon['gestures'][number], { text, tokens, skipped }: Snippet): TextEdit[] {
  const matches = matchesOf(gesture, text);
  if (matches.length === 0) return [];
  const isInner = new Uint8Array(text.length + 1);
  for (const { from, to, isLayout } of tokens) if (!isLayout) isInner.fill(1, from + 1, to);
  for (const { from, to } of skipped) if (text[from].trim() !== '') isInner.fill(1, from + 1, to);
  const edits: TextEdit[] = [];
  for (const edit of matches)
    if (edit.from < edit.to && edit.from >= (edits.at(-1)?.to ?? 0) && !isInner[edit.from]) edits.push(edit);
  return edits;
}

/** For a variant that needs no more edits. */
export function asItStands({ grammar }: Request, snippet: Snippet): Proposal {
  const { misfit = 0 } = grammar.signatures
    ? inspect(grammar, grammar.signatures, snippet.word, functionsIn(grammar, snippet))
    : {};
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
  const { feature, cost, reason } = variant;
  const features = { ...gain, [feature]: -cost };
  for (const [name, amount] of Object.entries(proposal.features)) features[name] = (features[name] ?? 0) + amount;
  const key = `${feature} ${variant.edits[0].from} ${variant.edits[0].insert}`;
  return {
    word: proposal.word,
    steps: [key, ...proposal.steps.map((step) => `${key} ${step}`)],
    features,
    spliced: lazy(() => {
      const own = proposal.spliced();
      const { edits } = Revision.of(snippet.text, variant.edits).with(own.edits);
      const summary = () => {
        if (feature === 'gesture') return [reason, own.summary()].filter(Boolean).join(' · ');
        if (!grammar.signatures && feature !== 'rewrites')
          return [`insert ${variant.edits.map(({ insert }) => insert).join(' ')}`, own.summary()]
            .filter(Boolean)
            .join(' · ');
        return new Explainer(grammar, snippet, { isMisread: true }).explain(edits, [
          { ...variant, edit: variant.edits[0] },
        ]);
      };
      return { ...own, edits, summary };
    }),
  };
}
