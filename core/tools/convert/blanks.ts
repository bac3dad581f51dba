// For a notation with no lexer: says before each token whether blanks may stand there, or must.
// They must where the token could run into the one before it. A rule gets a variant for the places where it could.
import { getOrAdd } from '../../base/collections.ts';
import { isWordLike } from '../../base/text.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import type { CompiledRule } from '../../grammar/lexer-rules.ts';
import { Scanner } from '../../lexer/scanner.ts';
import { spellingsOf } from '../../lexer/spellings.ts';
import { Emptiness } from './emptiness.ts';
import { freshName } from './rules.ts';
import {
  alternativesOf,
  choice,
  EMPTY,
  isEmpty,
  isNever,
  itemsOf,
  keyOf,
  nameOf,
  NEVER,
  optional,
  repeat,
  sequence,
  star,
  type Rules,
  type Term,
} from './term.ts';

/** The terminals that need a blank before them at some place. */
type Guard = readonly SymbolId[];

export interface Blanks {
  /** Any number of blanks and comments, and just one. */
  any: Term;
  one: Term;
}

/** The rules have no left recursion. `isStrict` tells whether a blank is asked for where only some texts need one. */
export function withBlanks(grammar: Grammar, written: Rules, blanks: Blanks): { rules: Rules; isStrict: boolean } {
  const spacer = new Spacer(grammar, new Map(written), blanks);
  const [start] = written.keys();
  spacer.ruleAfter(start, []);
  const order = [...spacer.plain.keys()];
  const made = spacer.made.sort((a, b) => order.indexOf(a.origin) - order.indexOf(b.origin));
  return { rules: new Map(made.map(({ name, alternatives }) => [name, alternatives])), isStrict: spacer.isStrict };
}

/** The blanks that every alternative begins with are written once. */
function withSharedStart(alternatives: readonly Term[]): Term {
  const rows = alternatives.map(itemsOf);
  const start = rows.at(0)?.at(0);
  if (!start || !rows.every((row) => row.length > 1 && keyOf(row[0]) === keyOf(start))) return choice(...alternatives);
  return sequence(start, choice(...rows.map((row) => sequence(...row.slice(1)))));
}

class Spacer {
  readonly made: { origin: string; name: string; alternatives: Term[] }[] = [];
  isStrict = false;
  private readonly emptiness: Emptiness;
  private readonly variants = new Map<string, string>();
  private readonly edges = [new Map<string, Set<SymbolId>>(), new Map<string, Set<SymbolId>>()];
  /** The rules that hold some alternatives of another, by those. */
  private readonly halves = new Map<string, string>();
  private readonly joins = new Map<number, boolean>();
  private readonly guards = new Map<string, Guard>();

  constructor(
    private readonly grammar: Grammar,
    readonly plain: Rules,
    private readonly blanks: Blanks,
  ) {
    this.emptiness = new Emptiness(plain);
  }

  /** The name of a rule's variant. */
  ruleAfter(origin: string, guard: Guard): string {
    const key = `${origin} ${guard.join()}`;
    const known = this.variants.get(key);
    if (known !== undefined) return known;
    const taken = new Map([...this.plain.keys(), ...this.variants.values()].map((name) => [name, true]));
    const name = guard.length === 0 ? origin : freshName(taken, `${origin}_apart`);
    this.variants.set(key, name);
    const rule = { origin, name, alternatives: [] as Term[] };
    this.made.push(rule);
    const own = this.plain.get(origin) ?? [];
    const isList = own.every(({ kind }) => kind === 'token');
    rule.alternatives = (isList ? [choice(...own)] : own).map((each) => this.spaced(each, guard));
    return name;
  }

  private spaced(term: Term, outer: Guard): Term {
    const { any, one } = this.blanks;
    const first = this.edgeOf(term, 0);
    const guard = outer.filter((terminal) => first.has(terminal));
    switch (term.kind) {
      case 'name': {
        const isAlways = guard.length === first.size && !this.emptiness.isNullable(term);
        return sequence(isAlways ? one : EMPTY, nameOf(this.ruleAfter(term.name, isAlways ? [] : guard)));
      }
      case 'choice':
        return withSharedStart(term.items.map((item) => this.spaced(item, guard)));
      case 'sequence':
        return this.rowOf(term.items, guard);
      case 'repeat': {
        const once = this.spaced(term.item, guard);
        if (term.max === 1) return optional(once);
        const again = this.spaced(term.item, this.guardAfter(term.item, term.item));
        if (keyOf(again) === keyOf(once)) return repeat(once, term.min, term.max);
        return repeat(sequence(once, star(again)), term.min, 1);
      }
      default:
        if (term.kind === 'token' && this.ruleFor(term.terminal)?.spacing === 'immediate') return term;
        return sequence(guard.length > 0 ? repeat(one, 1, Infinity) : any, term);
    }
  }

  private rowOf(items: readonly Term[], guard: Guard): Term {
    if (items.length <= 1) return items.length === 0 ? EMPTY : this.spaced(items[0], guard);
    const { emptiness } = this;
    const [first, ...more] = items;
    const rest = sequence(...more);
    const next = this.edgeOf(rest, 0);
    const after = this.guardAfter(first, rest);
    const before = emptiness.isNullable(first) ? guard.filter((terminal) => next.has(terminal)) : after;
    const isMixed = this.endsBothWays(first, rest);
    if (!isMixed && before.join() === after.join()) return sequence(this.spaced(first, guard), this.rowOf(more, after));

    // What follows is written once for each way, as far as the first item that cannot be empty.
    const reach = more.findIndex((item) => !emptiness.isNullable(item)) + 1 || more.length;
    const near = more.slice(0, reach);
    const solid = emptiness.solid(first);
    const ways = (isMixed ? this.parted(solid, rest) : [solid])
      .filter((head) => !isNever(head))
      .map((head) => sequence(this.spaced(head, guard), this.rowOf(near, this.guardAfter(head, rest))));
    if (emptiness.isNullable(first)) ways.push(this.rowOf(near, before));
    const far = more.slice(reach);
    return sequence(
      withSharedStart(ways),
      this.rowOf(far, this.guardAfter(sequence(first, ...near), sequence(...far))),
    );
  }

  private takesWords(term: Term, next: Term): boolean {
    return this.guardAfter(term, next).some((terminal) => this.isWord(terminal));
  }

  /** Whether some of its alternatives can run into a word that follows, and others cannot. */
  private endsBothWays(term: Term, next: Term): boolean {
    const hasClosed = (own: Term): boolean => {
      if (!this.takesWords(own, next)) return !isEmpty(own);
      return this.waysOf(own).some(hasClosed);
    };
    return this.takesWords(term, next) && hasClosed(term);
  }

  /** Only whole alternatives are told apart, since llama.cpp would follow both copies of a beginning that they shared. */
  private waysOf(term: Term): readonly Term[] {
    if (term.kind === 'name') return this.plain.get(term.name) ?? [];
    if (term.kind === 'repeat' && term.max === 1) return [term.item];
    return term.kind === 'choice' ? term.items : [];
  }

  /** Its alternatives that can run into a word, and the others. It cannot be empty. */
  private parted(term: Term, next: Term): [open: Term, closed: Term] {
    if (!this.endsBothWays(term, next)) return this.takesWords(term, next) ? [term, NEVER] : [NEVER, term];
    const parts = this.waysOf(term).map((way) => this.parted(way, next));
    const [open, closed] = ['word', 'sign'].map((ending, side) => {
      const body = choice(...parts.map((part) => part[side]));
      if (term.kind !== 'name' || (body.kind !== 'choice' && body.kind !== 'sequence') || isNever(body)) return body;
      const name = getOrAdd(this.halves, keyOf(body), () => freshName(this.plain, `${term.name}_${ending}`));
      this.plain.set(name, alternativesOf(body));
      return nameOf(name);
    });
    return [open, closed];
  }

  private ruleFor(terminal: SymbolId): CompiledRule | undefined {
    return this.grammar.lexicon.lexer.rules.find(({ terminals }) => terminals.includes(terminal));
  }

  private isWord(terminal: SymbolId): boolean {
    return isWordLike(spellingsOf(this.grammar)[terminal]?.[0] ?? '');
  }

  /** A word is set apart if any token before it could take it in. A sign is only if all could. */
  private guardAfter(before: Term, next: Term): Guard {
    const last = [...this.edgeOf(before, 1)].sort((a, b) => a - b);
    const first = [...this.edgeOf(next, 0)].sort((a, b) => a - b);
    return getOrAdd(this.guards, `${last.join()} ${first.join()}`, () =>
      first.filter((terminal) => {
        const count = last.filter((other) => this.runsInto(other, terminal)).length;
        const isWord = this.isWord(terminal);
        this.isStrict ||= isWord && count > 0 && count < last.length;
        return count > 0 && (isWord || count === last.length);
      }),
    );
  }

  private runsInto(one: SymbolId, other: SymbolId): boolean {
    const { grammar } = this;
    return getOrAdd(this.joins, one * grammar.terminalCount + other, () => {
      const [head, tail] = [one, other].map((terminal) => spellingsOf(grammar)[terminal]);
      const top = this.ruleFor(one)?.modes[0];
      if (head === undefined || tail === undefined || top === undefined) return false;
      if (this.ruleFor(other)?.spacing === 'immediate') return false;
      const allows = grammar.lexicon.isContextual ? (terminal: SymbolId) => terminal === one : undefined;
      const endOf = (text: string) => new Scanner(grammar, text).peek(0, allows, { top, below: undefined })?.to;
      return endOf(head) === head.length && endOf(head + tail) !== head.length;
    });
  }

  /** The terminals that it can begin with, for the side 0, or end with. */
  private edgeOf(term: Term, side: 0 | 1): Set<SymbolId> {
    const edge = new Set<SymbolId>();
    const seen = new Set<string>();
    const known = term.kind === 'name' ? this.edges[side].get(term.name) : undefined;
    if (known) return known;
    const pending = [term];
    for (const own of pending) {
      if (own.kind === 'token') edge.add(own.terminal);
      else if (own.kind === 'repeat') pending.push(own.item);
      else if (own.kind === 'choice') pending.push(...own.items);
      else if (own.kind === 'sequence') {
        const items = side === 0 ? itemsOf(own) : itemsOf(own).toReversed();
        pending.push(...items.slice(0, items.findIndex((item) => !this.emptiness.isNullable(item)) + 1 || undefined));
      } else if (own.kind === 'name' && term.kind !== 'name') this.edgeOf(own, side).forEach((each) => edge.add(each));
      else if (own.kind === 'name' && !seen.has(own.name)) {
        seen.add(own.name);
        pending.push(...(this.plain.get(own.name) ?? []));
      }
    }
    if (term.kind === 'name') this.edges[side].set(term.name, edge);
    return edge;
  }
}
