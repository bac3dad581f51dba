// Finds the likeliest patches under which every example gets its verdict. It is a best-first search, in which a change
// is estimated, tried near the error, screened on every example and compiled, each only when it is the cheapest left.
import type { Work } from '../../base/budget.ts';
import { Heap } from '../../base/heap.ts';
import { Network } from '../../parsers/network/network.ts';
import { errorOffsetOf, type Pass } from '../../repair/verify/verdict.ts';
import { Changes, type Change, type Written } from './changes.ts';
import { costOf, type Features } from './costs.ts';
import { Hypotheses, type Hypothesis } from './hypotheses.ts';
import { Screening, SCREENED_TOKENS, type Case } from './screening.ts';
import { Source } from './source.ts';
import { isPlain, tokenFaultAt, type Diagnosis } from './token-faults.ts';
import { tokenOrdersAt } from './token-order.ts';
import type { Version, Versions } from './versions.ts';

export interface Step {
  features: Features;
  isAdditive: boolean;
  /** How often the valid examples need a change that may lose sentences. */
  uses: number;
}

export interface Candidate extends Version {
  steps: Step[];
  cost: number;
}

/** One that narrows the grammar has no bridge. */
type Proposal = Pick<Hypothesis, 'change'> & Partial<Pick<Hypothesis, 'bridge'>>;

/** A version that some example still fails, with all that its changes are made from. */
interface Round {
  candidate: Candidate;
  passes: readonly Pass[];
  network: Network;
  source: Source;
  screening: Screening;
  /** The changes that have got well past the error. */
  proved: Set<string>;
  trials: number;
  sequels: number;
}

/** In tokens before the error, and the cost from which each is searched. */
const REACHES = [
  { reach: 6, cost: -Infinity },
  { reach: 40, cost: 5 },
  { reach: 250, cost: 10 },
];
const MOST_CHANGES = 4;
/** For a patch's first change while no patch is known, for that afterwards, and for each further change. */
const MOST_TRIALS = { first: 4_000, afterwards: 1_200, further: 300 };
/** How many changes that are not enough are followed up: from one version, and in all. */
const MOST_SEQUELS = { each: 3, all: 9 };
/** What a change that is not enough is expected to need. One that gets little further pays up to `stopping` more. */
const SEQUEL = { cost: 5, stopping: 5 };
/** No change is tried that costs more. */
const DEAREST = 25;
/** How much more than the likeliest patch, or than a plain fault in a token, another patch may cost. */
export const MARGIN = { patch: 5, token: 2 };
/** A patch that costs no more is offered whatever the tokens' fault. */
const ORDINARY = 4.5;
/** More uses than this are no further evidence. */
const MOST_USES = 12;
/** A change may drop the old form if the examples need the new one this often, and never the old. */
const DEMANDING_USES = 2;

export class PatchSearch {
  /** The cheapest first. It may be read at any time, as may `diagnosis`. */
  readonly found: Candidate[] = [];
  /** The likeliest fault that lies in the tokens, and not in the rules. */
  diagnosis: Diagnosis | undefined;
  private readonly agenda = new Heap<{ key: number; work(): Work<void> }>();
  private sequels = 0;

  constructor(
    private readonly versions: Versions,
    private readonly top: number,
  ) {}

  /** `passes` are those of the unchanged grammar. */
  *run(passes: readonly Pass[]): Work<void> {
    yield;
    yield* this.open({ ...this.versions.original, steps: [], cost: 0 }, passes);
    for (let task; (task = this.agenda.pop()) && task.key <= this.bound();) {
      yield* task.work();
      yield;
    }
  }

  /** The most that a patch may cost and still be of use. The search goes on until one is found that may come first. */
  private bound(): number {
    const { found, diagnosis, top } = this;
    const leader = found.find(isSafe);
    const byPatches = leader ? Math.min(leader.cost + MARGIN.patch, found.at(top - 1)?.cost ?? Infinity) : Infinity;
    return Math.min(byPatches, boundBy(diagnosis));
  }

  private defer(key: number, work: () => Work<void>): void {
    this.agenda.push({ key, work });
  }

  private *open(candidate: Candidate, passes: readonly Pass[]): Work<void> {
    const { grammar, revision, steps } = candidate;
    const network = new Network(grammar, grammar.syntax);
    const source = new Source(revision.text, network);
    const changes = new Changes(network, source);
    const screening = new Screening(network, this.versions.examples, passes);
    const round: Round = { candidate, passes, network, source, screening, proved: new Set(), trials: 0, sequels: 0 };
    const refused = screening.cases
      .filter(({ isValid, isRight }) => isValid && !isRight)
      .sort((a, b) => a.errorAt - b.errorAt)
      .at(0);
    if (!refused) {
      for (const change of changes.sequences.flatMap((sequence) => [...changes.narrowing(sequence)]))
        this.defer(this.costWith(round, change.features()), () => this.screen(round, { change }, change.features()));
      return;
    }

    const { reached, isValid } = refused.outcome();
    if (isValid) return;
    const reordering: Step = { features: { tokenOrder: true }, isAdditive: true, uses: 0 };
    for (const change of tokenOrdersAt(grammar, source, refused.snippet, reached))
      this.defer(this.costWith(round, reordering.features), () => this.verify(round, change, reordering));
    const hypotheses = new Hypotheses(network, changes, refused.snippet, reached);
    const [near, ...further] = REACHES;
    yield* this.propose(round, hypotheses, refused, near.reach);
    if (steps.length > 0) return;
    this.diagnose(yield* tokenFaultAt(grammar, refused.snippet, reached, (at) => hypotheses.expectedAt(at)));
    for (const { reach, cost } of further.filter((_, at) => reached > REACHES[at].reach))
      this.defer(cost, () => this.propose(round, hypotheses, refused, reach));
  }

  private *propose(round: Round, hypotheses: Hypotheses, refused: Case, reach: number): Work<void> {
    if (this.found.some(isSafe)) return;
    const found = yield* hypotheses.within(reach);
    round.trials = 0;
    for (const hypothesis of found.filter(({ estimate }) => estimate <= DEAREST))
      this.defer(this.costWith(round, hopeOf(hypothesis.change)) + hypothesis.estimate, () =>
        this.attempt(round, hypotheses, refused, hypothesis),
      );
  }

  private *attempt(round: Round, hypotheses: Hypotheses, refused: Case, hypothesis: Hypothesis): Work<void> {
    const { change } = hypothesis;
    const forFirst = this.found.length === 0 ? MOST_TRIALS.first : MOST_TRIALS.afterwards;
    const mostTrials = round.candidate.steps.length === 0 ? forFirst : MOST_TRIALS.further;
    if (round.proved.has(change.key) || round.trials++ >= mostTrials) return;
    const trial = hypotheses.trial(hypothesis);
    yield;
    if (!trial || costOf(trial.features) > DEAREST) return;
    const { features, reached } = trial;
    const { errorAt, horizon } = hypotheses;
    const cost = this.costWith(round, features);
    if (reached < horizon) {
      const key = cost + SEQUEL.cost + SEQUEL.stopping / (reached - errorAt);
      return this.defer(key, () => this.followUp(round, hypothesis, features, key));
    }

    round.proved.add(change.key);
    this.defer(cost + costOf(hopeOf(change)), () => this.confirm(round, hypotheses, refused, hypothesis, features));
  }

  /** Reads the rest of the example that the change was proposed for. */
  private *confirm(
    round: Round,
    hypotheses: Hypotheses,
    refused: Case,
    hypothesis: Hypothesis,
    features: Features,
  ): Work<void> {
    const until = hypotheses.errorAt + SCREENED_TOKENS;
    const { isValid, isAbandoned, reached } = hypotheses.readOn(hypothesis, until);
    const key = this.costWith(round, features) + SEQUEL.cost;
    if (isValid || isAbandoned || reached >= until) yield* this.screen(round, hypothesis, features, refused);
    else this.defer(key, () => this.followUp(round, hypothesis, features, key));
  }

  private *screen(round: Round, proposal: Proposal, own: Features, passed?: Case): Work<void> {
    const { change } = proposal;
    const screened = round.screening.of(change, passed);
    yield;
    if (!screened || (!passed && screened.mended === 0)) return;
    if (!screened.isWhole) {
      const key = this.costWith(round, own) + SEQUEL.cost;
      return this.defer(key, () => this.followUp(round, proposal, own, key));
    }
    const uses = screened.isDemanded ? Infinity : round.screening.usesOf(change);
    const features = passed ? { ...own, ...evidenceOf(uses) } : own;
    const cost = this.costWith(round, features);
    if (this.lacksTokens(round, proposal, cost)) return;
    this.defer(cost, () => this.verify(round, change, { features, isAdditive: change.isAdditive, uses }));
  }

  /** The compiled grammar decides. */
  private *verify(round: Round, change: Written, step: Step): Work<void> {
    const next = yield* this.extended(round, change, step);
    if (!next) return;
    const { candidate, passes } = next;
    if (!this.versions.areRight(passes)) {
      const key = candidate.cost + SEQUEL.cost;
      return this.defer(key, () => this.reopen(round, candidate, passes, key));
    }
    this.keep(candidate);
  }

  private keep(candidate: Candidate): void {
    this.found.push(candidate);
    this.found.sort((a, b) => a.cost - b.cost);
  }

  /** Goes on from a change that is not enough. */
  private *followUp(round: Round, proposal: Proposal, own: Features, key: number): Work<void> {
    const { change } = proposal;
    const screened = this.wantsSequel(round, key) && round.screening.of(change);
    if (!screened || this.lacksTokens(round, proposal, key)) return;
    const uses = screened.isDemanded ? Infinity : round.screening.usesOf(change);
    const next = yield* this.extended(round, change, { features: own, isAdditive: change.isAdditive, uses });
    if (next && this.versions.areRight(next.passes)) this.keep(next.candidate);
    else if (next) yield* this.reopen(round, next.candidate, next.passes, key);
  }

  private *reopen(round: Round, candidate: Candidate, passes: readonly Pass[], key: number): Work<void> {
    if (!this.wantsSequel(round, key) || this.shortfallOf(passes) >= this.shortfallOf(round.passes)) return;
    round.sequels++;
    this.sequels++;
    yield* this.open(candidate, passes);
  }

  private wantsSequel({ candidate, sequels }: Round, key: number): boolean {
    const isBeaten = key >= (this.found.find(isSafe)?.cost ?? Infinity);
    const hasRoom = candidate.steps.length + 1 < MOST_CHANGES && sequels < MOST_SEQUELS.each;
    return hasRoom && !isBeaten && this.sequels < MOST_SEQUELS.all;
  }

  private *extended(
    round: Round,
    change: Written,
    step: Step,
  ): Work<{ candidate: Candidate; passes: Pass[] } | undefined> {
    const version = yield* this.versions.after(round.candidate, change);
    const passes = version && (yield* this.versions.passesOf(version.grammar));
    if (!version || !passes) return undefined;
    const steps = [...round.candidate.steps, step];
    return { candidate: { ...version, steps, cost: this.costWith(round, step.features) }, passes };
  }

  /** A change may need literals that only the lexer's own file could give. It is then a diagnosis, and no patch. */
  private lacksTokens({ network, source }: Round, { bridge, change }: Proposal, cost: number): boolean {
    const literals = bridge?.symbols.flatMap((symbol) => network.novel.get(symbol) ?? []) ?? [];
    const lacking = [...new Set(literals.filter((text) => !source.takesLiteral(text)))];
    if (lacking.length > 0) this.diagnose({ kind: 'missing', texts: lacking, change: change.summary(), cost });
    return lacking.length > 0;
  }

  private diagnose(diagnosis: Diagnosis | undefined): void {
    if (diagnosis && diagnosis.cost < (this.diagnosis?.cost ?? Infinity)) this.diagnosis = diagnosis;
  }

  private costWith({ candidate }: Round, features: Features): number {
    return candidate.cost + costOf({ ...features, further: candidate.steps.length > 0 });
  }

  /** Two for each example that gets the wrong verdict, less the share that is read of a valid one. */
  private shortfallOf(passes: readonly Pass[]): number {
    return this.versions.examples.reduce((sum, { text, isValid }, at) => {
      const read = isValid ? errorOffsetOf(passes[at]) / (text.length + 1) : 0;
      return sum + (passes[at].valid === isValid ? 0 : 2 - read);
    }, 0);
  }
}

/** Whether each of its changes keeps every sentence, or is demanded by the examples. */
export function isSafe({ steps }: Candidate): boolean {
  return steps.every(({ isAdditive, uses }) => isAdditive || uses >= DEMANDING_USES);
}

/** The most that a patch may cost, and still be worth offering beside a fault in the tokens. */
export function boundBy(diagnosis: Diagnosis | undefined): number {
  if (!diagnosis) return Infinity;
  return Math.max(diagnosis.cost + (isPlain(diagnosis) ? MARGIN.token : MARGIN.patch), ORDINARY);
}

function evidenceOf(uses: number): Features {
  return { uses: Math.log(Math.min(Math.max(uses, 1), MOST_USES)) };
}

/** The most that the other examples can add in a change's favour. */
function hopeOf({ isAdditive }: Change): Features {
  return isAdditive ? {} : evidenceOf(Infinity);
}
