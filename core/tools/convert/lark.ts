// Writes Lark. Its Earley parser tries every terminal that fits, so a terminal says itself where it must not match.
import { hasBit } from '../../base/bit-set.ts';
import { getOrAdd } from '../../base/collections.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { lookaheadOf } from '../../grammar/lookahead.ts';
import {
  codeOf,
  complement,
  includes,
  intersection,
  normalized,
  single,
  type Ranges,
} from '../../regular/characters.ts';
import { determinized, type Automaton } from './automaton.ts';
import { Emptiness } from './emptiness.ts';
import { NESTING_DEPTH, type TokenRule } from './lexicon.ts';
import { listing } from './notes.ts';
import { bracketed, codesOf, escaped, fileOf, LINE_WIDTH, printed, spaced, type Style } from './printer.ts';
import type { ExportedFile, Source } from './source.ts';
import { asciiOf, Spelling } from './spelling.ts';
import {
  childrenOf,
  choice,
  EMPTY,
  isEmpty,
  isNever,
  keyOf,
  mapChildren,
  mapLeaves,
  NEVER,
  partsOf,
  sequence,
  setOf,
  type Term,
} from './term.ts';

const START = 'start';

const PYTHON: Style = {
  isTight: true,
  hasCounts: true,
  opener: '(?:',
  empty: '',
  leaf(leaf) {
    if (leaf.kind === 'set') return bracketed(leaf.ranges, (code) => escaped(code, '\\[]^-/'));
    if (leaf.kind === 'look') {
      if (!leaf.item) return leaf.isNegated ? '\\B' : '\\b';
      return `(?${leaf.isBehind ? '<' : ''}${leaf.isNegated ? '!' : '='}${printed(leaf.item, PYTHON)})`;
    }
    if (leaf.kind !== 'text') return '\\Z';
    const characters = codesOf(leaf.text).map((code) => escaped(code, '\\^$.*+?()[]{}|/'));
    return leaf.ignoresCase ? `(?i:${characters.join('')})` : characters;
  },
};

function terminalOf(term: Term): string {
  if (term.kind === 'text') {
    const characters = codesOf(term.text).map((code) => escaped(code, '\\"'));
    return `"${characters.join('')}"${term.ignoresCase ? 'i' : ''}`;
  }
  // Lark drops a backslash that stands before a bare quote.
  return `/${printed(term, PYTHON).replace(/\\\\"|\\[^]/g, (escape) => (escape.length === 3 ? '\\\\\\"' : escape))}/`;
}

/** The fewest and the most characters. */
function widthsOf(term: Term): [least: number, most: number] {
  if (term.kind === 'text') return [codesOf(term.text).length, codesOf(term.text).length];
  const inner = childrenOf(term).map(widthsOf);
  if (term.kind === 'repeat') return [inner[0][0] * term.min, inner[0][1] && inner[0][1] * term.max];
  if (term.kind === 'sequence') return inner.reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
  if (term.kind === 'choice')
    return [Math.min(...inner.map(([least]) => least)), Math.max(...inner.map(([, most]) => most))];
  return term.kind === 'set' ? [1, 1] : [0, 0];
}

function widestFirst(term: Term): Term {
  const own = mapChildren(term, widestFirst);
  if (own.kind !== 'choice') return own;
  return choice(...own.items.toSorted((a, b) => widthsOf(b)[1] - widthsOf(a)[1] || widthsOf(b)[0] - widthsOf(a)[0]));
}

const notBefore = (item: Term): Term =>
  isNever(item) ? EMPTY : { kind: 'look', item, isNegated: true, isBehind: false };
const firstOf = (automaton: Automaton): Ranges => automaton.at(0)?.edges.flatMap(({ ranges }) => ranges) ?? [];

/** The characters with which a text becomes a longer match. */
function lengthenersOf(automaton: Automaton, text: string): Ranges {
  let state = automaton.at(0);
  for (const code of codesOf(text)) {
    const edge = state?.edges.find(({ ranges }) => includes(ranges, code));
    state = edge && automaton[edge.to];
  }
  return state?.edges.flatMap(({ ranges, to }) => (automaton[to].accepts ? ranges : [])) ?? [];
}

export function writeLark(source: Source): ExportedFile[] {
  return [{ name: `${source.name}.lark`, text: new Writer(source).write() }];
}

class Writer {
  private readonly spelling = new Spelling('');
  private readonly tokens: TokenRule[];
  /** By their text, the names of the looks that end a word. */
  private readonly wordEnds = new Map<string, string>();
  private readonly losses = new Map<string, string[]>();

  constructor(private readonly source: Source) {
    this.tokens = source.lexicon.inOneMode();
  }

  write(): string {
    const { source, spelling, tokens } = this;
    const nameFor = (terminal: SymbolId) => spelling.token(terminal, source.lexicon.nameOf(terminal));
    const ruleless = source.ruleless(tokens, 'only declared');
    const given = [...new Set(tokens.flatMap(({ terminal }) => terminal ?? []))];
    const bodies = new Map(given.filter((each) => source.terminals.has(each)).map((each) => [each, this.bodyOf(each)]));
    const isString = (body = '') => /^".*"i?$/.test(body);
    const style: Style = {
      empty: '',
      leaf(leaf) {
        if (leaf.kind !== 'token') return leaf.kind === 'name' ? spelling.rule(leaf.name) : [];
        const body = bodies.get(leaf.terminal);
        return body !== undefined && isString(body) ? body : nameFor(leaf.terminal);
      },
    };
    const [first] = source.rules.keys();
    // The blank keeps it apart from a rule of that name which is not the start.
    const isStart = first.toLowerCase() === START;
    const entry = isStart ? [] : [`${spelling.rule(` ${START}`)}: ${spelling.rule(first)}`];
    const definitions = [...source.rules].map(([name, own]) => definitionOf(spelling.rule(name), own, style));
    const terminals = [...bodies].flatMap(([terminal, body]) =>
      isString(body) ? [] : `${nameFor(terminal)}: ${body}`,
    );
    const skips = tokens.filter(({ fate }) => fate === 'skip');
    const skipped = skips.map((rule) => `${spelling.token(rule, rule.name)}: ${terminalOf(this.patternOf(rule))}`);
    for (const [loss, names] of this.losses) source.notes.add(`${loss}: ${listing(names)}`);
    if (source.lexicon.lexer.tool === 'tree-sitter')
      source.notes.add('Immediate tokens, keywords and the precedence of tokens do not carry over');
    return fileOf(
      spaced([...entry, ...definitions]),
      [...terminals, ...Array.from(this.wordEnds, ([look, name]) => `${name}: ${look}`)],
      ruleless.length > 0 ? `%declare ${ruleless.map(nameFor).join(' ')}` : [],
      skipped,
      skips.map((rule) => `%ignore ${spelling.token(rule, rule.name)}`),
    );
  }

  private bodyOf(terminal: SymbolId): string {
    const { lexicon } = this.source;
    const rules = this.tokens.filter((rule) => rule.terminal === terminal);
    const [{ term }] = rules;
    if (term.kind === 'text' && rules.every((rule) => keyOf(rule.term) === keyOf(term))) {
      const longer = this.longerThan(term.text, rules[0]);
      if (!this.mayFollow(terminal, longer)) return terminalOf(term);
      if (!/\w$/.test(term.text)) return terminalOf(sequence(term, notBefore(longer)));
      const look = terminalOf(notBefore(longer));
      return `${terminalOf(term)} ${getOrAdd(this.wordEnds, look, () => this.spelling.token(look, 'WORD_END'))}`;
    }
    const patterns = rules.map((rule) => {
      const thieves = lexicon.thievesOf(rule).map((thief) => lexicon.inlined(thief.term, 1));
      const automaton = lexicon.automatonOf(rule);
      const inner = automaton.flatMap(({ accepts, edges }) => (accepts ? edges.flatMap(({ ranges }) => ranges) : []));
      const stolen = sequence(choice(...thieves), notBefore(setOf(normalized(inner))));
      return sequence(notBefore(stolen), this.patternOf(rule));
    });
    return terminalOf(choice(...patterns));
  }

  /** What would make a literal the beginning of a longer token. */
  private longerThan(text: string, own: TokenRule): Term {
    const { lexicon, grammar } = this.source;
    const isRival = ({ modes, index }: TokenRule) =>
      modes.includes(own.modes[0]) &&
      (!grammar.lexicon.isContextual || (lexicon.lexer.rules[index].role === 'word' && /^\w+$/.test(text)));
    const rivals = this.tokens.filter(isRival);
    const ranges = normalized(
      rivals.flatMap((rule) => (rule.term.kind === 'text' ? [] : lengthenersOf(lexicon.automatonOf(rule), text))),
    );
    const rests = rivals.flatMap(({ term }) => {
      const rest = term.kind === 'text' && term.text.startsWith(text) ? term.text.slice(text.length) : '';
      return rest === '' || includes(ranges, codeOf(rest)) ? [] : { ...term, text: rest };
    });
    return choice(setOf(ranges), ...rests);
  }

  /** Whether some terminal that can follow another begins as a term does. */
  private mayFollow(terminal: SymbolId, term: Term): boolean {
    const { lexicon, grammar } = this.source;
    const { follow } = lookaheadOf(grammar);
    const first = firstOf(determinized({ term, takesFirst: false }).automaton);
    const follows = (rule: TokenRule) => rule.terminal !== undefined && hasBit(follow[terminal], rule.terminal);
    return this.tokens.some(
      (rule) => follows(rule) && intersection(firstOf(lexicon.automatonOf(rule)), first).length > 0,
    );
  }

  /** Python takes the first match that it finds, and looks behind only by a fixed width. */
  private patternOf(rule: TokenRule): Term {
    const { lexicon } = this.source;
    const lose = (loss: string) => getOrAdd(this.losses, loss, () => []).push(rule.name);
    const whole = lexicon.inlined(rule.term);
    if (keyOf(whole) !== keyOf(lexicon.inlined(rule.term, 1))) lose(`A token nests only ${NESTING_DEPTH} deep`);
    const fixed = (term: Term): Term =>
      mapLeaves(term, (leaf) => {
        if (leaf.kind !== 'look' || !leaf.item) return leaf;
        if (!leaf.isBehind || new Set(widthsOf(leaf.item)).size === 1) return { ...leaf, item: fixed(leaf.item) };
        lose('A look behind of no fixed width is left out');
        return EMPTY;
      });
    const isAlike = (term: Term) =>
      JSON.stringify(determinized({ term, takesFirst: true }).automaton) === JSON.stringify(lexicon.automatonOf(rule));
    const flat = lexicon.inlined(rule.term, 1);
    const hasChoices = partsOf(flat).some(({ kind }) => kind === 'choice' || kind === 'repeat');
    const isReordered = !rule.takesFirst && hasChoices && !isAlike(flat);
    if (isReordered && !isAlike(widestFirst(flat))) lose('A token takes its first match, which may not be its longest');
    if (rule.kept !== undefined) lose('A token does not give back what it has read');
    const solid = new Emptiness(new Map()).solid(fixed(isReordered ? widestFirst(whole) : whole));
    const [least] = widthsOf(solid);
    if (least === 0) lose('A token cannot be just the end of the text');
    const term = least > 0 ? solid : mapLeaves(solid, (leaf) => (leaf.kind === 'end' ? NEVER : leaf));
    const inLine: Term = { kind: 'look', item: setOf(complement(single('\n'))), isNegated: true, isBehind: true };
    const trailing: Term = {
      kind: 'look',
      item: rule.trailing && lexicon.inlined(rule.trailing),
      isNegated: false,
      isBehind: false,
    };
    return sequence(rule.startsLine ? inLine : EMPTY, term, rule.trailing ? trailing : EMPTY);
  }
}

function definitionOf(name: string, alternatives: readonly Term[], style: Style): string {
  const texts = alternatives.map((alternative) => {
    const alias = alternative.label && `-> ${asciiOf(alternative.label, 'alias').toLowerCase()}`;
    return [printed(alternative, style, alias ? 'sequence' : 'choice'), alias].filter(Boolean).join(' ');
  });
  const line = `${name}: ${texts.join(' | ')}`.trimEnd();
  const isShort = texts.length <= 2 || texts.every((text) => !text.includes(' '));
  if (line.length <= LINE_WIDTH && isShort && !alternatives.some(isEmpty)) return line;
  return `${name}: ${texts.join(`\n${' '.repeat(name.length)}| `)}`.replace(/ +$/gm, '');
}
