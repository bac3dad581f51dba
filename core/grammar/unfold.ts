// Writes rules without EBNF, as Yacc would have them. Each text keeps its trees.
import { cachedPer, getOrAdd } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import {
  alternativesOf,
  childrenOf,
  isReference,
  sequenceOf,
  type Expression,
  type Repeat,
  type Sequence,
} from './expression.ts';
import type { RuleSyntax } from './syntax.ts';

/** An alternative is multiplied out into no more than this many. Its further groups become rules. */
export const MOST_EXPANSIONS = 64;

/** One way through a term, with the share of its weight that goes there. */
interface Way {
  items: Expression[];
  share: number;
}

/** One object for each `*`, so that it gets one rule. */
const atLeastOnce = cachedPer((star: Repeat): Repeat => ({ ...star, min: 1 }));

const NO_SYMBOLS: Way = { items: [], share: 1 };

/**
 * The groups and options of an alternative that `spreads` are multiplied out. Every other group, option and repetition
 * becomes a hidden rule. The rules must have no separated lists.
 */
export function unfolded(rules: readonly RuleSyntax[], spreads: (alternative: Sequence) => boolean): RuleSyntax[] {
  const helpers: RuleSyntax[] = [];
  const own = rules.map((rule) => new Unfolder(rule, spreads, helpers).unfold());
  return [...own, ...helpers];
}

class Unfolder {
  private readonly names = new Map<Expression, string>();

  constructor(
    private readonly rule: RuleSyntax,
    private readonly spreads: (alternative: Sequence) => boolean,
    private readonly helpers: RuleSyntax[],
  ) {}

  unfold(): RuleSyntax {
    return { ...this.rule, alternatives: this.plain(this.rule.alternatives) };
  }

  private plain(alternatives: readonly Sequence[]): Sequence[] {
    const hasWeights = alternatives.some(isWeighted);
    return alternatives.flatMap((alternative) =>
      this.waysOf(alternative, this.spreads(alternative)).map(({ items, share }) => ({
        ...alternative,
        // Precedence tells one use of an operand from another by its object.
        items: items.map((item) => ({ ...item })),
        weight: hasWeights ? (alternative.weight ?? 1) * share : undefined,
      })),
    );
  }

  private waysOf(term: Expression, spreads: boolean): Way[] {
    return this.unlabelledWaysOf(term, spreads).map(({ items, share }) => ({
      items: items.map((item) => ({ ...item, field: item.field ?? term.field })),
      share,
    }));
  }

  private unlabelledWaysOf(term: Expression, spreads: boolean): Way[] {
    if (isReference(term)) return [{ items: [term], share: 1 }];
    if (term.kind === 'sequence' || (term.kind === 'choice' && term.items.length === 1))
      return term.items.reduce((heads, item) => this.followedBy(heads, item, spreads), [NO_SYMBOLS]);
    if (!spreads || (term.kind === 'repeat' && term.min > 0)) return [this.helperFor(term)];
    if (term.kind === 'repeat') {
      const present = term.max === 1 ? this.waysOf(term.item, true) : [this.helperFor(atLeastOnce(term))];
      return [NO_SYMBOLS, ...present].map((way) => scaled(way, 1 / 2));
    }
    const alternatives = alternativesOf(term);
    const total = alternatives.reduce((sum, { weight = 1 }) => sum + weight, 0);
    return alternatives.flatMap((each) =>
      this.waysOf(each, true).map((way) => scaled(way, (each.weight ?? 1) / total || 0)),
    );
  }

  private followedBy(heads: readonly Way[], term: Expression, spreads: boolean): Way[] {
    const tails = this.waysOf(term, spreads && heads.length * countOf(term) <= MOST_EXPANSIONS);
    return heads.flatMap((head) =>
      tails.map((tail) => ({ items: [...head.items, ...tail.items], share: head.share * tail.share })),
    );
  }

  private helperFor(term: Expression): Way {
    const { span } = term;
    const text = getOrAdd(this.names, term, () => {
      const name = { text: `${this.rule.name.text}#${this.helpers.length}`, span };
      const helper: RuleSyntax = { name, shownAs: this.rule.name.text, isHidden: true, alternatives: [] };
      enforceLimit('rules', this.helpers.push(helper));
      helper.alternatives = this.plain(rulesFor(term, { kind: 'name', ...name }));
      return name.text;
    });
    return { items: [{ kind: 'name', text, span }], share: 1 };
  }
}

/** The alternatives of the rule `self`, which stands for a group or a repetition. */
function rulesFor(term: Expression, self: Expression): Sequence[] {
  if (term.kind !== 'repeat') return alternativesOf(term);
  const { item, min, max, span } = term;
  return [sequenceOf(min > 0 ? [item] : [], span), sequenceOf(max === 1 ? [item] : [self, item], span)];
}

/** The number of ways through a term, were it all multiplied out. */
function countOf(term: Expression): number {
  if (term.kind === 'repeat') return Number(term.min === 0) + (term.max === 1 ? countOf(term.item) : 1);
  const counts = childrenOf(term).map(countOf);
  return term.kind === 'choice' ? counts.reduce((a, b) => a + b, 0) : counts.reduce((a, b) => a * b, 1);
}

function scaled({ items, share }: Way, factor: number): Way {
  return { items, share: share * factor };
}

function isWeighted(term: Expression): boolean {
  return (term.kind === 'sequence' && term.weight !== undefined) || childrenOf(term).some(isWeighted);
}
