import { getOrAdd } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { isWordLike, type Located } from '../base/text.ts';
import type { Lexicon, SymbolId, Terminal } from './grammar.ts';
import { compileLexer } from './compile-lexer.ts';
import { PatternCompiler } from './patterns.ts';
import { problems } from './problems.ts';
import type { GrammarSyntax } from './syntax.ts';
import { isForeign } from './notation.ts';
import { leavesOf, type Reference, type Sequence } from './expression.ts';

const USUAL_BRACKETS = ['()', '[]', '{}'];
/** As in prose. It holds for a grammar with no `@tight`, where a text does not show its own spacing. */
const USUALLY_TIGHT = { before: [',', ';', ':', '.'], after: ['.'] };

/** Numbers a grammar's terminals, and gathers what the lexer needs to know of them. */
export class TerminalTable {
  readonly terminals: Terminal[] = [];
  /** Tokens and layout terminals. */
  readonly named = new Map<string, SymbolId>();
  /** By the name of their nonterminal. */
  readonly stubs = new Map<string, SymbolId>();
  readonly patterns: PatternCompiler;
  private readonly literals = new Map<string, SymbolId>();

  constructor(
    private readonly syntax: GrammarSyntax,
    private readonly found: Problem[],
    hasStubs: boolean,
  ) {
    this.patterns = new PatternCompiler(syntax.fragments, found, syntax.ignoreCase, isForeign(syntax.notation));
    this.addTokens();
    for (const { name, text } of syntax.lexer?.tokens ?? []) this.addNamed(name, text ? 'literal' : 'token', text);
    const { layout } = syntax;
    for (const name of layout ? [layout.newline, layout.indent, layout.dedent] : []) this.addNamed(name, 'layout');
    if (syntax.terminator) this.addNamed(syntax.terminator.name, 'layout');
    for (const rule of syntax.rules) this.addLiterals(rule.alternatives);
    enforceLimit('terminals', this.terminals.length);
    if (hasStubs) for (const { name, shownAs } of syntax.rules) this.addStub(name, shownAs);

    for (const { name, sample } of syntax.samples)
      for (const id of this.findToken(name)) this.terminals[id].sample = sample;
    for (const { terminal, standIn } of syntax.standIns)
      for (const id of this.find(terminal)) this.terminals[id].standIn = this.find(standIn).at(0);
  }

  literal(text: string): SymbolId | undefined {
    return this.literals.get(this.folded(text));
  }

  /** A terminal for some of a token's spellings. */
  addVariety(token: SymbolId, name: string, sample: Located): SymbolId {
    const id = this.terminals.push({ ...this.terminals[token], name, sample, varietyOf: token }) - 1;
    enforceLimit('terminals', this.terminals.length);
    this.named.set(name, id);
    return id;
  }

  lexicon(): Lexicon {
    const { layout, terminator, declarations, ignoreCase, skipWhitespace, isContextual } = this.syntax;
    const idOf = (name: Located) => this.named.get(name.text) as SymbolId;
    return {
      lexer: compileLexer(this.syntax, this, this.found),
      brackets: this.brackets(),
      tight: { before: this.tight('before'), after: this.tight('after') },
      spellsEmpty: !isForeign(this.syntax.notation) && this.syntax.notation !== 'native',
      declaresTight: this.syntax.tight.length > 0,
      layout: layout && {
        newline: idOf(layout.newline),
        indent: idOf(layout.indent),
        dedent: idOf(layout.dedent),
        needsBreaks: layout.needsBreaks,
        openers: layout.openers.flatMap((opener) => this.find(opener)),
        blockWords:
          layout.blockWords.length > 0
            ? layout.blockWords.flatMap((word) => this.find(word))
            : [...this.literals].flatMap(([text, id]) => (isWordLike(text) ? id : [])),
      },
      terminator: terminator && {
        terminal: idOf(terminator.name),
        exceptions: terminator.exceptions.flatMap((each) => this.find(each)),
      },
      declarations: declarations.map(({ token, among, ...conditional }) => ({
        token: this.findToken(token)[0],
        among: this.findToken(among)[0],
        ...this.patterns.conditional(conditional),
      })),
      ignoreCase,
      skipWhitespace,
      isContextual: isContextual && (!layout || layout.needsBreaks === true),
    };
  }

  /** The terminals that are written as this text. */
  private spelt(text: string): SymbolId[] {
    const literal = this.literal(text);
    if (literal !== undefined) return [literal];
    return this.terminals.flatMap((each, terminal) => ((each.text ?? each.sample?.text) === text ? terminal : []));
  }

  private tight(side: 'before' | 'after'): SymbolId[] {
    const { tight } = this.syntax;
    if (tight.length === 0)
      return USUALLY_TIGHT[side].flatMap((text) => (this.syntax.lexer ? this.spelt(text) : (this.literal(text) ?? [])));
    return tight.flatMap((each) => (each.side === side ? this.find(each.terminal) : []));
  }

  private brackets(): Lexicon['brackets'] {
    const declared = this.syntax.brackets.map((pair) => pair.flatMap((bracket) => this.find(bracket)));
    const usual = USUAL_BRACKETS.map((pair) => [...pair].flatMap((bracket) => this.spelt(bracket).slice(0, 1)));
    return (declared.length > 0 ? declared : usual).filter((pair): pair is [SymbolId, SymbolId] => pair.length === 2);
  }

  /** The terminal that a directive names, or nothing once that is reported. A rule that is one literal stands for it. */
  find(reference: Reference): SymbolId[] {
    const rule = this.syntax.rules.find(({ name }) => reference.kind === 'name' && name.text === reference.text);
    const [sole, ...others] = rule?.alternatives.length === 1 ? rule.alternatives[0].items : [];
    if (sole?.kind === 'literal' && others.length === 0) return this.find(sole);
    const isLiteral = reference.kind === 'literal';
    const id = isLiteral ? this.literal(reference.text) : this.named.get(reference.text);
    if (id !== undefined) return [id];
    this.found.push(
      isLiteral ? problems.unusedLiteral(reference) : problems.wrongKind(reference, 'a token', this.named.keys()),
    );
    return [];
  }

  private findToken(name: Located): SymbolId[] {
    return this.find({ kind: 'name', ...name });
  }

  /** A token may be defined again in another mode, or with another change of mode. */
  private addTokens(): void {
    const places = new Set<string>();
    for (const { name, mode, changes = [] } of this.syntax.tokens) {
      const place = JSON.stringify([name.text, mode, changes.map(({ span, ...change }) => change)]);
      if (places.has(place) || !this.named.has(name.text)) this.addNamed(name, 'token');
      places.add(place);
    }
  }

  private addNamed(name: Located, kind: Terminal['kind'], text?: string): void {
    if (this.named.has(name.text)) this.found.push(problems.redefined(name));
    else this.named.set(name.text, this.add({ name: name.text, kind, text, span: name.span }));
  }

  private addLiterals(alternatives: readonly Sequence[]): void {
    for (const leaf of alternatives.flatMap(leavesOf)) {
      if (leaf.kind !== 'literal' || this.literal(leaf.text) !== undefined) continue;
      const { text, span } = leaf;
      const name = this.named.has(text) ? JSON.stringify(text) : text;
      this.literals.set(this.folded(text), this.add({ name, kind: 'literal', text, span }));
    }
  }

  private addStub({ text: rule, span }: Located, shownAs = rule): void {
    const text = /^<.*>$/.test(shownAs) ? shownAs : `<${shownAs}>`;
    const id = getOrAdd(this.literals, this.folded(text), () => this.add({ name: text, kind: 'stub', text, span }));
    if (this.terminals[id].kind === 'stub') this.stubs.set(rule, id);
  }

  private add(terminal: Terminal): SymbolId {
    return this.terminals.push(terminal) - 1;
  }

  private folded(text: string): string {
    return this.syntax.ignoreCase && !this.syntax.lexer ? text.toLowerCase() : text;
  }
}
