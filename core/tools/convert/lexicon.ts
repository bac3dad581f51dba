// A grammar's lexer as terms, whatever notation it was written in.
import { cachedPer, distinctBy, getOrAdd } from '../../base/collections.ts';
import type { Grammar, SymbolId } from '../../grammar/grammar.ts';
import { isPiece, type CompiledRule, type Lexer } from '../../grammar/lexer-rules.ts';
import { Matches } from '../../lexer/matches.ts';
import { Names } from '../../notations/names.ts';
import { complement, intersection, single } from '../../regular/characters.ts';
import type { Pattern } from '../../regular/pattern.ts';
import { determinized, type Automaton, type Matcher } from './automaton.ts';
import { listing, type Notes } from './notes.ts';
import { nameOfTerm } from './spelling.ts';
import {
  choice,
  EMPTY,
  isNever,
  itemsOf,
  keyOf,
  mapLeaves,
  nameOf,
  NEVER,
  rangesOf,
  repeat,
  sequence,
  setOf,
  type Rules,
  type Term,
} from './term.ts';

export interface TokenRule extends Pick<CompiledRule, 'takesFirst' | 'modes' | 'changes' | 'startsLine' | 'kept'> {
  name: string;
  /** A token with no terminal is an error. */
  fate: 'token' | 'skip' | 'more';
  terminal?: SymbolId;
  term: Term;
  trailing?: Term;
  /** Its place among the lexer's own rules. */
  index: number;
}

/** A fragment that uses itself is written out to this depth, for a tool whose tokens cannot. */
export const NESTING_DEPTH = 4;

export class Lexicon {
  /** In the order in which they win ties. */
  rules: TokenRule[];
  readonly fragments: Rules = new Map();
  readonly lexer: Lexer;
  private readonly fragmentNames = new Names<Pattern>(new Set());
  private readonly newNames: string[] = [];
  /** The rules that have a back reference. */
  private readonly inexact = new Set<string>();

  readonly automatonOf = cachedPer((rule: TokenRule): Automaton => determinized(this.matcherOf(rule)).automaton);

  constructor(
    readonly grammar: Grammar,
    readonly notes: Notes,
  ) {
    this.lexer = grammar.lexicon.lexer;
    const all = this.lexer.rules.flatMap((rule, index) => this.rulesFor(rule, index));
    // A literal that changes the mode has a second rule, which never wins.
    this.rules = distinctBy(all, ({ term, terminal, modes, index, startsLine, trailing }) =>
      terminal === undefined || startsLine || trailing ? `${index}` : `${terminal} ${modes.join()} ${keyOf(term)}`,
    );
    // Lark gives a text to the keyword that it spells, wherever that stands.
    const isPattern = ({ term }: TokenRule) => Number(term.kind !== 'text');
    if (this.lexer.tool === 'lark') this.rules.sort((a, b) => isPattern(a) - isPattern(b));
    if (this.inexact.size > 0)
      notes.add(`A back reference is taken to match any text of its group, in ${listing(this.inexact)}`);
    const chosen = this.lexer.rules.filter(({ fate, terminals }) => fate === 'token' && terminals.length > 1);
    if (chosen.length > 0)
      notes.add(`Where code chooses the token, the first is taken: ${listing(chosen.map(({ name }) => name.text))}`);
  }

  /** A rule for a terminal that the grammar does not have. */
  newToken(name: string, term: Term): TokenRule {
    const terminal = this.grammar.terminalCount + this.newNames.push(name) - 1;
    const { firstMode, rules } = this.lexer;
    return {
      name,
      fate: 'token',
      terminal,
      term,
      takesFirst: false,
      modes: [firstMode],
      changes: [],
      index: rules.length,
    };
  }

  /** As a name for the terminal, in no notation yet. */
  nameOf(terminal: SymbolId): string {
    if (terminal >= this.grammar.terminalCount) return this.newNames[terminal - this.grammar.terminalCount];
    const { name, text, kind } = this.grammar.terminals[terminal];
    if (text !== undefined && (name === text || !/^\w+$/.test(name))) return nameOfTerm({ kind: 'text', text });
    const [rule] = this.lexer.rules.filter(({ terminals }) => terminals.includes(terminal));
    return kind === 'token' && rule && /^[[/]/.test(name) ? nameOfTerm(this.termOf(rule.pattern, name)) : name;
  }

  /** With no name left in it. */
  inlined(term: Term, depth = NESTING_DEPTH, path: readonly string[] = []): Term {
    return mapLeaves(term, (leaf) => {
      if (leaf.kind === 'look') return { ...leaf, item: leaf.item && this.inlined(leaf.item, depth, path) };
      if (leaf.kind !== 'name') return leaf;
      if (path.filter((name) => name === leaf.name).length >= depth) return NEVER;
      return this.inlined(choice(...(this.fragments.get(leaf.name) ?? [])), depth, [...path, leaf.name]);
    });
  }

  matcherOf({ term, takesFirst }: TokenRule): Matcher {
    return { term: this.inlined(term, 1), takesFirst };
  }

  /** The rules that take some of a rule's texts from it. Where the parser picks the rivals, there are none for sure. */
  thievesOf(rule: TokenRule): TokenRule[] {
    if (this.grammar.lexicon.isContextual) return [];
    const earlier = this.rules.slice(
      0,
      this.rules.findIndex(({ index }) => index === rule.index),
    );
    const rivals = earlier.filter(
      (other) =>
        other.terminal !== rule.terminal &&
        other.modes.includes(rule.modes[0]) &&
        !other.trailing &&
        !other.startsLine &&
        other.kept === undefined,
    );
    const reads = (reader: TokenRule, { term }: TokenRule) =>
      term.kind === 'text' && new Matches(this.lexer, term.text).endOf(reader.index, 0) === term.text.length;
    if (rule.term.kind === 'text') return rivals.filter((other) => other.term.kind !== 'text' && reads(other, rule));
    const patterns = rivals.filter(({ term }) => term.kind !== 'text');
    const matchers = patterns.map((other) => this.matcherOf(other));
    const { thieves } = determinized(this.matcherOf(rule), matchers);
    return rivals.filter((other) => reads(rule, other) || thieves.has(patterns.indexOf(other)));
  }

  /** For a tool with no modes. A token or a skip that is read in pieces becomes one rule. */
  inOneMode(): TokenRule[] {
    const { rules, lexer } = this;
    const isInner = ({ modes }: TokenRule) => !modes.includes(lexer.firstMode);
    const isPart = ({ index }: TokenRule) => isPiece(lexer, lexer.rules[index]);
    const joined = new Set<TokenRule>();
    const whole = rules.flatMap((opener) => {
      const entered = opener.changes.flatMap((change) => ('mode' in change ? change.mode : [])).at(-1);
      if (entered === undefined || entered === lexer.firstMode || isInner(opener) || !isPart(opener)) return opener;
      const inside = rules.filter(({ modes }) => modes.includes(entered));
      const middles = inside.filter((rule) => isPart(rule) && rule.changes.length === 0);
      const closers = inside.filter(({ changes }) => changes.length > 0);
      const middle = repeat(choice(...middles.map(({ term }) => term)), 0, Infinity, true);
      for (const rule of [...middles, ...closers]) joined.add(rule);
      return closers.map((closer) => {
        const term = sequence(opener.term, middle, closer.term);
        return { ...closer, term, modes: opener.modes, changes: [], index: opener.index };
      });
    });
    const left = whole.filter((rule) => !(joined.has(rule) && isInner(rule)) && rule.kept !== 0);
    if (left.some((rule) => isInner(rule) || rule.fate === 'more'))
      this.notes.add(
        "The lexer's modes do not carry over: each token may stand wherever a rule has it, and what one mode skips, all do",
      );
    return left.filter((rule) => rule.fate !== 'more');
  }

  private rulesFor(rule: CompiledRule, index: number): TokenRule[] {
    const { fate, terminals, takesFirst, modes, changes, startsLine, kept, keyword } = rule;
    if (fate === 'mend' || rule.isImplicit || rule.pattern.kind === 'end') return [];
    const terminal = terminals.at(0);
    if (terminal !== undefined && this.grammar.terminals[terminal].kind === 'stub') return [];
    const isNamed = /^\w+$/.test(rule.name.text) && rule.name.text !== 'skipped';
    const written = this.termOf(rule.pattern, rule.name.text);
    const term = keyword ? textOf(keyword.text, keyword.ignoresCase) : written;
    if (isNever(term)) return [];
    const trailing = rule.trailing && this.termOf(rule.trailing, rule.name.text);
    const own = { takesFirst, modes, changes, startsLine, kept, trailing, index, term };
    if (fate === 'blank') return [{ ...own, name: 'WHITESPACE', fate: 'skip', term: this.blanksOf(term) }];
    if (fate === 'skip' || fate === 'more' || fate === 'end') {
      const isBlank = this.lexer.rules[index].spacing === 'separator' || this.mayBe(index, ' ');
      const usual = fate === 'more' ? 'PIECE' : isBlank ? 'WHITESPACE' : 'COMMENT';
      const whole = fate === 'end' ? sequence(term, repeat(setOf(complement([])), 0, Infinity)) : term;
      return [{ ...own, name: isNamed ? rule.name.text : usual, fate: fate === 'more' ? fate : 'skip', term: whole }];
    }
    if (fate === 'token' && terminal !== undefined) return [{ ...own, name: this.nameOf(terminal), fate, terminal }];
    const characters = (fate === 'character' ? terminals : []).flatMap((each): TokenRule[] => {
      const text = this.grammar.terminals[each].text ?? '';
      const literal = { ...own, name: this.nameOf(each), terminal: each, term: textOf(text) };
      return this.mayBe(index, text) ? [{ ...literal, fate: 'token' }] : [];
    });
    return [...characters, { ...own, name: isNamed ? rule.name.text : 'UNEXPECTED', fate: 'token' }];
  }

  /** Whether one of the lexer's own rules matches all of a text. */
  mayBe(rule: number, text: string): boolean {
    return new Matches(this.lexer, text).endOf(rule, 0) === text.length;
  }

  /** Blanks go one at a time if a token may begin with one. */
  private blanksOf(blank: Term): Term {
    const isContested = [...' \t\r\n'].some((each) =>
      new Matches(this.lexer, each)
        .rulesAt(0, this.lexer.firstMode)
        .some((rule) => !['blank', 'mend'].includes(this.lexer.rules[rule].fate)),
    );
    return isContested ? blank : repeat(blank, 1, Infinity);
  }

  private termOf(pattern: Pattern, owner: string): Term {
    if (pattern.name === undefined) return this.unnamedTermOf(pattern, owner);
    const name = this.fragmentNames.of(pattern, pattern.name);
    // It is entered first, since it may use itself.
    const alternatives = getOrAdd(this.fragments, name, () => []);
    if (alternatives.length === 0) {
      alternatives.push(NEVER);
      alternatives[0] = this.unnamedTermOf(pattern, owner);
    }
    return nameOf(name);
  }

  private unnamedTermOf(pattern: Pattern, owner: string): Term {
    const termOf = (inner: Pattern) => this.termOf(inner, owner);
    switch (pattern.kind) {
      case 'read':
        return setOf(pattern.set.members());
      case 'sequence':
        return rowOf(pattern.items.map(termOf));
      case 'choice':
        return choice(...pattern.items.map(termOf));
      case 'repeat':
        return repeat(termOf(pattern.item), pattern.min, pattern.max, pattern.isLazy);
      case 'call':
        return termOf(pattern.part());
      case 'opaque':
        this.inexact.add(owner);
        return termOf(pattern.item);
      case 'guard':
        return EMPTY;
      case 'end':
        return pattern;
      default: {
        const { isNegated } = pattern;
        const isBehind = pattern.kind === 'behind';
        if (isBehind && /^\\b$/i.test(pattern.test().source)) return { kind: 'look', isNegated, isBehind };
        const item = termOf(pattern.item);
        const isEnd = !isBehind && isNegated && complement(rangesOf(item) ?? []).length === 0;
        return isEnd ? { kind: 'end' } : { kind: 'look', item, isNegated, isBehind };
      }
    }
  }
}

function textOf(text: string, ignoresCase = false): Term {
  return { kind: 'text', text, ignoresCase: ignoresCase && text.toLowerCase() !== text.toUpperCase() };
}

/** A look at one character is merged with that character, and letters in both cases are one text. */
function rowOf(terms: readonly Term[]): Term {
  const items = terms.flatMap(itemsOf).reduceRight((rest: Term[], term) => {
    const seen = term.kind === 'look' && !term.isBehind && term.item ? rangesOf(term.item) : undefined;
    const next = rest.length > 0 ? rangesOf(rest[0]) : undefined;
    if (term.kind !== 'look' || !seen || !next) return [term, ...rest];
    return [setOf(intersection(next, term.isNegated ? complement(seen) : seen)), ...rest.slice(1)];
  }, []);
  const letters = items.map((item) => {
    const ranges = rangesOf(item);
    const letter = ranges && String.fromCodePoint(ranges[ranges.length - 1][1]);
    return letter && single(letter, true).join() === ranges.join() ? letter : undefined;
  });
  const isWord = letters.length > 1 && letters.every((letter) => letter !== undefined);
  return isWord ? textOf(letters.join(''), true) : sequence(...items);
}
