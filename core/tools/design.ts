// The questions that can be asked of a compiled grammar as a whole.
import { Budget } from '../base/budget.ts';
import { enforceLimit } from '../base/limits.ts';
import { readAutomaton, type AutomatonSource } from '../engine/automaton-source.ts';
import { terminalNames } from '../grammar/grammar.ts';
import { withoutStubRules } from '../grammar/normalize.ts';
import type { Compiled } from '../language/compile.ts';
import { checkCount } from '../language/options.ts';
import { searchBudget, type SearchOptions } from './check.ts';
import { tables, type TablesOptions, type TablesResult } from './conflicts/tables.ts';
import { convert, written, type Converted, type Derived, type Target } from './convert.ts';
import { Comparison, type Difference } from './sentences/difference.ts';
import { Intersection, intersectionDraft } from './sentences/intersection.ts';
import { LengthCounts, type Tally } from './sentences/length-counts.ts';
import { sample, type SamplingOptions } from './sentences/sample.ts';
import type { Sentence } from './sentences/sentences.ts';
import { transformSteps, type TransformName } from './transforms/transforms.ts';

export interface IntersectResult {
  empty: boolean;
  finite: boolean;
  /** A shortest sentence, as the names of its terminals. */
  shortest: string[] | null;
  /** With `length`: how many sentences have so many tokens, in decimal. */
  words?: string;
  /** With `grammar`. */
  grammar?: Derived;
  /** What may have been misread in the expression or the automaton. */
  notes: string[];
}

export interface Transformed extends Derived {
  /** With `steps`. The first is the grammar as it was. */
  steps?: { title: string; note: string; text: string }[];
}

export interface Design {
  /** Counts the sentences and the trees that have exactly so many tokens. */
  count(length: number, options?: { signal?: AbortSignal }): Promise<Tally>;
  /** Gives random sentences, the shortest, or few that use every alternative. */
  sample(options?: SamplingOptions): Promise<Sentence[]>;
  /** Writes the grammar in the native, plain or textbook notation, or in Chomsky normal form. */
  convert(target: Target): Converted;
  /** Writes a grammar of the same language, in another form. */
  transform(name: TransformName, options?: { steps?: boolean }): Transformed;
  /** Builds an LL or LR parse table, and explains its conflicts. */
  tables(options?: TablesOptions): Promise<TablesResult>;
  /** Tells which sentences a regular expression accepts, or an automaton that is typed or saved by JFLAP. */
  intersect(
    against: AutomatonSource,
    options?: { length?: number; grammar?: boolean; signal?: AbortSignal },
  ): Promise<IntersectResult>;
}

export function designOf({ grammar }: Compiled): Design {
  return {
    async count(length, { signal } = {}) {
      checkCount('length', length ?? NaN, 0);
      enforceLimit('countedLength', length);
      return (await new Budget(Infinity, signal).finish('count', new LengthCounts(grammar).run(length)))[length];
    },
    sample: async (options) => (await sample(grammar, options)).sentences,
    tables: async (options = {}) => tables(grammar, options, new Budget(Infinity, options.signal)),
    convert: (target) => convert(grammar, target),
    transform(name, options = {}) {
      const all = transformSteps(grammar, name);
      const steps = options.steps && all.map(({ draft, ...step }) => ({ ...step, text: written(grammar, draft).text }));
      return { ...written(grammar, all[all.length - 1].draft), ...(steps && { steps }) };
    },
    async intersect(against, { length, signal, ...wanted } = {}) {
      checkCount('length', length, 0);
      enforceLimit('countedLength', length ?? 0);
      const budget = new Budget(Infinity, signal);
      const { machine, automaton, notes } = readAutomaton(against, grammar);
      const intersection = await budget.finish('intersect', Intersection.of(grammar, automaton));
      const { isEmpty: empty, shortest, byLength } = intersection;
      if (length !== undefined) await budget.finish('count', intersection.grow(length));
      const states = machine.states.map(({ name }) => name);
      const draft =
        wanted.grammar &&
        (await budget.finish('intersect', intersectionDraft(withoutStubRules(grammar), automaton, states)));
      return {
        empty,
        finite: intersection.longest() < Infinity,
        shortest: shortest === undefined ? null : terminalNames(grammar, shortest),
        ...(length !== undefined && { words: byLength[length].size.toString() }),
        ...(draft && { grammar: written(grammar, draft) }),
        notes,
      };
    },
  };
}

export async function compare(before: Compiled, after: Compiled, options: SearchOptions): Promise<Difference> {
  const comparison = new Comparison([before.grammar, after.grammar]);
  await searchBudget(options).run('diff', comparison.run(options.length));
  return comparison.result;
}
