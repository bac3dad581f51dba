// Compares a student's grammar or automaton with the reference, exactly, up to a length.
import { Budget, type Work } from '../../base/budget.ts';
import { LimitError, messageOf, NearmissError } from '../../base/errors.ts';
import { enforceLimit, LIMITS } from '../../base/limits.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';
import { checkCount } from '../../language/options.ts';
import { LengthSearch } from '../sentences/length-search.ts';
import { Pairing } from '../sentences/pairing.ts';
import { TIME_RAN_OUT } from '../sentences/reach.ts';
import { Slices, treeForm } from '../sentences/slices.ts';
import { readHomework, strangeTerminals, type Homework } from './homework.ts';
import { findingOn, type Finding } from './requirements.ts';
import { REQUIREMENTS, type Grade, type Requirement } from './terms.ts';

export interface GradeOptions {
  /** The longest sentences to compare. By default it is chosen from the reference alone, so it is the same for all. */
  length?: number;
  requirements?: readonly Requirement[];
  /** Milliseconds for one submission's comparison, and again for each requirement. */
  timeout?: number;
  signal?: AbortSignal;
}

const USUAL_TIMEOUT_MS = 3_000;
/** The length goes at least `past` beyond where the reference has used all its rules, unless its sets of sentences outgrow `arcs`. */
const LENGTH = { least: 16, past: 6, arcs: 30_000 };
const SCORE_STEP = 10_000n;

export class Exercise {
  private readonly alphabet: string[];

  private constructor(
    private readonly reference: Grammar,
    readonly length: number,
    private readonly options: GradeOptions,
  ) {
    this.alphabet = reference.terminals.flatMap(({ name, kind }) => (kind === 'stub' ? [] : name));
  }

  static async of(reference: Grammar, options: GradeOptions): Promise<Exercise> {
    const { length, timeout, requirements = [], signal } = options;
    checkCount('length', length, 0);
    checkCount('timeout', timeout, 0);
    enforceLimit('countedLength', length ?? 0);
    const unknown = requirements.find((name) => !Object.hasOwn(REQUIREMENTS, name));
    if (unknown !== undefined)
      throw new NearmissError(`There is no requirement ${unknown}. There are: ${Object.keys(REQUIREMENTS).join(', ')}`);
    return new Exercise(
      reference,
      length ?? (await new Budget(Infinity, signal).finish('grade', lengthFor(reference))),
      options,
    );
  }

  /** Whatever goes wrong costs only this grade. */
  async grade(homework: Homework): Promise<Grade> {
    try {
      enforceLimit('submissionLength', homework.source.length);
      return await this.gradeRead(homework);
    } catch (error) {
      this.options.signal?.throwIfAborted();
      return unreadable(homework.name, messageOf(error));
    }
  }

  private async gradeRead(homework: Homework): Promise<Grade> {
    const { grammar, notes } = readHomework(homework, this.alphabet);
    const tally = await this.tallyOf(grammar);
    const { gained, lost, counts, checkedUpTo, verdict } = tally;
    const strange = gained ? strangeTerminals(grammar, new Set(this.alphabet)) : [];
    if (strange.length > 0)
      notes.push(`It has terminals that the exercise does not: ${strange.slice(0, 10).join(' ')}`);
    if (verdict === 'differs') notes.push(...(await this.otherSettings(homework, grammar)));
    const requirements: Grade['requirements'] = [];
    for (const name of this.options.requirements ?? [])
      requirements.push({ name, ...(await this.findingOn(name, grammar)) });
    const score = verdict === 'inconclusive' ? null : scoreOf(counts);
    return {
      file: homework.name,
      verdict,
      gained,
      lost,
      checkedUpTo,
      score,
      counts,
      requirements,
      reason: tally.reason,
      notes,
    };
  }

  /** A JFLAP file does not say how its author meant it to accept. */
  private async otherSettings(homework: Homework, { syntax }: Grammar): Promise<string[]> {
    if (!syntax.pushdown || syntax.settings.length === 0) return [];
    const accept = syntax.pushdown.accepts === 'final' ? 'empty' : 'final';
    const { verdict } = await this.tallyOf(readHomework({ ...homework, settings: { accept } }).grammar);
    return verdict === 'equal'
      ? [`It would be equal if it accepted by ${accept === 'final' ? 'final state' : 'empty stack'}`]
      : [];
  }

  private async tallyOf(grammar: Grammar): Promise<Tally> {
    const tally = new Tally(this.reference, grammar);
    await this.budget().run('grade', tally.run(this.length));
    return tally;
  }

  private async findingOn(requirement: Requirement, grammar: Grammar): Promise<Finding> {
    try {
      return (
        (await this.budget().run('grade', findingOn(requirement, grammar, this.length))) ?? {
          met: null,
          detail: TIME_RAN_OUT,
        }
      );
    } catch (error) {
      if (error instanceof LimitError) return { met: null, detail: error.message };
      throw error;
    }
  }

  private budget(): Budget {
    return new Budget(this.options.timeout ?? USUAL_TIMEOUT_MS, this.options.signal);
  }
}

export function unreadable(file: string, message: string): Grade {
  const [reason] = message.split('\n');
  return {
    file,
    verdict: 'unreadable',
    gained: null,
    lost: null,
    checkedUpTo: -1,
    score: 0,
    counts: [],
    requirements: [],
    reason,
    notes: [],
  };
}

function* lengthFor(reference: Grammar): Work<number> {
  const form = writtenRules(reference);
  const shortest = shortestOf(form);
  const uses = form.rules
    .map(({ left, right }) => shortest.margins[left] + shortest.lengthOf(right))
    .filter(Number.isFinite);
  const wanted = uses.reduce((most, length) => Math.max(most, length + LENGTH.past), LENGTH.least);
  const slices = new Slices(treeForm(reference));
  let length = 0;
  for (; length < Math.min(wanted, LIMITS.countedLength.max); length++) {
    yield* slices.grow(length);
    if (slices.sets.size > LENGTH.arcs && length >= shortest.lengths[form.root]) break;
  }
  return length;
}

class Tally extends LengthSearch {
  gained: Grade['gained'] = null;
  lost: Grade['lost'] = null;
  readonly counts: Grade['counts'] = [];

  constructor(
    private readonly reference: Grammar,
    private readonly submission: Grammar,
  ) {
    super();
  }

  get verdict(): Grade['verdict'] {
    if (this.gained || this.lost) return 'differs';
    return this.reason === null ? 'equal' : 'inconclusive';
  }

  get reason(): string | null {
    const { counts, inconclusive, reference } = this;
    const isVacuous = counts.length === 0 && shortestOf(writtenRules(reference)).lengths[reference.root] < Infinity;
    return inconclusive ?? (isVacuous ? 'The reference has no sentence that short' : null);
  }

  protected *search(longest: number): Work<void> {
    const pairing = new Pairing([this.reference, this.submission]);
    for (let length = 0; length <= longest; length++) {
      const [wanted, given] = yield* pairing.grow(length);
      const shared = pairing.sizeOf(pairing.sets.intersection(wanted, given));
      const gained = pairing.sizeOf(given) - shared;
      const lost = pairing.sizeOf(wanted) - shared;
      this.gained ??= pairing.surplus(given, wanted);
      this.lost ??= pairing.surplus(wanted, given);
      if (shared + gained + lost > 0n)
        this.counts.push({ length, shared: String(shared), gained: String(gained), lost: String(lost) });
      this.checkedUpTo = length;
    }
  }
}

/** At each length, the share of either's sentences that both have. Lengths weigh the same, or the longest would drown the rest. */
function scoreOf(counts: Grade['counts']): number {
  if (counts.length === 0) return 1;
  const shareOf = ({ shared, gained, lost }: Grade['counts'][0]) =>
    (SCORE_STEP * SCORE_STEP * BigInt(shared)) / (BigInt(shared) + BigInt(gained) + BigInt(lost));
  // It is rounded down, so that only an equal one gets 1.
  const mean = counts.reduce((sum, each) => sum + shareOf(each), 0n) / (BigInt(counts.length) * SCORE_STEP);
  return Number(mean) / Number(SCORE_STEP);
}
