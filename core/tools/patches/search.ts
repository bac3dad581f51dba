// Finds the likeliest patches under which every example gets its verdict. The network proposes, and the compiled grammar decides.
import type { Work } from '../../base/budget.ts';
import { lazy } from '../../base/collections.ts';
import { LimitError, NearmissError } from '../../base/errors.ts';
import type { TextEdit } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { errorOffsetOf, judge, type Pass } from '../../repair/verify/verdict.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { Revision } from '../../base/edits.ts';
import { Changes, type Change, type Written } from './changes.ts';
import { run, startsIn } from '../../parsers/network/earley.ts';
import { Hypotheses } from './hypotheses.ts';
import { Network } from '../../parsers/network/network.ts';
import { Source } from './source.ts';
import { tokenOrdersAt } from './token-order.ts';

export interface Example {
  text: string;
  isValid: boolean;
}

/** A grammar's source after some changes. */
export interface Version {
  revision: Revision;
  grammar: Grammar;
  summaries: string[];
  cost: number;
}

/** In tokens before the error, in the order of trying. */
const REACHES = [6, 40, 250];
/** The most changes in a patch, and how many first changes are followed up. */
const MOST_CHANGES = 4;
const BEAM = 3;
const MOST_PARTIAL = 60;
/** The rest of a long example is left to the compiled grammar, which is faster. */
const FILTERED_TOKENS = 2_000;

export class PatchSearch {
  /** It may be read at any time. */
  readonly found: Version[] = [];
  private readonly seen = new Set<string>();

  /** `compile` throws for a source with errors. */
  constructor(
    private readonly compile: (source: string) => Grammar,
    private readonly examples: readonly Example[],
    private readonly top: number,
  ) {}

  /** How many examples get the wrong verdict, and a fraction for how much of the first is left unread. */
  *shortfallOf(grammar: Grammar, stopsAtFirst = false): Work<number> {
    let shortfall = 0;
    for (const { text, isValid } of this.examples) {
      const pass = yield* passOf(grammar, text);
      if (!pass) return Infinity;
      if (pass.valid !== isValid) shortfall += 2 - (isValid ? errorOffsetOf(pass) / (text.length + 1) : 0);
      if (shortfall > 0 && stopsAtFirst) break;
    }
    return shortfall;
  }

  /** Undefined if it does not compile, or has been seen. */
  written({ revision, summaries, cost }: Version, change: Written, edits: TextEdit[]): Version | undefined {
    try {
      const next = revision.with(edits);
      const key = next.text.replace(/\s+/g, ' ');
      if (this.seen.has(key)) return undefined;
      this.seen.add(key);
      return {
        revision: next,
        grammar: this.compile(next.text),
        summaries: [...summaries, change.summary()],
        cost: cost + change.cost(),
      };
    } catch (error) {
      if (error instanceof NearmissError || error instanceof RangeError) return undefined;
      throw error;
    }
  }

  *run(version: Version, depth = 1): Work<void> {
    const { grammar, revision } = version;
    const network = new Network(grammar, grammar.syntax);
    const source = new Source(revision.text, network);
    const changes = new Changes(network, source);
    const cases = this.examples.map(({ text, isValid }) => caseOf(network, lex(grammar, text), isValid));
    const wrong = cases.filter(({ outcome, isValid }) => outcome().isValid !== isValid);
    const [refused] = wrong.filter(({ isValid }) => isValid).sort((a, b) => a.outcome().reached - b.outcome().reached);
    const partial: { change: Written; merit: number }[] = [];

    const verify = function* (this: PatchSearch, proposed: readonly (Change | Written)[]): Work<void> {
      for (const { change } of proposed
        .map((change) => ({ change, cost: change.cost() }))
        .sort((a, b) => a.cost - b.cost)) {
        if (this.found.length >= this.top) return;
        const failed = 'overrides' in change ? cases.findIndex((each) => !holds(network, change, each)) : -1;
        // What fails one change is likely to fail the next.
        if (failed >= 0) cases.unshift(...cases.splice(failed, 1));
        const before = this.found.length;
        for (const edits of failed < 0 ? change.spellings() : []) {
          const next = this.written(version, change, edits);
          if (next && (yield* this.shortfallOf(next.grammar, true)) === 0 && this.found.push(next)) break;
        }
        if (this.found.length === before) partial.push({ change, merit: Infinity });
        yield;
      }
    }.bind(this);

    if (!refused) yield* verify(changes.sequences.flatMap((sequence) => [...changes.narrowing(sequence)]));
    else {
      const { reached } = refused.outcome();
      let proved: (Change | Written)[] = tokenOrdersAt(grammar, source, refused.snippet, reached);
      const onFound = (change: Change, merit: number) =>
        void (merit === Infinity ? proved.push(change) : partial.push({ change, merit }));
      const hypotheses = new Hypotheses(network, changes, refused.snippet, reached, REACHES[REACHES.length - 1]);
      for (const reach of depth === 1 ? REACHES : REACHES.slice(0, 1)) {
        yield* hypotheses.smallAt(hypotheses.placesWithin(reach), onFound);
        yield* verify(proved);
        proved = [];
        if (reach === REACHES[0] && this.found.length < this.top) {
          yield* hypotheses.alternativesAt(hypotheses.placesWithin(reach), onFound);
          yield* verify(proved);
          proved = [];
        }
        if (this.found.length > 0) break;
      }
    }
    if (this.found.length === 0 && depth < MOST_CHANGES) yield* this.deepen(version, partial, depth);
  }

  /** No one change is enough, so it goes on from those that leave the least to do. */
  private *deepen(version: Version, partial: { change: Written; merit: number }[], depth: number): Work<void> {
    const before = yield* this.shortfallOf(version.grammar);
    const hopeful = partial
      .map((each) => ({ ...each, cost: each.change.cost() }))
      .sort((a, b) => b.merit - a.merit || a.cost - b.cost);
    const steps: { next: Version; shortfall: number }[] = [];
    this.seen.clear();
    for (const { change } of hopeful.slice(0, MOST_PARTIAL / depth)) {
      const next = change
        .spellings()
        .reduce<Version | undefined>((found, edits) => found ?? this.written(version, change, edits), undefined);
      const shortfall = next ? yield* this.shortfallOf(next.grammar) : Infinity;
      if (next && shortfall < before) steps.push({ next, shortfall });
    }
    for (const { next } of steps.sort((a, b) => a.shortfall - b.shortfall).slice(0, BEAM))
      if (this.found.length === 0) yield* this.run(next, depth + 1);
  }
}

/** Undefined if the grammar is past a limit on this text. */
function* passOf(grammar: Grammar, text: string): Work<Pass | undefined> {
  try {
    return yield* judge(grammar, lex(grammar, text));
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

type Case = ReturnType<typeof caseOf>;

function caseOf(network: Network, snippet: Snippet, isValid: boolean) {
  const used = new Set<SymbolId>(network.starts);
  return { snippet, isValid, used, outcome: lazy(() => run(network, snippet, startsIn(network), 0, { used })) };
}

function holds(
  network: Network,
  { overrides, isAdditive }: Change,
  { snippet, isValid, used, outcome }: Case,
): boolean {
  const changed = overrides[0][0].rule;
  if (isValid && outcome().isValid && (isAdditive || !used.has(changed))) return true;
  const until = isValid ? FILTERED_TOKENS : Infinity;
  const after = network.with(overrides, () => run(network, snippet, startsIn(network), 0, { changed, until }));
  return after.reached >= until || after.isValid === isValid;
}
