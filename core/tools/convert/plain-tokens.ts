// Tokens for a tool that takes the longest match, and has no look ahead or behind.
import { getOrAdd, reachable } from '../../base/collections.ts';
import { LimitError } from '../../base/errors.ts';
import { ASCII, intersection, LAST_CODE_POINT, type Ranges } from '../../regular/characters.ts';
import { determinized, termOf } from './automaton.ts';
import { Emptiness } from './emptiness.ts';
import { NESTING_DEPTH, type Lexicon, type TokenRule } from './lexicon.ts';
import { listing } from './notes.ts';
import { freshName } from './rules.ts';
import {
  choice,
  EMPTY,
  mapChildren,
  mapRules,
  nameOf,
  setOf,
  namesIn,
  NEVER,
  partsOf,
  repeat,
  type Rules,
  type Term,
} from './term.ts';

/** What a tool's tokens may have. */
export interface Abilities {
  lazyLoops?: boolean;
  recursion?: boolean;
  end?: boolean;
  /** `^`, trailing context and giving back. */
  context?: boolean;
}

const MOST_RANGES_REPEATED = 8;

const LOSSES = {
  looks: 'What a token asks of the text around it is left out',
  end: 'A token cannot be closed by the end of the text',
  depth: `A token nests only ${NESTING_DEPTH} deep`,
  flat: 'A token does not nest',
  size: 'A token is too large to be written exactly, and may match more',
};

export class PlainTokens {
  private readonly losses = new Map<keyof typeof LOSSES, string[]>();
  private readonly fragments: Rules;
  private readonly wideNames = new Map<string, string>();
  private readonly emptiness: Emptiness;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly able: Abilities,
  ) {
    this.fragments = mapRules(lexicon.fragments, (term) => this.plain(term));
    this.emptiness = new Emptiness(this.fragments);
  }

  /** As it was written, if the tool reads that alike. `rivals` take their texts from it. */
  termOf(rule: TokenRule, rivals: readonly TokenRule[] = []): Term {
    const { lexicon, able, emptiness } = this;
    const own = lexicon.matcherOf(rule);
    const parts = partsOf(own.term);
    const isRecursive = this.isRecursive(rule.term);
    const hasContext = rule.startsLine || rule.trailing || rule.kept !== undefined;
    if ((hasContext && !able.context) || parts.some((part) => part.kind === 'look' && part.isBehind))
      this.lose('looks', rule);
    if (!able.end && parts.some(({ kind }) => kind === 'end')) this.lose('end', rule);

    const hasOrder = rule.takesFirst || parts.some((part) => part.kind === 'look' || ('isLazy' in part && part.isLazy));
    const exact =
      rivals.length > 0 || (hasOrder && rule.term.kind !== 'text') ? this.rewritten(rule, rivals) : undefined;
    if (exact && isRecursive) this.lose('flat', rule);
    const unrolls = !exact && isRecursive && !able.recursion;
    if (unrolls) this.lose('depth', rule);
    const term = exact ?? this.plain(unrolls ? lexicon.inlined(rule.term) : rule.term);
    // The scanner takes an empty match only to change the mode.
    return emptiness.withSolidLoops(rule.changes.length > 0 ? term : emptiness.solid(term));
  }

  /** Those that some terms lead to. What was lost is noted, so this comes last. */
  finish(terms: readonly Term[]): Rules {
    for (const [loss, names] of this.losses) this.lexicon.notes.add(`${LOSSES[loss]}: ${listing(names)}`);
    const used = this.fragmentsIn(terms);
    return new Map([...this.fragments].filter(([name]) => used.has(name)));
  }

  private fragmentsIn(terms: readonly Term[]): Set<string> {
    return reachable(terms.flatMap(namesIn), (name) => this.fragments.get(name)?.flatMap(namesIn) ?? []);
  }

  private isRecursive(term: Term): boolean {
    return [...this.fragmentsIn([term])].some((name) => this.fragmentsIn(this.fragments.get(name) ?? []).has(name));
  }

  /** Undefined if it needs no rewriting. */
  private rewritten(rule: TokenRule, rivals: readonly TokenRule[]): Term | undefined {
    const { lexicon } = this;
    const own = lexicon.matcherOf(rule);
    const others = rivals.map((rival) => lexicon.matcherOf(rival));
    try {
      const { automaton, looksPastEnd } = determinized(own, others);
      if (looksPastEnd) this.lose('looks', rule);
      const asWritten = determinized({ term: this.plain(own.term), takesFirst: false }).automaton;
      const isAlike = automaton.length === 0 || JSON.stringify(automaton) === JSON.stringify(asWritten);
      return isAlike ? undefined : termOf(automaton, (ranges) => this.shortened(ranges));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.lose('size', rule);
      return undefined;
    }
  }

  /** An automaton's classes differ in a few letters, so what they share beyond ASCII becomes a fragment. */
  private shortened(ranges: Ranges): Term {
    const wide = intersection(ranges, [[ASCII, LAST_CODE_POINT]]);
    if (wide.length <= MOST_RANGES_REPEATED) return setOf(ranges);
    const name = getOrAdd(this.wideNames, wide.join(), () => freshName(this.fragments, 'beyond_ascii'));
    this.fragments.set(name, [setOf(wide)]);
    return choice(setOf(intersection(ranges, [[0, ASCII - 1]])), nameOf(name));
  }

  /** Less what the tool cannot say. */
  private plain(term: Term, isAlternative = false): Term {
    if (term.kind === 'end' && this.able.end) return term;
    if (term.kind === 'end' || term.kind === 'look') return isAlternative && term.kind === 'end' ? NEVER : EMPTY;
    if (term.kind !== 'repeat') return mapChildren(term, (child) => this.plain(child, term.kind === 'choice'));
    return repeat(this.plain(term.item), term.min, term.max, term.isLazy && this.able.lazyLoops);
  }

  private lose(loss: keyof typeof LOSSES, { name }: TokenRule): void {
    this.losses.set(loss, [...(this.losses.get(loss) ?? []), name]);
  }
}
