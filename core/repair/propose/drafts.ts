// Finds the explanations of a broken text. One slip may hide the next, as a lost quote does. So a proposal that only
// gets the parser further gives a draft, and the proposers are asked again of the most hopeful drafts.
import type { Work } from '../../base/budget.ts';
import { lazy } from '../../base/collections.ts';
import { Revision } from '../../base/edits.ts';
import { Heap } from '../../base/heap.ts';
import { LIMITS } from '../../base/limits.ts';
import { spellingsIn } from '../../lexer/token.ts';
import { onOneClock } from '../../regular/timed-pattern.ts';
import { Explainer } from '../explanation.ts';
import type { Request } from '../request.ts';
import type { Explanation, Spliced } from '../score/explanation.ts';
import { addForeseen, sumOf, type Features } from '../score/features.ts';
import { weighed, type Featured } from '../score/score.ts';
import { misalignedIn } from '../source/misalignment.ts';
import type { Source } from '../source/source.ts';
import { EFFORT_LIMITS, NEGLIGIBLE } from '../tuning.ts';
import { IncrementalRecognizer } from '../verify/incremental-recognizer.ts';
import { endsRegion } from '../verify/region-end.ts';
import { errorOffsetOf, reachesEnd, type Pass } from '../verify/verdict.ts';
import { proposeGesture } from './habits/gestures.ts';
import { proposeRewrites } from './habits/rewrites.ts';
import { proposeEndings } from './keystrokes/ending.ts';
import { proposeClosers, proposeEscapes } from './keystrokes/strings.ts';
import { asKeystroke, proposeKeystrokes } from './keystrokes/keystrokes.ts';
import type { Proposal, Proposer } from './proposal.ts';
import { proposeMoves } from './tokens/moves.ts';
import { proposeTokens, type Found, type Searched } from './tokens/search.ts';

/** Those that change the characters. The search of tokens is dearer, and is asked of fewer drafts. */
const PROPOSERS: Proposer[] = [
  proposeRewrites,
  proposeMoves,
  proposeEscapes,
  proposeClosers,
  proposeEndings,
  proposeKeystrokes,
];

/** The typed text after some slips are taken back. */
interface Draft extends Featured {
  pass: Pass;
  revision: Revision;
  sorts: (string | undefined)[];
  summary(): string;
  /** By the channel and the letters alone. What follows its error may still be misread, so that has no say. */
  promise: number;
  /** The heap takes the least first. */
  key: number;
}

export class Drafts {
  private readonly explanations: Explanation[] = [];
  private readonly recognizer: IncrementalRecognizer;
  private readonly open = new Heap<Draft>();
  private readonly drafted = new Set<string>();
  private readonly root: Draft;
  private readonly fluencyOf;
  /** Of the likeliest explanation so far: its score, its promise, and the draft that it was made of. */
  private best: { score: number; promise: number; draft: Draft };

  constructor(
    private readonly request: Request,
    pass: Pass,
    private readonly source: Source,
  ) {
    const revision = Revision.of(pass.snippet.text);
    this.root = { pass, revision, features: {}, steps: [], sorts: [], summary: () => '', promise: 0, key: 0 };
    this.best = { score: -Infinity, promise: -Infinity, draft: this.root };
    this.recognizer = new IncrementalRecognizer(request.grammar);
    this.fluencyOf = request.ranker.fluencyAgainst(pass.snippet.word);
  }

  async explain(): Promise<Searched & { explanations: Explanation[] }> {
    const { request, root, explanations } = this;
    const { settings, budget } = request;
    const { proposals, reserve, ...found } = await this.searchTokens(root);
    if (settings.mayVary && !budget.ranOut) {
      const expanded = await budget.finish('variants', this.expandAll());
      const worthy = expanded.filter((draft) => draft === this.best.draft || this.isHopeful(draft));
      for (const draft of worthy.sort((a, b) => a.key - b.key).slice(0, EFFORT_LIMITS.searchedDrafts))
        if (!budget.ranOut && draft.pass.snippet.tokens.length <= LIMITS.tokens.max)
          found.notes.push(...(await this.searchTokens(draft)).notes);
      // What a keystroke has found is priced as an edit of tokens too.
      const words = new Set(explanations.map(({ word }) => word));
      budget.measure('source', () => reserve.forEach((each) => words.has(each.word) && this.finish(root, each)));
    }
    return { ...found, explanations };
  }

  private async searchTokens(draft: Draft): Promise<Found> {
    const { request } = this;
    const found = await proposeTokens(request, draft.pass, draft === this.root);
    await request.budget.finish('source', this.finishAll(draft, found.proposals));
    return found;
  }

  private *finishAll(draft: Draft, proposals: readonly Explanation[]): Work<void> {
    for (const proposal of proposals) {
      this.finish(draft, proposal);
      yield;
    }
  }

  /** Gives the drafts that it took further. */
  private *expandAll(): Work<Draft[]> {
    const { request, root, open } = this;
    const expanded: Draft[] = [];
    // A long file's gestures are undone in all of it, before an excerpt is cut.
    yield* this.expand(root, request.isExcerpt ? PROPOSERS : [proposeGesture, ...PROPOSERS]);
    for (let draft; expanded.length < EFFORT_LIMITS.drafts && !request.budget.isOverdue && (draft = open.pop());) {
      if (!this.isHopeful(draft)) continue;
      expanded.push(draft);
      yield* this.expand(draft, PROPOSERS);
    }
    return expanded;
  }

  /** The slips that a draft has left are taken to gain about as much as they cost. */
  private isHopeful({ promise }: Draft): boolean {
    return promise > this.best.promise;
  }

  private *expand(draft: Draft, proposers: readonly Proposer[]): Work<void> {
    for (const propose of proposers) {
      // Hopes compare only within one proposer, so one that mends the text is the measure of the rest.
      let best = -Infinity;
      for (const proposal of onOneClock(() => propose(this.request, draft.pass, this.source))) {
        const { hope = Infinity } = proposal;
        if (hope < best - 1.5 * NEGLIGIBLE) break;
        const count = this.explanations.length;
        yield* this.tryOut(draft, proposal);
        if (this.explanations.length > count && hope < Infinity) best = Math.max(best, hope);
      }
      yield;
    }
  }

  private *tryOut(draft: Draft, proposal: Proposal): Work<void> {
    const { snippet, edits } = proposal.spliced();
    const before = draft.pass;
    const step = Revision.of(before.snippet.text, edits);
    const error = errorOffsetOf(before);
    const refused = before.errorAt < before.snippet.tokens.length ? snippet.tokens.at(before.errorAt) : undefined;
    const isAsBefore = refused && snippet.word.startsWith(before.snippet.word.slice(0, before.errorAt + 1));
    if (isAsBefore && !before.parses && step.offsetInOriginal(refused.from) <= error) return;
    const pass = yield* this.recognizer.readLexed(snippet);
    const isRepeated = proposal.sort !== undefined && draft.sorts.includes(proposal.sort);
    const features = isRepeated ? { ...proposal.features, repeated: 1 } : proposal.features;
    if (endsRegion(this.request, pass, step.offsetInText(Math.max(edits[edits.length - 1].to, error)))) {
      const { misfit = 0 } = this.request.grammar.checker?.inspect(snippet.word, spellingsIn(snippet)) ?? {};
      return this.finish(draft, { ...proposal, word: snippet.word, features: sumOf(features, { fit: -misfit }) });
    }

    const progress = step.offsetInOriginal(errorOffsetOf(pass)) - error;
    // With one quote put right, the next string may begin just before the old error, and be refused as a whole.
    const refusedEnd = step.offsetInOriginal(snippet.tokens.at(pass.errorAt)?.to ?? 0);
    const errorEnd = before.snippet.tokens.at(before.errorAt)?.to ?? error;
    // Lost closers show only at the end, however many they are. The indentation tells that one has come back.
    const flawsOf = ({ snippet: own }: Pass) => misalignedIn(this.request.grammar, own).length;
    const realigns = reachesEnd(before) && reachesEnd(pass) && flawsOf(pass) < flawsOf(before);
    const isFurther = realigns || progress > 0 || (pass.errorAt > before.errorAt + 1 && refusedEnd > errorEnd);
    if (!isFurther || this.drafted.has(snippet.text)) return;
    this.drafted.add(snippet.text);
    const { spliced, ...next } = this.after(draft, { ...proposal, features });
    // To find code in what was read as a string gains more than the letters show.
    const found = Math.log(Math.max(snippet.tokens.length - before.snippet.tokens.length, 1));
    const promise = this.promiseOf(next.features, spliced()) + 3 * (found + Number(realigns));
    this.open.push({
      ...next,
      pass,
      revision: draft.revision.with(edits),
      sorts: [...draft.sorts, proposal.sort],
      summary: spliced().summary,
      promise,
      key: -promise - Math.log1p(pass.errorAt),
    });
  }

  /** Takes a proposal that ends the error. Where it amounts to one keystroke, that is a second explanation. */
  private finish(draft: Draft, proposal: Explanation): void {
    const { grammar, ranker, settings } = this.request;
    // With enough different slips, any prose can be made to parse.
    const slips = draft.steps.length - (draft.features.repeated ?? 0);
    if (slips > 0 && !draft.features.gesture && slips + proposal.steps.length > settings.farthest) return;
    const keystroke =
      'edited' in proposal.features && ranker.readsText ? asKeystroke(grammar, draft.pass, proposal) : undefined;
    for (const own of keystroke ? [proposal, keystroke] : [proposal]) {
      const { steps, spliced, ...next } = this.after(draft, own);
      const { snippet, edits } = spliced();
      const ofText = ranker.readsText ? this.source.featuresOf(snippet, edits) : {};
      // An engine's own measure of surprise is against the text that it searched.
      const features = {
        ...next.features,
        ...this.fluencyOf(draft === this.root ? own : { word: own.word }),
        ...ofText,
      };
      addForeseen(features, ranker.readsText ? this.source.familiarity() : 0);
      const score = weighed(features, ranker.scoring.weights);
      if (score > this.best.score) this.best = { score, promise: this.promiseOf(next.features, spliced()), draft };
      this.explanations.push({ word: own.word, steps, features, spliced });
    }
  }

  private promiseOf(channel: Features, { edits }: Spliced): number {
    const { readsText, scoring } = this.request.ranker;
    const { weights } = scoring;
    const local = readsText ? this.source.localFeaturesOf(edits) : {};
    // The letters stand in for the shapes, which mostly agree with them.
    const features = { ...channel, ...local, shapes: local.letters ?? 0 };
    addForeseen(features, 0);
    return weighed(features, weights);
  }

  /** A proposal for a draft, as one for the typed text. */
  private after(draft: Draft, { features, steps, spliced }: Proposal): Featured & Pick<Proposal, 'spliced'> {
    const { root, request } = this;
    if (draft === root) return { features, steps, spliced };
    return {
      features: sumOf(draft.features, features),
      steps: [...draft.steps, ...steps.map((step) => `${draft.steps.join()} ${step}`)],
      spliced: lazy(() => {
        const own = spliced();
        const { edits } = draft.revision.with(own.edits);
        const summary = () =>
          'gesture' in draft.features
            ? `${draft.summary()} · ${own.summary()}`
            : Explainer.of(request.grammar, root.pass.snippet, edits).explain(edits, []);
        return { ...own, edits, summary };
      }),
    };
  }
}
