// Gives each `else` to the nearest `if`. Each rule that can end in an `if` with no `else` gets a matched twin that
// cannot, and what stands before an `else` has to be matched.
import { getOrAdd, reachable } from '../../base/collections.ts';
import type { TextEdit } from '../../base/text.ts';
import { isReference, leavesOf, type Expression, type Reference, type Sequence } from '../../grammar/expression.ts';
import type { Network } from '../../parsers/network/network.ts';
import type { Conditional, Conditionals } from './conditionals.ts';
import { RuleText, type NewRule, type Rewrite } from './rule-text.ts';
import type { Source } from './source.ts';
import { codeIn, endOfAlternative } from './yacc-text.ts';

/** One for each word that plays the part of `else`. */
export function matchedElsesOf(source: Source, network: Network, conditionals: Conditionals): Rewrite[] {
  const byWord = new Map<string, Conditional[]>();
  for (const each of conditionals.all) getOrAdd(byWord, (each.word as Reference).text, () => []).push(each);
  return [...byWord.values()].flatMap((own) => new Matcher(source, network, conditionals, own).rewrite() ?? []);
}

class Matcher {
  private readonly texts = new Map<string, RuleText>();
  /** The rules that can end in an `if` with no `else`, and those that always do. */
  private readonly open: Set<string>;
  private readonly alwaysOpen = new Set<string>();
  /** By rule, the name of its matched twin. It grows as they are asked for. */
  private readonly twins = new Map<string, string>();
  /** The rules for an `else` that may be empty. They lose that, to a rule of this name where an action needs its value. */
  private readonly tails = new Map<string, string | undefined>();

  constructor(
    private readonly source: Source,
    private readonly network: Network,
    private readonly conditionals: Conditionals,
    private readonly own: readonly Conditional[],
  ) {
    const { rules } = conditionals;
    const endersOf = (name: string) =>
      [...rules].flatMap(([rule, ways]) => (ways.some((way) => this.namesEnding(way).includes(name)) ? rule : []));
    this.open = reachable(
      own.map(({ rule }) => rule),
      endersOf,
    );
    for (let count = -1; count < this.alwaysOpen.size;) {
      count = this.alwaysOpen.size;
      for (const rule of this.open) if (rules.get(rule)?.every((way) => this.isOpen(way))) this.alwaysOpen.add(rule);
    }
    for (const { short, long, bodyAt } of own) {
      const tail = long.items[bodyAt + 1];
      if (short === long && tail.kind === 'name') this.tails.set(tail.text, undefined);
    }
  }

  rewrite(): Rewrite | undefined {
    const { source, own, conditionals } = this;
    const users = [...conditionals.rules.values()].flat().flatMap(leavesOf);
    const isTail = (term: Expression) => own.some(({ long, bodyAt }) => long.items[bodyAt + 1] === term);
    if (users.some((term) => term.kind === 'name' && this.tails.has(term.text) && !isTail(term))) return undefined;

    const bodies = new Map<string, string[]>();
    for (const [rule, ways] of conditionals.rules)
      if (this.tails.has(rule) || own.some(({ long }) => ways.includes(long)))
        bodies.set(rule, this.waysOf(rule, false));
    const offshoots = new Map<string, NewRule[]>();
    for (const [rule, name] of this.twins) offshoots.set(rule, [{ name, alternatives: this.waysOf(rule, true) }]);
    for (const [rule, name] of this.tails) {
      const empties = this.textOf(rule).alternatives.filter(({ items }) => items.length === 0);
      const alternatives = empties.map((way) => this.textOf(rule).textOf(way));
      if (name) getOrAdd(offshoots, rule, () => []).push({ name, alternatives });
    }
    const changed = [...new Set([...bodies.keys(), ...offshoots.keys()])];
    const [matched] = this.twins.values();
    if (matched === undefined || !changed.every((rule) => this.textOf(rule).isEditable)) return undefined;
    const [{ word, short }] = own;
    return {
      summary: `Give each ${source.at(word.span)} to the nearest ${source.at(short.items[0].span)}, by a rule ${matched} for what has both`,
      edits: changed.flatMap((rule) => this.textOf(rule).editsOf(bodies.get(rule), offshoots.get(rule) ?? [])),
    };
  }

  /** A rule's new alternatives, or those of its twin. */
  private waysOf(rule: string, isMatched: boolean): string[] {
    const text = this.textOf(rule);
    return text.alternatives.flatMap((way) => {
      const { items } = way;
      if ((isMatched && this.isOpen(way)) || (this.tails.has(rule) && items.length === 0)) return [];
      const conditional = this.own.find(({ long }) => long === way);
      const body = conditional ? [items[conditional.bodyAt]] : [];
      const renamed = this.matching([...body, ...(isMatched ? this.conditionals.endsOf(way) : [])]);
      const isSplit = conditional?.short === way;
      const isOptional = isSplit || (this.tails.has(rule) && text.alternatives.length === 1);
      const long = text.textOf(way, renamed, isOptional ? this.requiring(items[items.length - 1]) : []);
      return isSplit && !isMatched ? [this.withoutElse(text, way), long] : [long];
    });
  }

  private matching(terms: readonly Expression[]): Map<Expression, string> {
    const names = terms.filter(isReference).filter(({ text }) => this.open.has(text) && !this.alwaysOpen.has(text));
    const twinOf = (rule: string) => getOrAdd(this.twins, rule, () => this.textOf(rule).freshName());
    return new Map(names.map((term) => [term, twinOf(term.text)]));
  }

  /** The edits after which an optional term has to be there. A rule's name needs none, since the rule itself changes. */
  private requiring(term: Expression): TextEdit[] {
    const { source } = this;
    const { from, to } = term.span;
    const filled = this.conditionals.filledOf(term) ?? [];
    const only = (start: number, end: number, [open, close] = ['', '']) => [
      { from, to: start, insert: open },
      { from: end, to, insert: close },
    ];
    if (term.kind === 'name') return [];
    if (term.kind === 'choice')
      return only(filled[0].span.from, filled[filled.length - 1].span.to, filled.length > 1 ? ['(', ')'] : undefined);
    const [, opening, held] = /^([([]\s*)([^]*?)\s*[)\]](?::?\?+)?$/.exec(source.at(term.span)) ?? [];
    if (!held) return only(from, to - (/:?\?+$/.exec(source.at(term.span))?.[0].length ?? 0));
    return only(from + opening.length, from + opening.length + held.length, filled.length > 1 ? ['(', ')'] : undefined);
  }

  private withoutElse(text: RuleText, way: Sequence): string {
    const { source } = this;
    const [body, tail] = way.items.slice(-2);
    const trailers = { from: way.span.to, to: source.notation === 'yacc' ? endOfAlternative(source, way.span.to) : 0 };
    if (tail.kind !== 'name' || codeIn(source, trailers).length === 0)
      return text.textOf(way, undefined, [{ from: body.span.to, to: tail.span.to, insert: '' }]);
    const empty = this.tails.get(tail.text) ?? this.textOf(tail.text).freshName();
    this.tails.set(tail.text, empty);
    return text.textOf(way, new Map([[tail, empty]]));
  }

  /** Whether an alternative always ends in an `if` with no `else`. */
  private isOpen(way: Sequence): boolean {
    const last = way.items.at(-1);
    const isShort = this.own.some(({ short, long }) => short === way && long !== way);
    return isShort || (last?.kind === 'name' && this.alwaysOpen.has(last.text));
  }

  private namesEnding(way: Sequence): string[] {
    return this.conditionals.endsOf(way).flatMap((term) => (isReference(term) ? term.text : []));
  }

  private textOf(rule: string): RuleText {
    return getOrAdd(this.texts, rule, () => new RuleText(this.source, this.network, rule));
  }
}
