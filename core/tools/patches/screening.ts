// Tries a change on every example, on the network. That spares compiling most of those that would fail.
import { lazy } from '../../base/collections.ts';
import type { Snippet } from '../../lexer/token.ts';
import { run, startsIn, type Run } from '../../parsers/network/earley.ts';
import type { Network, Override, State } from '../../parsers/network/network.ts';
import type { Pass } from '../../repair/verify/verdict.ts';
import type { Change } from './changes.ts';
import type { Example } from './versions.ts';

/** An example, as the unchanged grammar takes it. */
export interface Case {
  snippet: Snippet;
  isValid: boolean;
  isRight: boolean;
  errorAt: number;
  outcome(): Run;
  /** By state, whether the parser got there on the way to that outcome. */
  met: Uint8Array;
}

export interface Screened {
  /** How many examples now have their verdicts, and whether all do. */
  mended: number;
  isWhole: boolean;
  /** Whether an invalid example is among those, which then demands that sentences go. */
  isDemanded: boolean;
}

/** The rest of a long example is left to the compiled grammar, which is faster. */
export const SCREENED_TOKENS = 1_000;
/** How far past its error an example is searched for further uses of a change. */
const COUNTED_TOKENS = 400;

export class Screening {
  readonly cases: Case[];

  constructor(
    private readonly network: Network,
    examples: readonly Example[],
    passes: readonly Pass[],
  ) {
    this.cases = passes.map(({ snippet, valid, errorAt }, at) => {
      const { isValid } = examples[at];
      const met = new Uint8Array(network.states.length);
      const outcome = lazy(() => run(network, snippet, startsIn(network), 0, { met, mayAbandon: valid === isValid }));
      return { snippet, isValid, isRight: valid === isValid, errorAt, met, outcome };
    });
  }

  /** Undefined if it makes an example worse. The case `passed` is known to be right with it. */
  of(change: Change, passed?: Case): Screened | undefined {
    const { network, cases } = this;
    const screened: Screened = { mended: 0, isWhole: true, isDemanded: false };
    for (const [at, each] of cases.entries()) {
      const { snippet, isValid, isRight, outcome, met } = each;
      if (change.isAdditive && isValid && (isRight || each === passed || !screened.isWhole)) continue;
      const before = outcome();
      // Only the compiled grammar knows of precedence and of a checker.
      if (before.isAbandoned || (!isValid && isRight && before.isValid)) continue;
      if (isValid && isRight && !met[change.end.id]) continue;
      const until = isValid ? (isRight ? 0 : before.reached) + SCREENED_TOKENS : Infinity;
      const options = { changed: change.end.rule, until };
      const after = network.with(change.overrides(), () => run(network, snippet, startsIn(network), 0, options));
      const holds = after.isAbandoned === true || after.reached >= until || after.isValid === isValid;
      if (!holds && (isRight || (isValid && after.reached < before.reached))) {
        // What one change breaks, the next is likely to.
        cases.unshift(...cases.splice(at, 1));
        return undefined;
      }
      screened.mended += Number(holds && !isRight);
      screened.isWhole &&= holds;
      screened.isDemanded ||= holds && !isRight && !isValid;
    }
    return screened;
  }

  /**
   * For a change that drops an old form: at how many places the valid examples would need the new one, if the old were
   * kept beside it. It is 0 if an example that passes may use the old.
   */
  usesOf(change: Change): number {
    const { network } = this;
    const valid = this.cases.filter(({ isValid }) => isValid);
    if (change.isAdditive || valid.some(({ isRight, met }) => isRight && met[change.end.id])) return 0;
    const [[place, fields], ...others] = change.overrides();
    const twin = Object.assign(network.add(place.rule, place.label, place.next), fields);
    const both: Override[] = [[place, { jumps: [...place.jumps, twin] }], ...others];
    const costOf = (state: State) => Number(state === twin);
    let uses = 0;
    for (const { snippet, outcome } of valid.filter(({ isRight }) => !isRight)) {
      const options = { changed: place.rule, until: outcome().reached + COUNTED_TOKENS, costOf };
      uses += network.with(both, () => run(network, snippet, startsIn(network), 0, options)).cost;
    }
    return uses;
  }
}
