// Writes ANTLR 4: one combined grammar, or a parser and a lexer if the lexer has modes.
import type { SymbolId } from '../../grammar/grammar.ts';
import type { ModeChange } from '../../grammar/lexer-rules.ts';
import { withoutLeftRecursion } from './left-recursion.ts';
import type { TokenRule } from './lexicon.ts';
import { PlainTokens } from './plain-tokens.ts';
import {
  codesOf,
  escaped,
  fileOf,
  hex,
  inEachCase,
  LINE_WIDTH,
  listed,
  printed,
  spaced,
  wrapped,
  type Style,
} from './printer.ts';
import { freshName, usedRules } from './rules.ts';
import type { ExportedFile, Source } from './source.ts';
import { Spelling } from './spelling.ts';
import { alternativesOf, itemsOf, nameOf, namesIn, sequence, type Leaf, type Rules, type Term } from './term.ts';

const RESERVED = `catch channels finally fragment grammar import lexer locals mode options parser parserRule private protected
  public returns rule throws tokens DEFAULT_MODE DEFAULT_TOKEN_CHANNEL EOF HIDDEN MAX_CHAR_VALUE MIN_CHAR_VALUE MORE SKIP`;

const byCode = (code: number) => (code > 0xffff ? `\\u{${hex(code, 5)}}` : `\\u${hex(code, 4)}`);

function quoted(text: string): string {
  return `'${codesOf(text)
    .map((code) => escaped(code, "'\\", byCode))
    .join('')}'`;
}

/** `nameFor` writes a name or a token. */
export function antlrStyle(nameFor: (leaf: Leaf & { kind: 'name' | 'token' }) => string): Style {
  const style: Style = {
    empty: '',
    leaf(leaf) {
      if (leaf.kind === 'name' || leaf.kind === 'token') return nameFor(leaf);
      if (leaf.kind === 'text')
        return leaf.ignoresCase
          ? itemsOf(inEachCase(leaf.text)).map((item) => printed(item, style))
          : quoted(leaf.text);
      if (leaf.kind !== 'set') return 'EOF';
      const { members, isNegated } = listed(leaf.ranges, (code) => escaped(code, '\\]-', byCode));
      if (members === '') return isNegated ? '.' : ['EOF', '.'];
      return `${isNegated ? '~' : ''}[${members}]`;
    },
  };
  return style;
}

export function definitionOf(head: string, alternatives: readonly Term[], style: Style, commands = ''): string {
  const isWhole = commands !== '' && alternatives.length > 1;
  const rows: readonly Term[] = isWhole ? [{ kind: 'choice', items: alternatives }] : alternatives;
  const texts = rows.map((row) => printed(row, style, 'sequence'));
  const line = [head, ':', texts.join(' | '), commands, ';']
    .filter(Boolean)
    .join(' ')
    .replace(/^(\S+ :) {2}/, '$1 ');
  const isList = texts.every((text) => !text.includes(' '));
  if (line.length <= LINE_WIDTH && (texts.length <= 2 || isList)) return line;
  const lines = isList ? [{ kind: 'choice', items: rows } as const] : rows;
  const body = lines.map((row) => wrapped(row, style, isList ? 4 : 6, isList ? 'choice' : 'sequence')).join('\n    | ');
  return `${head}\n    : ${body}${commands && ` ${commands}`}\n    ;`.replace(/ +$/gm, '');
}

export function writeAntlr(source: Source): ExportedFile[] {
  source.separateLexer();
  return new Writer(source).write();
}

class Writer {
  private readonly spelling = new Spelling(RESERVED);
  private readonly tokens: TokenRule[];
  private readonly modes: string[];
  /** The terminals that the rules write in quotes. */
  private readonly literals = new Map<SymbolId | undefined, string>();

  constructor(private readonly source: Source) {
    const { lexicon, terminals } = source;
    this.tokens = lexicon.rules.filter(({ kept }) => kept !== 0);
    if (this.tokens.length < lexicon.rules.length) source.notes.add('A change of mode that reads nothing is left out');
    this.modes = [...new Set([lexicon.lexer.firstMode, ...this.tokens.flatMap(({ modes }) => modes)])];
    for (const rule of this.modes.length > 1 ? [] : this.tokens) {
      const { terminal, term, changes } = rule;
      if (terminal === undefined || !terminals.has(terminal) || term.kind !== 'text' || term.ignoresCase) continue;
      const isAlone = this.tokens.every((other) => other === rule || other.terminal !== terminal);
      const isFirst = this.tokens.find((other) => other.term.kind === 'text' && other.term.text === term.text) === rule;
      if (isAlone && isFirst && changes.length === 0 && lexicon.thievesOf(rule).length === 0)
        this.literals.set(terminal, quoted(term.text));
    }
  }

  write(): ExportedFile[] {
    const { source } = this;
    // It names a class, and may not be a rule's name or one of ANTLR's own words.
    const name = source.name
      .replace(/(?:^|_)(.)/g, (_, initial: string) => initial.toUpperCase())
      .replace(/(?<=.)Parser$/, '');
    source.noteLabels();
    const rules = this.parserRules();
    const ruleless = source.ruleless(this.tokens, 'only declared').map((terminal) => this.nameOf(terminal));
    const declared = ruleless.length > 0 ? `tokens { ${ruleless.join(', ')} }` : '';
    const lexer = this.lexerSections();
    if (this.modes.length === 1)
      return [{ name: `${name}.g4`, text: fileOf(`grammar ${name};`, declared, rules, ...lexer) }];
    const vocabulary = `options { tokenVocab = ${name}Lexer; }`;
    return [
      { name: `${name}Parser.g4`, text: fileOf(`parser grammar ${name}Parser;`, vocabulary, rules) },
      { name: `${name}Lexer.g4`, text: fileOf(`lexer grammar ${name}Lexer;`, declared, ...lexer) },
    ];
  }

  private nameOf(terminal: SymbolId): string {
    return this.spelling.token(terminal, this.source.lexicon.nameOf(terminal));
  }

  private parserRules(): string[] {
    const rules = withEnd(usedRules(withoutLeftRecursion(this.source.rules, 'direct')));
    const style = antlrStyle((leaf) =>
      leaf.kind === 'name'
        ? this.spelling.camelRule(leaf.name)
        : (this.literals.get(leaf.terminal) ?? this.nameOf(leaf.terminal)),
    );
    const heads = Array.from(rules.keys(), (name) => this.spelling.camelRule(name));
    return spaced([...rules.values()].map((alternatives, at) => definitionOf(heads[at], alternatives, style)));
  }

  private lexerSections(): string[][] {
    const { spelling } = this;
    const plain = new PlainTokens(this.source.lexicon, { lazyLoops: true, recursion: true, end: true });
    const style = antlrStyle((leaf) => (leaf.kind === 'name' ? spelling.fragment(leaf.name) : ''));
    const written = this.tokens.filter(({ terminal }) => !this.literals.has(terminal));
    const terms = new Map(written.map((rule) => [rule, plain.termOf(rule)]));
    const defined = new Set<SymbolId>();
    const sections = this.modes.map((mode, number) => {
      const own = written.filter(({ modes }) => modes.includes(mode));
      const lines = own.map((rule) => {
        const { terminal, fate, changes, name } = rule;
        const isFirst = terminal !== undefined && !defined.has(terminal);
        if (isFirst) defined.add(terminal);
        const commands = [
          ...(terminal === undefined || isFirst ? [] : [`type(${this.nameOf(terminal)})`]),
          ...(fate === 'token' ? [] : [fate]),
          ...changes.map((change) => this.commandOf(change)),
        ];
        const head = isFirst ? this.nameOf(terminal) : spelling.token({ rule, mode }, name);
        const arrow = commands.length > 0 ? `-> ${commands.join(', ')}` : '';
        return definitionOf(head, alternativesOf(terms.get(rule) as Term), style, arrow);
      });
      return number === 0 ? spaced(lines) : [`mode ${this.modeName(mode)};\n`, ...spaced(lines)];
    });
    const fragments = Array.from(plain.finish([...terms.values()]), ([name, alternatives]) =>
      definitionOf(`fragment ${spelling.fragment(name)}`, alternatives.flatMap(alternativesOf), style),
    );
    return [sections[0], spaced(fragments), ...sections.slice(1)];
  }

  private modeName(mode: string): string {
    return mode === this.modes[0]
      ? 'DEFAULT_MODE'
      : this.spelling.token(`mode ${mode}`, `${mode.replace(/_?mode$/i, '')}_MODE`);
  }

  private commandOf(change: ModeChange): string {
    if (change.kind === 'pop') return 'popMode';
    return `${change.kind === 'push' ? 'pushMode' : 'mode'}(${this.modeName(change.mode)})`;
  }
}

/** Without `EOF`, ANTLR may stop early and pass over the rest of a text. */
function withEnd(rules: Rules): Rules {
  const [[start, alternatives]] = rules;
  const isUsed = [...rules.values()].flat().some((term) => namesIn(term).includes(start));
  if (!isUsed && alternatives.length === 1)
    return new Map(rules).set(start, [sequence(alternatives[0], { kind: 'end' })]);
  const name = freshName(rules, start.toLowerCase() === 'start' ? 'input' : 'start');
  return new Map([[name, [sequence(nameOf(start), { kind: 'end' })]], ...rules]);
}
