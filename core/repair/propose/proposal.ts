// A repair on its way from a proposer to the list.
import { lazy } from '../../base/collections.ts';
import { applied } from '../../base/edits.ts';
import type { TextEdit } from '../../base/text.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { Explainer } from '../explanation.ts';
import type { Request } from '../request.ts';
import type { Features } from '../score/features.ts';
import type { Spliced } from '../score/explanation.ts';
import { weighed, type Featured } from '../score/score.ts';
import { EFFORT_LIMITS } from '../tuning.ts';
import type { Source } from '../source/source.ts';
import type { Pass } from '../verify/verdict.ts';

/** A way to take back a slip. It may leave other errors. */
export interface Proposal extends Featured {
  /** Set if it is known to give this sentence. */
  word?: Word;
  /** What it is expected to score, if it is only worth a try where that is near the best. */
  hope?: number;
  /** Two slips of one sort are alike: who makes one tends to make the other. */
  sort?: string;
  spliced(): Spliced;
}

/** Gives the ways to take back the first error of a text, most hopeful first. */
export type Proposer = (request: Request, pass: Pass, source: Source) => Proposal[];

/** A change of a text's characters, with what the channel says of it. */
export interface Rewrite {
  edits: TextEdit[];
  features: Features;
  reason?: string;
}

/** The few that their rates and their letters make likeliest. */
export function mostHopeful(
  { grammar, ranker }: Request,
  snippet: Snippet,
  source: Source,
  rewrites: readonly Rewrite[],
): Proposal[] {
  const { weights } = ranker.scoring;
  const hopeOf = ({ features, edits }: Rewrite) =>
    weighed(features, weights) + (ranker.readsText ? source.hopeOf(snippet.text, edits) : 0);
  return rewrites
    .map((rewrite) => ({ rewrite, hope: hopeOf(rewrite) }))
    .sort((a, b) => b.hope - a.hope)
    .slice(0, EFFORT_LIMITS.tries)
    .map(({ rewrite, hope }) => ({ ...proposalOf(grammar, snippet, rewrite), hope }));
}

/** The text is lexed only if it is needed. */
export function proposalOf(grammar: Grammar, snippet: Snippet, rewrite: Rewrite): Proposal {
  const { edits, features, reason } = rewrite;
  const summary = () => Explainer.of(grammar, snippet, edits).explain(edits, [rewrite]);
  const changes = edits.map(({ from, to, insert }) => `${snippet.text.slice(from, to)} ${insert}`);
  return {
    features,
    steps: [`${edits[0].from} ${changes.join()}`],
    sort: reason ?? changes.join(),
    spliced: lazy(() => {
      const repaired = lex(grammar, applied(snippet.text, edits));
      return { snippet: repaired, edits, placeholders: [], readsBack: true, summary };
    }),
  };
}
