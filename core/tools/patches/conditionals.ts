// Finds the constructs whose `else` may dangle, however the grammar spreads them over its rules.
import { getOrAdd, reachable } from '../../base/collections.ts';
import { alternativesOf, isReference, leavesOf, type Expression, type Sequence } from '../../grammar/expression.ts';
import type { GrammarSyntax } from '../../grammar/syntax.ts';

/** An alternative that may end in a statement, where an `else` could follow. */
export interface Conditional {
  rule: string;
  /** It has no `else`, or its last term is one that may be empty. */
  short: Sequence;
  /** The one that has the `else`. It may be `short` itself. */
  long: Sequence;
  /** The index of the statement in both. */
  bodyAt: number;
  /** The first terminal of the `else`. */
  word: Expression;
}

export class Conditionals {
  /** By name, the alternatives of each rule. */
  readonly rules = new Map<string, Sequence[]>();
  readonly all: Conditional[] = [];
  private readonly reaches = new Map<string, Set<string>>();

  constructor(syntax: GrammarSyntax) {
    for (const { name, alternatives } of syntax.rules) getOrAdd(this.rules, name.text, () => []).push(...alternatives);
    const keyOf = (items: readonly Expression[]) =>
      items.map((term) => leavesOf(term).map((leaf) => (isReference(leaf) ? leaf.text : leaf.kind))).join(' ');
    for (const [rule, alternatives] of this.rules)
      for (const short of alternatives) {
        const { items } = short;
        const bodyAt = items.length - (this.filledOf(items.at(-1)) ? 2 : 1);
        const body = items[bodyAt];
        if (bodyAt < 1 || body.kind !== 'name' || !this.reachOf(body.text).has(rule)) continue;
        const key = keyOf(items);
        const extendsShort = (other: Sequence) =>
          other.items.length > items.length && keyOf(other.items.slice(0, items.length)) === key;
        const others = [...this.reachOf(body.text)].flatMap((name) => this.rules.get(name) ?? []);
        for (const long of bodyAt + 1 < items.length ? [short] : others.filter(extendsShort)) {
          const word = this.firstOf(long.items[bodyAt + 1]);
          if (word) this.all.push({ rule, short, long, bodyAt, word });
        }
      }
  }

  /** The ways to fill a term that is optional, or that has an empty alternative. Undefined for any other. */
  filledOf(term: Expression | undefined, entersRule = true): Sequence[] | undefined {
    if (term?.kind === 'repeat') return term.max === 1 ? alternativesOf(term.item) : undefined;
    const named = term?.kind === 'name' && entersRule ? this.rules.get(term.text) : undefined;
    const ways = term?.kind === 'choice' ? alternativesOf(term) : (named ?? []);
    if (named?.length === 1 && named[0].items.length === 1) return this.filledOf(named[0].items[0], false);
    const filled = ways.filter(({ items }) => items.length > 0);
    return filled.length > 0 && filled.length < ways.length ? filled : undefined;
  }

  /** The names that an alternative or a term can end with. */
  endsOf(term: Expression | undefined): Expression[] {
    if (term?.kind === 'sequence') return this.endsOf(term.items.at(-1));
    if (term?.kind === 'choice') return term.items.flatMap((item) => this.endsOf(item));
    if (term?.kind === 'repeat') return term.max === 1 ? this.endsOf(term.item) : [];
    return term?.kind === 'name' ? [term] : [];
  }

  /** The rules that one can end with, itself included. */
  private reachOf(rule: string): Set<string> {
    const endsOf = (name: string) =>
      (this.rules.get(name) ?? [])
        .flatMap((each) => this.endsOf(each))
        .flatMap((end) => (isReference(end) ? end.text : []));
    return getOrAdd(this.reaches, rule, () => reachable([rule], endsOf));
  }

  private firstOf(term: Expression): Expression | undefined {
    const firstsOf = (each: Expression) => {
      const ways = each.kind === 'name' ? (this.rules.get(each.text) ?? []) : [];
      return ways.flatMap((way) => leavesOf(way).slice(0, 1));
    };
    const isTerminal = (each: Expression) => isReference(each) && !(each.kind === 'name' && this.rules.has(each.text));
    return [...reachable<Expression>(leavesOf(term).slice(0, 1), firstsOf)].find(isTerminal);
  }
}
