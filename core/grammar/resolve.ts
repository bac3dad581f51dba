import { getOrAdd, lazy, reachable } from '../base/collections.ts';
import { StartError, type Problem } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { closestSpelling } from '../base/spelling.ts';
import type { Located, Span } from '../base/text.ts';
import type { Checker } from './checker.ts';
import { withEndOfText } from './end-of-text.ts';
import { errorModelOf } from './error-model.ts';
import type { Grammar, Nonterminal, Rule, RuleSet, SymbolId } from './grammar.ts';
import { derivingSymbols, rulesByLeft } from './normalize.ts';
import { layeredRules } from './precedence.ts';
import { problems } from './problems.ts';
import { isForeign, type GrammarSyntax } from './syntax.ts';
import { alternativesOf, isAssertion, type Expression, type Sequence } from './expression.ts';
import { TerminalTable } from './terminal-table.ts';

/** What a checker adds to the rules: alternatives of one rule, which tell the varieties of one token apart. */
export interface Extension {
  rule: Located;
  alternatives: readonly Sequence[];
  /** The one use of that token which stands for none of its varieties. */
  name: Located;
  varieties: readonly SymbolId[];
  checkerOf(grammar: Grammar, rule: SymbolId): Checker;
}

/** It may add terminals, and report problems. */
export type Extender = (syntax: GrammarSyntax, terminals: TerminalTable, found: Problem[]) => Extension | undefined;

export interface ResolveOptions {
  /** In place of the start that the grammar names. */
  start?: string;
  hasStubs: boolean;
  extend: Extender;
}

/** Numbers the symbols, and writes EBNF out as plain rules. What is wrong is added to `found`. */
export function resolve(syntax: GrammarSyntax, { start, hasStubs, extend }: ResolveOptions, found: Problem[]): Grammar {
  const grammar = new Resolver({ ...syntax, rules: layeredRules(syntax) }, extend, found, hasStubs).resolve(start);
  grammar.syntax = syntax;
  return grammar;
}

/** The first of some tokens that is a whole text of a rule. */
function tokenDerivedBy(form: RuleSet, rule: SymbolId, tokens: Iterable<SymbolId>): SymbolId | undefined {
  const byLeft = rulesByLeft({ ...form });
  const nullable = derivingSymbols(form, 'the empty text');
  const canStandAlone = (_: SymbolId, at: number, right: readonly SymbolId[]) =>
    right.every((other, place) => place === at || nullable[other]);
  const derived = reachable([rule], (symbol) => byLeft[symbol].flatMap(({ right }) => right.filter(canStandAlone)));
  return [...tokens].find((token) => derived.has(token));
}

class Resolver {
  private readonly table: TerminalTable;
  private readonly nonterminals: Nonterminal[] = [];
  private readonly ruleIds = new Map<string, SymbolId>();
  private rules: Rule[] = [];
  /** By term, or by a group's alternatives. The levels of one rule share them. */
  private readonly helpers = new Map<object, SymbolId>();
  private end: SymbolId | undefined;
  private readonly extension: Extension | undefined;

  constructor(
    private readonly syntax: GrammarSyntax,
    extend: Extender,
    private readonly found: Problem[],
    hasStubs: boolean,
  ) {
    this.table = new TerminalTable(syntax, found, hasStubs);
    this.extension = extend(syntax, this.table, found);
    for (const { name, shownAs = name.text } of syntax.rules) {
      const repeated = this.ruleIds.has(name.text);
      if (
        this.table.named.has(name.text) ||
        (repeated && !['plain', 'textbook', 'jflap', 'bnf'].includes(syntax.notation))
      )
        found.push(problems.redefined(name));
      if (!repeated) this.ruleIds.set(name.text, this.addNonterminal(shownAs, name.span, false));
    }
  }

  resolve(chosenStart: string | undefined): Grammar {
    const { syntax, table, nonterminals, extension } = this;
    for (const { name, shownAs = name.text, alternatives } of syntax.rules)
      this.addAlternatives(this.ruleNamed(name), alternatives, shownAs);
    if (extension) this.addAlternatives(this.ruleNamed(extension.rule), extension.alternatives, extension.rule.text);
    const starts = this.starts(chosenStart);
    const root = starts.length === 1 ? this.ruleNamed(starts[0]) : this.addNonterminal('start', starts[0].span, true);
    if (starts.length > 1) for (const start of starts) this.addRule(root, [this.ruleNamed(start)], start.span);

    const terminalCount = table.terminals.length;
    const formSoFar = () => ({
      terminalCount,
      symbolCount: terminalCount + nonterminals.length,
      root,
      rules: this.rules,
    });
    const copy = (symbol: SymbolId) => terminalCount + nonterminals.push(nonterminals[symbol - terminalCount]) - 1;
    const reached = () => reachable([root], (symbol) => rulesByLeft(before)[symbol].flatMap(({ right }) => right));
    const before = formSoFar();
    if (syntax.notation === 'antlr' && !reached().has(this.end ?? -1)) this.found.push(problems.noEndOfText(starts[0]));
    if (this.end !== undefined) this.rules = withEndOfText(before, this.end, copy);
    const ruleSet = formSoFar();
    const productive = derivingSymbols(ruleSet, 'any text');
    // An undefined name would make it look empty.
    if (!productive[root] && !this.found.some(({ severity }) => severity === 'error'))
      this.found.push(problems.emptyLanguage(starts[0]));
    for (const [name, stub] of table.stubs) {
      const left = this.ruleIds.get(name) as SymbolId;
      if (syntax.model) table.terminals[stub].standIn = tokenDerivedBy(ruleSet, left, table.named.values());
      if (productive[left]) this.addRule(left, [stub], table.terminals[stub].span);
    }
    const { notation, examples, bison, caveats } = syntax;
    const grammar: Grammar = {
      ...ruleSet,
      notation,
      syntax,
      terminals: table.terminals,
      nonterminals,
      lexicon: table.lexicon(),
      errorModel: errorModelOf(syntax, table),
      isGreedy: isForeign(notation),
      bison,
      caveats,
      examples,
    };
    grammar.checker = extension?.checkerOf(grammar, this.ruleNamed(extension.rule));
    return grammar;
  }

  /** Anywhere but as the callee, a function's name is a name like any other. */
  private readonly anyName = lazy((): SymbolId => {
    const { name, varieties } = this.extension as Extension;
    const helper = this.addNonterminal(name.text, name.span, true);
    for (const terminal of [this.symbolNamed(name), ...varieties]) this.addRule(helper, [terminal], name.span);
    return helper;
  });

  private starts(chosen: string | undefined): Located[] {
    const { syntax } = this;
    const written = this.nonterminals.filter(({ hidden }) => !hidden).map(({ name, span }) => ({ text: name, span }));
    if (chosen !== undefined) {
      const start = written.find(({ text }) => text === chosen);
      if (start) return [start];
      const closest = closestSpelling(chosen, this.ruleIds.keys());
      throw new StartError(
        `The grammar has no rule ${chosen} to start from${closest ? `. Did you mean ${closest}?` : ''}`,
      );
    }
    if (syntax.start.length > 0) return syntax.start;
    if (syntax.notation !== 'plain') return [written[0]];
    if (written.length > 1) this.found.push(problems.everyRuleStarts(written[0]));
    return written;
  }

  private ruleNamed(name: Located): SymbolId {
    const id = this.ruleIds.get(name.text);
    if (id === undefined) this.found.push(problems.wrongKind(name, 'a rule', this.ruleIds.keys()));
    return id ?? 0;
  }

  private addAlternatives(left: SymbolId, alternatives: readonly Sequence[], owner: string): void {
    for (const alternative of alternatives)
      this.addRule(left, this.symbolsOf(alternative, owner), alternative.span, alternative);
  }

  private symbolsOf(term: Expression, owner: string): SymbolId[] {
    if (term.kind === 'literal') return [this.table.literal(term.text) as SymbolId];
    const callee = this.extension?.name;
    if (term.kind === 'name')
      return [term.text === callee?.text && term !== callee ? this.anyName() : this.symbolNamed(term)];
    if (term.kind === 'sequence' || (term.kind === 'choice' && term.items.length === 1))
      return term.items.flatMap((inner) => this.symbolsOf(inner, owner));
    if (term.kind === 'end') return [(this.end ??= this.helperFor(term, owner))];
    return [getOrAdd(this.helpers, term.kind === 'choice' ? term.items : term, () => this.helperFor(term, owner))];
  }

  private helperFor(term: Expression, owner: string): SymbolId {
    const helper = this.addNonterminal(owner, term.span, true);
    if (term.kind === 'predicate') this.nonterminals[this.nonterminals.length - 1].predicate = term.text;
    if (isAssertion(term)) this.addRule(helper, [], term.span);
    if (term.kind === 'choice') this.addAlternatives(helper, alternativesOf(term), owner);
    if (term.kind === 'repeat') {
      const once = this.symbolsOf(term.item, owner);
      this.addRule(helper, term.min > 0 ? once : [], term.span);
      // Repetition recurses on the left, which the recognizer takes in linear time.
      this.addRule(helper, term.max === 1 ? once : [helper, ...once], term.span);
    }
    return helper;
  }

  private symbolNamed(name: Located): SymbolId {
    const id = this.ruleIds.get(name.text) ?? this.table.named.get(name.text);
    if (id === undefined)
      this.found.push(problems.undefinedName(name, [...this.ruleIds.keys(), ...this.table.named.keys()]));
    return id ?? 0;
  }

  private addNonterminal(name: string, span: Span, hidden: boolean): SymbolId {
    return this.table.terminals.length + this.nonterminals.push({ name, span, hidden }) - 1;
  }

  private addRule(left: SymbolId, right: SymbolId[], origin: Span, { weight, isLink }: Partial<Rule> = {}): void {
    enforceLimit('rules', this.rules.push({ left, right, origin, weight, isLink }));
  }
}
