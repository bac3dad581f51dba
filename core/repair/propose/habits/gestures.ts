// A `@gesture` is one act that shows everywhere, such as a paste. All of its matches are undone at once.
import { runToEnd, type Work } from '../../../base/budget.ts';
import { Revision } from '../../../base/edits.ts';
import type { ErrorModel, Grammar } from '../../../grammar/grammar.ts';
import { lex } from '../../../lexer/lexer.ts';
import type { Snippet } from '../../../lexer/token.ts';
import { onOneClock } from '../../../regular/timed-pattern.ts';
import type { Explanation } from '../../score/explanation.ts';
import { errorOffsetOf, holds, judge, type Pass } from '../../verify/verdict.ts';
import type { Proposer } from '../proposal.ts';
import { lookalikesIn } from './lookalikes.ts';
import { matchesOf, type Match } from './rewrites.ts';

type Gesture = ErrorModel['gestures'][number];

const LOOKALIKES: Gesture = { summary: 'use plain signs and spaces', changes: [] };

export const proposeGesture: Proposer = ({ grammar }, pass) => {
  const gesture = runToEnd(gestureIn(grammar, pass));
  return gesture ? [gesture] : [];
};

/** Undoes each `@gesture` that lets the parser get further. The text may have other errors too. */
export function* gestureIn(grammar: Grammar, first: Pass): Work<Explanation | undefined> {
  let pass = first;
  let revision = Revision.of(first.snippet.text);
  let matches = 0;
  const unused = new Set<Gesture>([LOOKALIKES, ...grammar.errorModel.gestures]);
  const summaries: string[] = [];
  for (let isFurther = true; isFurther && !pass.valid && unused.size > 0;) {
    isFurther = false;
    const { snippet } = pass;
    const matched = onOneClock(() =>
      Array.from(
        unused,
        (each) => [each, each === LOOKALIKES ? lookalikesIn(grammar, snippet) : matchesIn(each, snippet)] as const,
      ),
    );
    for (const [gesture, found] of matched) {
      if (found.length === 0 || !(yield* holds(grammar, gesture, pass))) continue;
      const edits = found.flatMap((match) => match.edits);
      const step = Revision.of(snippet.text, edits);
      const next = yield* judge(grammar, lex(grammar, step.text));
      // The error may have been in the very text that the gesture replaced.
      const progress = step.offsetInOriginal(errorOffsetOf(next)) - errorOffsetOf(pass);
      // Gestures with one summary are one act, so only the first has to get the parser further.
      if (!next.valid && progress < Number(!summaries.includes(gesture.summary))) continue;
      pass = next;
      revision = revision.with(edits);
      matches += found.length;
      summaries.push(gesture.summary);
      isFurther = unused.delete(gesture);
      break;
    }
  }
  if (matches === 0) return undefined;
  const { snippet } = pass;
  const summary = () => [...new Set(summaries)].join(' · ');
  const spliced = { snippet, edits: revision.edits, placeholders: [], readsBack: true, summary };
  const features = { gesture: 1, matches: Math.log(matches), lookalikes: Number(!unused.has(LOOKALIKES)) };
  return { word: snippet.word, steps: ['gesture'], features, spliced: () => spliced };
}

/** A match that starts inside a token, a comment or an earlier match is part of that, and is left alone. */
function matchesIn(gesture: Gesture, { text, tokens, skipped }: Snippet): Match[] {
  const matches = matchesOf(gesture, text);
  if (matches.length === 0) return [];
  const isInner = new Uint8Array(text.length + 1);
  for (const { from, to, isLayout } of tokens) if (!isLayout) isInner.fill(1, from + 1, to);
  for (const { from, to } of skipped) if (text[from].trim() !== '') isInner.fill(1, from + 1, to);
  const kept: Match[] = [];
  for (const match of matches)
    if ((match.from < match.to || gesture.beyond) && match.from >= (kept.at(-1)?.to ?? 0) && !isInner[match.from])
      kept.push(match);
  return kept;
}
