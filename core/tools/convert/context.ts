// Readies the tokens of a lexer that asks the parser for one that does not. A token for the inside of a string, which
// would match almost anything outside one, is joined with those around it. A keyword may also stand where a name does.
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { determinized } from './automaton.ts';
import type { Lexicon, TokenRule } from './lexicon.ts';
import { freshName, usedRules } from './rules.ts';
import {
  choice,
  EMPTY,
  keyOf,
  mapChildren,
  mapLeaves,
  mapRules,
  nameOf,
  itemsOf,
  partsOf,
  sequence,
  star,
  terminalsIn,
  type Rules,
  type Term,
} from './term.ts';

/** How many rules deep the parts of a joined token are looked for. */
const DEEPEST_PART = 2;

/** It changes the lexicon to match. */
export function withoutContext(written: Rules, lexicon: Lexicon): Rules {
  const joiner = new Joiner(written, lexicon);
  const rules = usedRules(new Map(Array.from(written.keys(), (name) => [name, joiner.ruleOf(name) ?? []])));
  const used = terminalsIn(rules);
  const isUsed = ({ fate, terminal }: TokenRule) => fate !== 'token' || (terminal !== undefined && used.has(terminal));
  const own = lexicon.rules.filter(isUsed);
  const narrower = narrowerTokens(own, lexicon);
  const breadthOf = (rule: TokenRule) => narrower.get(rule)?.length ?? 0;
  lexicon.rules = [...[...joiner.joined.values()].filter(isUsed), ...own.sort((a, b) => breadthOf(a) - breadthOf(b))];

  const widened = new Map<SymbolId, Term>();
  for (const [{ terminal, name }, others] of narrower) {
    if (terminal === undefined || others.length === 0) continue;
    const wide = freshName(rules, `any_${name.toLowerCase()}`);
    widened.set(terminal, nameOf(wide));
    rules.set(wide, []);
  }
  const result = mapRules(rules, (term) => mapLeaves(term, (leaf) => (leaf.kind === 'token' && widened.get(leaf.terminal)) || leaf));
  for (const [rule, others] of narrower) {
    const wide = widened.get(rule.terminal ?? -1);
    const terminals = new Set([rule, ...others].flatMap(({ terminal }) => terminal ?? []));
    if (wide?.kind === 'name') result.set(wide.name, Array.from(terminals, (terminal) => ({ kind: 'token', terminal })));
  }
  return result;
}

/** By token, the others whose texts it all has, as a name has those of keywords. A reserved word is never a name. */
function narrowerTokens(rules: readonly TokenRule[], lexicon: Lexicon): Map<TokenRule, TokenRule[]> {
  const tokens = rules.filter(({ fate }) => fate === 'token');
  const isWithin = (inner: TokenRule, outer: TokenRule) => {
    if (inner.terminal === outer.terminal || lexicon.lexer.rules[inner.index].role === 'reserved') return false;
    if (inner.term.kind === 'text') return lexicon.mayBe(outer.index, inner.term.text);
    return determinized(lexicon.matcherOf(inner), [lexicon.matcherOf(outer)]).automaton.length === 0;
  };
  return new Map(tokens.map((outer) => [outer, tokens.filter((inner) => (outer.term.kind !== 'text' || inner.term.kind === 'text') && isWithin(inner, outer))]));
}

class Joiner {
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
      this.done.set(name, alternatives?.map((each) => this.joinedIfOpened(each, name)));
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
