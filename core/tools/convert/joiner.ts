// Joins a token that would match almost anything with those around it, as the inside of a string with its quotes.
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import type { Lexicon, TokenRule } from './lexicon.ts';
import {
  choice,
  EMPTY,
  itemsOf,
  keyOf,
  mapChildren,
  mapLeaves,
  partsOf,
  sequence,
  star,
  type Rules,
  type Term,
} from './term.ts';

/** How many rules deep the parts of a joined token are looked for. */
const DEEPEST_PART = 2;

export class Joiner {
  readonly joined = new Map<string, TokenRule>();
  /** The tokens that would take a run of most signs. */
  private readonly greedy: Set<SymbolId | undefined>;
  private readonly blanks: Term;
  /** Each is a rule, and the item that a joined token of it begins with. */
  private readonly openers = new Set<string>();
  /** A rule that is being worked on has no alternatives yet. */
  private readonly done = new Map<string, Term[] | undefined>();

  constructor(
    private readonly written: Rules,
    private readonly lexicon: Lexicon,
  ) {
    const { rules } = lexicon;
    const signs = rules.flatMap(({ term }) => (term.kind === 'text' && /^[^\w\s]$/.test(term.text) ? term.text : []));
    const isGreedy = ({ fate, index }: TokenRule) =>
      fate === 'token' && signs.filter((sign) => lexicon.mayBe(index, sign.repeat(4))).length * 2 > signs.length;
    this.greedy = new Set(rules.filter(isGreedy).map(({ terminal }) => terminal));
    const skips = rules.filter(({ fate, index }) => fate === 'skip' && lexicon.mayBe(index, ' '));
    this.blanks = star(choice(...skips.map(({ term }) => term)));
  }

  ruleOf(name: string): Term[] | undefined {
    if (!this.done.has(name)) {
      this.done.set(name, undefined);
      const alternatives = this.written.get(name)?.map((each) => this.join(each, name));
      this.done.set(
        name,
        alternatives?.map((each) => this.joinedIfOpened(each, name)),
      );
    }
    return this.done.get(name);
  }

  private join(whole: Term, owner: string): Term {
    const term = mapChildren(whole, (child) => this.join(child, owner));
    if (term.kind !== 'sequence') return term;
    const { items } = term;
    const first = items.findIndex((item) => this.isExposed(item));
    if (first <= 0) return term;
    const opener = items.findLastIndex((item, at) => at < first && this.isLiteral(item));
    const from = Math.max(opener, 0);
    const to = items.findLastIndex((item) => this.isExposed(item)) + 2;
    const [head, ...rest] = items.slice(from, to).map((item, at) => this.patternOf(item, [], at > 0));
    if (!head || !rest.every((each) => each !== undefined)) return term;
    this.openers.add(`${owner} ${keyOf(items[from])}`);
    return sequence(...items.slice(0, from), this.tokenFor(sequence(head, ...rest), owner), ...items.slice(to));
  }

  /** An empty string is often an alternative of its own, and its second quote must not open another. */
  private joinedIfOpened(term: Term, owner: string): Term {
    const items = itemsOf(term);
    if (items.length === 0 || !this.openers.has(`${owner} ${keyOf(items[0])}`)) return term;
    const patterns = items.map((item, at) => (item.kind === 'token' ? this.patternOf(item, [], at > 0) : undefined));
    return patterns.every((each) => each !== undefined) ? this.tokenFor(sequence(...patterns), owner) : term;
  }

  private tokenFor(pattern: Term, owner: string): Term {
    const { terminal = 0 } = getOrAdd(this.joined, keyOf(pattern), () => this.lexicon.newToken(owner, pattern));
    return { kind: 'token', terminal };
  }

  /** Whether it has a greedy token that is not joined yet, here or in a rule that is a part of a token. */
  private isExposed(term: Term, path: readonly string[] = []): boolean {
    return partsOf(term).some((part) => {
      if (part.kind === 'token') return this.greedy.has(part.terminal);
      if (part.kind !== 'name' || path.length >= DEEPEST_PART) return false;
      return this.ruleOf(part.name)?.some((each) => this.isExposed(each, [...path, part.name])) === true;
    });
  }

  private rulesFor(terminal: SymbolId): TokenRule[] {
    return [...this.joined.values(), ...this.lexicon.rules].filter((rule) => rule.terminal === terminal);
  }

  private isLiteral(term: Term): boolean {
    if (term.kind === 'choice') return term.items.every((item) => this.isLiteral(item));
    return term.kind === 'token' && this.rulesFor(term.terminal).every((rule) => rule.term.kind === 'text');
  }

  /** Undefined if it leads more than a few rules deep, as a recursive one does. */
  private patternOf(term: Term, path: readonly string[], isInside: boolean): Term | undefined {
    const missing: string[] = [];
    const pattern = mapLeaves(term, (leaf) => {
      if (leaf.kind === 'token') {
        const rules = this.rulesFor(leaf.terminal);
        const isTight = ({ index }: TokenRule) => this.lexicon.lexer.rules.at(index)?.spacing === 'immediate';
        const isApart = isInside && !this.greedy.has(leaf.terminal) && !rules.some(isTight);
        return sequence(isApart ? this.blanks : EMPTY, choice(...rules.map((rule) => rule.term)));
      }
      if (leaf.kind !== 'name') return leaf;
      const alternatives = path.length <= DEEPEST_PART && missing.length === 0 ? this.ruleOf(leaf.name) : undefined;
      const inner = alternatives && this.patternOf(choice(...alternatives), [...path, leaf.name], isInside);
      if (!inner) missing.push(leaf.name);
      return inner ?? EMPTY;
    });
    return missing.length > 0 ? undefined : pattern;
  }
}
