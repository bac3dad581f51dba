// A slip of a quote changes how all the rest is cut into tokens, so the next slip shows only once it is undone.
// This is a best-first search through such texts. Each step is a rewrite that leaves the text less broken.
import type { Work } from '../../base/budget.ts';
import { lazy } from '../../base/collections.ts';
import { applied, Revision } from '../../base/edits.ts';
import { Heap } from '../../base/heap.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { onOneClock } from '../../regular/timed-pattern.ts';
import { isQuoted } from '../quotes.ts';
import type { Request } from '../request.ts';
import { CHAIN, CHARACTER, ENCLOSED } from '../score/costs.ts';
import { scoreOf } from '../score/score.ts';
import { spellingCandidatesOf } from '../channel/spelling-candidates.ts';
import { IncrementalRecognizer } from '../verify/incremental-recognizer.ts';
import { errorOffsetOf, type Pass } from '../verify/verdict.ts';
import { characterSlipsAt } from './character-slips.ts';
import { enclosedIn, readsCleanly } from './enclosure.ts';
import { finishingsOf } from './finishing.ts';
import { flawCountOf, misfitsIn } from './flaws.ts';
import { movesAt } from './moves.ts';
import { wholeOf, type Proposal } from './proposal.ts';
import {
  arcOf,
  declaredRewrites,
  nameRewrites,
  respellingsIn,
  spanOf,
  type MultiTokenArc,
  type Rewrite,
} from './rewrites.ts';
import { asItStands, isDone, leavesRegion, variantOf, type Variant } from './variants.ts';

interface Step extends Rewrite {
  result(): Snippet;
}

/** A text after some steps. */
export interface Link {
  variant: Variant;
  pass: Pass;
  revision: Revision;
  /** Of its steps, as the ranker weighs them. */
  cost: number;
  flaws: number;
  /** What the whole repair is expected to cost. */
  key: number;
  /** Whether the first text's lattice has all of its steps as arcs. */
  isInLattice: boolean;
}

const MOST_EXPANDED = 40;
/** Once some chain has led to a repair, only so many more are followed. */
const MOST_AFTER_REPAIR = 4;
const MOST_SEARCHED = 3;
const MOST_SITES = 3;
/** One lost quote makes any number of flaws. */
const MOST_FLAWS = 2;
/** A slip of more characters than this is a variant. */
const LONGEST_ARC = 12;

export class Chains {
  private readonly recognizer: IncrementalRecognizer;
  private readonly declared = lazy(() => this.declaredAt(this.first));
  private readonly isClean = lazy(() => readsCleanly(this.request.grammar, this.first.snippet));
  private readonly inLattice = new Set<string>();

  constructor(
    private readonly request: Request,
    private readonly first: Pass,
  ) {
    this.recognizer = new IncrementalRecognizer(request.grammar);
  }

  /** The steps that change only a few tokens, wherever the text has a flaw. */
  *arcs(): Work<MultiTokenArc[]> {
    const { grammar } = this.request;
    const { snippet, errorAt } = this.first;
    const sites = [errorAt, ...misfitsIn(grammar, snippet).slice(0, 2 * MOST_SITES)];
    const slips = () =>
      characterSlipsAt(grammar, snippet, sites, CHAIN.arc, 1).filter(
        ({ edits }) => spanOf(edits).to - spanOf(edits).from <= LONGEST_ARC,
      );
    const arcs = respellingsIn(grammar, snippet);
    for (const step of onOneClock(() => lexed([...this.declared(), ...stepsOf(grammar, snippet, slips())]))) {
      const arc = arcOf(grammar, snippet, step.result(), step);
      if (arc) {
        this.inLattice.add(step.result().text);
        arcs.push(arc);
      }
      yield;
    }
    return arcs;
  }

  /**
   * `rivals` are the repairs to beat. It gives the repairs that chains make by themselves, each with its variant, and
   * the unfinished chains that are worth a search.
   */
  *follow(rivals: readonly Proposal[]): Work<{ repairs: [Link, Proposal][]; unfinished: Link[] }> {
    const { request, first, recognizer } = this;
    const { grammar, ranker, budget, isCutShort } = request;
    const open = new Heap<Link>();
    const seen = new Set([first.snippet.text]);
    const repairs = [] as [Link, Proposal][];
    const unfinished = [] as Link[];
    const root: Link = {
      variant: variantOf([]),
      pass: first,
      revision: Revision.of(first.snippet.text),
      cost: 0,
      flaws: flawCountOf(grammar, first.snippet),
      key: 0,
      isInLattice: true,
    };
    // A chain's cost has no n-gram in it, and the rivals have yet to pay for their further edits and for what they remove.
    const costOf = ({ features, steps }: Proposal) =>
      CHAIN.margin * grammar.errorModel.evidence * (steps.length - 1 + Number('dropped' in features)) -
      scoreOf({ features: { ...features, ngram: 0 }, steps }, ranker.fit);
    let bound = rivals.reduce((least, each) => Math.min(least, CHAIN.margin + costOf(each)), CHAIN.most);
    let left = MOST_EXPANDED;
    const bonus = ranker.fit.weights.whole ?? 0;
    const take = (link: Link, proposal: Proposal) => {
      repairs.push([link, proposal]);
      const cost =
        link.cost +
        costOf({ ...proposal, steps: [''] }) -
        (proposal.steps.length === 0 && 'whole' in wholeOf(link.variant.features) ? bonus : 0);
      if (cost + CHAIN.margin < bound) {
        bound = cost + CHAIN.margin;
        left = Math.min(left, MOST_AFTER_REPAIR);
      }
    };
    for (let link: Link | undefined = root; link && left-- > 0 && !budget.isOverdue; link = open.pop()) {
      if (link.cost > bound + bonus) continue;
      if (!link.isInLattice) unfinished.push(link);
      yield* recognizer.read(link.pass.snippet.text);
      const last = link.variant.rewrites.at(-1);
      const isBegun = last?.edits.length === 1 && link.variant.edits.at(-1)?.to === first.snippet.text.trimEnd().length;
      for (const proposal of isCutShort ? [] : finishingsOf(grammar, link.pass, recognizer.parser, isBegun))
        take(link, proposal);
      const { cost } = link;
      for (const step of onOneClock(() => lexed(this.stepsFrom(link as Link, bound + bonus - cost)))) {
        const key = step.result().text;
        if (seen.has(key)) continue;
        seen.add(key);
        const next = yield* this.after(link, step);
        if (!next || next.cost > bound + bonus) continue;
        const end = next.revision.offsetInText(next.revision.edits.at(-1)?.to ?? 0);
        const isEnough = isDone(request, next.pass) || leavesRegion(request, next.pass, end);
        if (isEnough) take(next, asItStands(grammar, next.pass.snippet));
        else open.push(next);
      }
    }
    for (let link; (link = open.pop());) if (!link.isInLattice) unfinished.push(link);
    const worthy = unfinished
      .filter(({ cost, flaws }) => cost + CHAIN.flaw * Math.min(Math.max(flaws, 1), MOST_FLAWS) <= bound)
      .sort((a, b) => a.key - b.key);
    return { repairs, unfinished: worthy.slice(0, MOST_SEARCHED) };
  }

  private declaredAt(pass: Pass): Step[] {
    const { grammar } = this.request;
    return stepsOf(grammar, pass.snippet, [
      ...declaredRewrites(grammar, pass.snippet.text, errorOffsetOf(pass)),
      ...nameRewrites(grammar, pass.snippet.text),
    ]);
  }

  /** Cheapest first, since two may lead to one text. */
  private stepsFrom({ pass, variant }: Link, allowance: number): Step[] {
    const { grammar, ranker } = this.request;
    const { snippet, errorAt } = pass;
    const unknown = snippet.tokens.flatMap(({ terminal }, at) => (terminal >= grammar.terminalCount ? at : []));
    // What a step frees from quotes, or makes a token of, pays for some of it.
    const gain = readsCleanly(grammar, snippet)
      ? 0
      : unknown.length > 0
        ? 2 * CHARACTER.most
        : enclosedIn(grammar, snippet);
    const slips = characterSlipsAt(
      grammar,
      snippet,
      [errorAt, ...unknown.slice(0, MOST_SITES)],
      Math.min((allowance + gain) / (ranker.fit.weights.characters ?? 1), CHARACTER.most),
    );
    const moves = movesAt(grammar, snippet, errorAt, pass.parses).filter(
      ({ cost }) => cost * (ranker.fit.weights.moves ?? 1) <= allowance || variant.rewrites.length > 0,
    );
    const mends = snippet.tokens.slice(errorAt, errorAt + 1).flatMap((token): Rewrite[] =>
      token.mend &&
      (pass !== this.first || unknown.length > 1) &&
      spellingCandidatesOf(grammar, snippet, token).length === 0
        ? [
            {
              edits: [{ from: token.from, to: token.to, insert: token.mend.text }],
              cost: CHAIN.mend,
              feature: 'rewrites',
              reason: `${grammar.terminals[token.mend.terminal].name} is malformed`,
            },
          ]
        : [],
    );
    const steps = [
      ...(pass === this.first ? this.declared() : this.declaredAt(pass)),
      ...stepsOf(grammar, snippet, [...slips, ...moves, ...mends]),
    ].sort((a, b) => a.cost - b.cost);
    // The end of an excerpt only looks like the end of a value.
    return this.request.isCutShort
      ? steps.filter(({ edits }) => spanOf(edits).to < snippet.text.trimEnd().length)
      : steps;
  }

  /** Undefined if the step gets the parser no further, and leaves no fewer flaws. */
  private *after(link: Link, step: Step): Work<Link | undefined> {
    const { grammar, ranker } = this.request;
    const snippet = step.result();
    const flaws = flawCountOf(grammar, snippet);
    const error = errorOffsetOf(link.pass);
    const start = step.edits[0].from;
    if (
      flaws >= link.flaws &&
      start > (link.pass.snippet.tokens.at(link.pass.errorAt)?.to ?? error) &&
      !link.pass.parses
    )
      return undefined;
    const pass = yield* this.recognizer.readLexed(snippet);
    const reached = Revision.of(link.pass.snippet.text, step.edits).offsetInOriginal(errorOffsetOf(pass));
    const isFurther = reached > error || (step.feature === 'characters' && pass.errorAt > link.pass.errorAt + 1);
    if (!pass.valid && !isFurther && flaws >= link.flaws) return undefined;

    const revision = link.revision.with(step.edits);
    const variant = variantOf([...link.variant.rewrites, step], revision.edits);
    const { first } = this;
    if (variant.features.moves === undefined) {
      // What lies past the error may be misread because of another slip, so it has no say.
      const end = pass.valid ? Infinity : errorOffsetOf(pass);
      const before = upTo(first.snippet, pass.valid ? end : revision.offsetInOriginal(end));
      const after = upTo(snippet, end);
      const merged = Math.max(stringCountOf(grammar, before) - stringCountOf(grammar, after), 0);
      const freed = enclosedIn(grammar, before) - enclosedIn(grammar, after);
      variant.features.enclosed = (this.isClean() ? Math.min(freed, 0) : freed) - ENCLOSED.merged * merged;
      if (ranker.fit.weights.lexical && hasUnknown(grammar, first.snippet) && !hasUnknown(grammar, snippet))
        variant.features.lexical = 1;
    }
    const cost = -scoreOf({ features: variant.features, steps: [] }, ranker.fit);
    const isInLattice =
      link.isInLattice &&
      (this.inLattice.has(snippet.text) ||
        (link.pass !== this.first &&
          arcOf(grammar, link.pass.snippet, snippet, step) !== undefined &&
          step.feature === 'rewrites'));
    return {
      variant,
      pass,
      revision,
      cost,
      flaws,
      key:
        cost +
        CHAIN.flaw * Math.min(Math.max(flaws, 1), MOST_FLAWS) -
        CHAIN.progress * Math.log1p(Math.max(pass.errorAt - first.errorAt, 0)),
      isInLattice,
    };
  }
}

type Tokens = Pick<Snippet, 'text' | 'tokens'>;

function upTo({ text, tokens }: Snippet, end: number): Tokens {
  return { text, tokens: tokens.filter(({ from }) => from < end) };
}

function stringCountOf({ terminalCount }: Grammar, { text, tokens }: Tokens): number {
  return tokens.filter((token) => token.terminal < terminalCount && isQuoted(text, token)).length;
}

function hasUnknown({ terminalCount }: Grammar, { tokens }: Snippet): boolean {
  return tokens.some(({ terminal }) => terminal >= terminalCount);
}

function lexed(steps: Step[]): Step[] {
  for (const step of steps) step.result();
  return steps;
}

function stepsOf(grammar: Grammar, { text }: Snippet, rewrites: readonly Rewrite[]): Step[] {
  return rewrites.map((rewrite) => ({ ...rewrite, result: lazy(() => lex(grammar, applied(text, rewrite.edits))) }));
}
