// Writes GBNF. It has no lexer and no left recursion, so tokens and the blanks between them become rules.
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { complement, intersection, normalized, type Ranges } from '../../regular/characters.ts';
import { withBlanks } from './blanks.ts';
import { Emptiness } from './emptiness.ts';
import { cornersOf, withoutLeftRecursion } from './left-recursion.ts';
import type { TokenRule } from './lexicon.ts';
import { listing, type Notes } from './notes.ts';
import { PlainTokens } from './plain-tokens.ts';
import {
  bracketed,
  byShortestCode,
  codesOf,
  escaped,
  fileOf,
  inEachCase,
  LINE_WIDTH,
  printed,
  spaced,
  wrapped,
  type Style,
} from './printer.ts';
import { factored, usedRules, withOptions } from './rules.ts';
import type { ExportedFile, Source } from './source.ts';
import { Spelling } from './spelling.ts';
import {
  alternativesOf,
  choice,
  EMPTY,
  itemsOf,
  mapLeaves,
  mapRules,
  nameOf,
  namesIn,
  optional,
  sequence,
  setOf,
  star,
  type Rules,
  type Term,
} from './term.ts';

/** The blank keeps them apart from a grammar's own rules, and is dropped when they are spelt. */
const ROOT = ' root';
const ANY_BLANKS = ' ws';
const ONE_BLANK = ' blank';

/** llama.cpp keeps a stack for each way into a rule, and compares each with all the others. */
const MOST_STACKS = 1_000;

const inClass = (code: number) =>
  '^-'.includes(String.fromCodePoint(code)) ? byShortestCode(code) : escaped(code, '\\[]');

const STYLE: Style = {
  hasCounts: true,
  empty: '""',
  leaf(leaf) {
    if (leaf.kind === 'set') return bracketed(leaf.ranges, inClass);
    if (leaf.kind !== 'text') return leaf.kind === 'name' ? leaf.name.replaceAll('_', '-') : [];
    if (leaf.ignoresCase) return itemsOf(inEachCase(leaf.text)).map((item) => printed(item, STYLE));
    const characters = codesOf(leaf.text).map((code) => escaped(code, '\\"'));
    return `"${characters.join('')}"`;
  },
};

/** A rule goes on past the end of a line only inside brackets. */
function definitionOf([name, written]: [string, Term[]]): string {
  const alternatives = withOptions(written);
  const head = `${printed(nameOf(name), STYLE)} ::=`;
  const line = `${head} ${alternatives.map((each) => printed(each, STYLE)).join(' | ')}`;
  if (line.length <= LINE_WIDTH) return line;
  return `${head} (\n    ${alternatives.map((each) => wrapped(each, STYLE, 4)).join('\n  | ')}\n)`;
}

/** llama.cpp follows each alternative by itself, so two that begin alike double its work at every level. */
function topDown(rules: Rules, notes: Notes): Rules {
  const used = usedRules(withoutLeftRecursion(rules, 'none'));
  const result = new Map(Array.from(used, ([name, alternatives]) => [name, factored(alternatives)]));
  const emptiness = new Emptiness(result);
  const counts = new Map<string, number>();
  const stacksOf = (name: string): number =>
    getOrAdd(counts, name, () => {
      const corners = result.get(name)?.flatMap((each) => cornersOf(each, emptiness)) ?? [];
      return corners.reduce((sum, corner) => sum + stacksOf(corner), 1);
    });
  const crowded = [...result.keys()].filter((name) => stacksOf(name) > MOST_STACKS);
  if (crowded.length > 0)
    notes.add(`llama.cpp may be too slow for the many ways in which these can begin: ${listing(crowded)}`);
  return result;
}

export function writeGbnf(source: Source): ExportedFile[] {
  source.noteLabels();
  const sections = new Writer(source).sections().map((rules) => spaced(Array.from(rules, definitionOf)));
  return [{ name: `${source.name}.gbnf`, text: fileOf(...sections) }];
}

class Writer {
  private readonly spelling = new Spelling('', true);
  private readonly plain: PlainTokens;
  /** The rules for tokens and skips, by the names that they are written with. */
  private readonly lexical: Rules = new Map();
  /** The same, before their fragments were renamed. */
  private readonly bodies: Term[] = [];

  constructor(private readonly source: Source) {
    this.plain = new PlainTokens(source.lexicon, { recursion: true });
    this.spelling.rule(ROOT);
  }

  sections(): Rules[] {
    const { source } = this;
    const byCharacters = source.byCharacters();
    if (byCharacters) return [this.rooted(topDown(byCharacters, source.notes), EMPTY)];

    const tokens = source.lexicon.inOneMode();
    const skips = tokens.filter(({ fate }) => fate === 'skip');
    const plain = topDown(source.rules, source.notes);
    const blanks = { any: nameOf(ANY_BLANKS), one: nameOf(ONE_BLANK) };
    const { rules, isStrict } = skips.length > 0 ? withBlanks(source.grammar, plain, blanks) : { rules: plain };
    if (isStrict)
      source.notes.add('A word needs a blank before it wherever a word could stand there, as in `(a) or b`');
    if (source.grammar.lexicon.isContextual)
      source.notes.add('A text is valid if it can be cut into tokens in any way, and not only as the lexer cuts it');
    source.ruleless(tokens, 'spelt by their names');
    // The rules are named first, so that they keep their names.
    for (const name of rules.keys()) this.spelling.rule(name);
    const terminals = [...source.terminals].sort((a, b) => a - b);
    const terms = new Map(terminals.map((terminal) => [terminal, this.termOf(terminal, tokens)]));
    const own = mapRules(this.rooted(rules, skips.length > 0 ? this.addBlanks(skips) : EMPTY), (term) =>
      mapLeaves(term, (leaf) => (leaf.kind === 'token' && terms.get(leaf.terminal)) || leaf),
    );
    return [own, this.lexical, this.fragments()];
  }

  /** With the names that are written, and a root. */
  private rooted(rules: Rules, ending: Term): Rules {
    const [[start, alternatives]] = rules;
    const isUsed = [...rules.values()].flat().some((term) => namesIn(term).includes(start));
    const isRoot = !isUsed && start === 'root';
    const spelt = (name: string) => this.spelling.rule(name);
    const renamed = (term: Term) => mapLeaves(term, (leaf) => (leaf.kind === 'name' ? nameOf(spelt(leaf.name)) : leaf));
    const root = sequence(renamed(isRoot ? choice(...alternatives) : nameOf(start)), ending);
    const others = [...mapRules(rules, renamed)].slice(Number(isRoot));
    return new Map([[spelt(ROOT), alternativesOf(root)], ...others.map(([name, own]) => [spelt(name), own] as const)]);
  }

  private fragments(): Rules {
    const { spelling } = this;
    const fragments = withoutLeftRecursion(this.plain.finish(this.bodies), 'none');
    return new Map(
      Array.from(fragments, ([name, alternatives]) => [
        spelling.fragment(name),
        alternatives.map((each) => this.inToken(each)),
      ]),
    );
  }

  private inToken(term: Term): Term {
    return mapLeaves(term, (leaf) => (leaf.kind === 'name' ? nameOf(this.spelling.fragment(leaf.name)) : leaf));
  }

  private bodyOf(rule: TokenRule, rivals: readonly TokenRule[] = []): Term {
    const body = this.plain.termOf(rule, rivals);
    this.bodies.push(body);
    return this.inToken(body);
  }

  private termOf(terminal: SymbolId, tokens: readonly TokenRule[]): Term {
    const { lexicon, grammar } = this.source;
    const rules = tokens.filter((rule) => rule.terminal === terminal);
    if (rules.length === 0) return { kind: 'text', text: grammar.terminals[terminal].name };
    const body = choice(...rules.map((rule) => this.bodyOf(rule, lexicon.thievesOf(rule))));
    if (body.kind === 'text' && !body.ignoresCase) return body;
    const name = lexicon.nameOf(terminal);
    return this.define(this.spelling.token(terminal, body.kind === 'text' ? `kw_${name}` : name), body);
  }

  private define(name: string, body: Term): Term {
    this.lexical.set(name, alternativesOf(body));
    return nameOf(name);
  }

  /** Gives what may end a text. A comment that runs to the end of its line takes the line break, or is last. */
  private addBlanks(skips: readonly TokenRule[]): Term {
    const { spelling, source } = this;
    const automata = skips.map((rule) => source.lexicon.automatonOf(rule));
    const singles = automata.map((automaton) =>
      normalized(automaton.at(0)?.edges.flatMap(({ ranges, to }) => (automaton[to].accepts ? ranges : [])) ?? []),
    );
    const open: Term[] = [];
    const blanks = skips.map((rule, at) => {
      const onward: Ranges = automata[at].flatMap(({ accepts, edges }) =>
        accepts ? edges.flatMap(({ ranges }) => ranges) : [],
      );
      const isSpace = automata[at].length <= 2 && intersection(onward, complement(singles[at])).length === 0;
      if (isSpace) return setOf(singles[at]);
      const skip = this.define(spelling.token(rule, rule.name), this.bodyOf(rule));
      const spaces = singles.filter((_, other) => other !== at).flat();
      if (intersection(onward, complement(spaces)).length === 0) return skip;
      const closers = intersection(spaces, complement(onward));
      if (closers.length === 0) source.notes.add(`A ${rule.name} may end before its longest match does`);
      else open.push(skip);
      return closers.length === 0 ? skip : sequence(skip, setOf(closers));
    });
    this.define(spelling.rule(ANY_BLANKS), star(this.define(spelling.rule(ONE_BLANK), choice(...blanks))));
    return sequence(nameOf(spelling.rule(ANY_BLANKS)), optional(choice(...open)));
  }
}
