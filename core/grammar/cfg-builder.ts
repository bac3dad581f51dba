// Numbers the nonterminals, and writes EBNF out as plain rules. A group or a repetition gets a hidden nonterminal.
import { getOrAdd, reachable } from '../base/collections.ts';
import { StartError, type Problem } from '../base/errors.ts';
import { enforceLimit } from '../base/limits.ts';
import { closestSpelling } from '../base/spelling.ts';
import type { Located, Span } from '../base/text.ts';
import { withEndOfText } from './end-of-text.ts';
import { alternativesOf, isAssertion, type Expression, type Sequence } from './expression.ts';
import type { Extension } from './extension.ts';
import type { Cfg, Nonterminal, Rule, RuleSet, SymbolId } from './grammar.ts';
import { derivingSymbols, rulesByLeft } from './normalize.ts';
import type { Operators } from './operators.ts';
import { problems } from './problems.ts';
import type { GrammarSyntax } from './syntax.ts';
import type { Notation } from './notation.ts';
import type { TerminalTable } from './terminal-table.ts';

/** All that is known of the terminals. */
export interface Vocabulary {
  table: TerminalTable;
  extension: Extension | undefined;
  operators: Operators;
  /** By token, the literals that may stand for it, each with the place that says so. */
  softKeywords: ReadonlyMap<SymbolId, ReadonlyMap<SymbolId, Span>>;
}

/** A symbol on a right side, with its label. */
interface Use {
  symbol: SymbolId;
  field?: string;
}

/** In these, rules of one name add up. In any other the second is an error. */
const ADDING_UP: Notation[] = ['plain', 'textbook', 'jflap', 'bnf'];

export class CfgBuilder {
  private readonly table: TerminalTable;
  private readonly nonterminals: Nonterminal[] = [];
  private readonly ruleIds = new Map<string, SymbolId>();
  private rules: Rule[] = [];
  /** By term, or by a group's alternatives, which the levels of a rule share. A token's choice of spellings has a string. */
  private readonly helpers = new Map<object | string, SymbolId>();
  /** The nonterminal that stands for the end of the text. */
  private end: SymbolId | undefined;

  /** What is wrong is added to `found`. */
  constructor(
    private readonly syntax: GrammarSyntax,
    private readonly vocabulary: Vocabulary,
    private readonly found: Problem[],
  ) {
    this.table = vocabulary.table;
    for (const { name, shownAs = name.text, isHidden = false } of syntax.rules) {
      const isRepeated = this.ruleIds.has(name.text);
      if (this.table.named.has(name.text) || (isRepeated && !ADDING_UP.includes(syntax.notation)))
        found.push(problems.redefined(name));
      if (!isRepeated) this.ruleIds.set(name.text, this.addNonterminal(shownAs, name.span, isHidden));
    }
  }

  build(chosenStart: string | undefined): Cfg {
    const { syntax, found } = this;
    const { extension } = this.vocabulary;
    for (const { name, shownAs = name.text, alternatives } of syntax.rules)
      this.addAlternatives(this.ruleNamed(name), alternatives, shownAs);
    if (extension) this.addAlternatives(this.ruleNamed(extension.rule), extension.alternatives, extension.rule.text);
    const starts = this.starts(chosenStart);
    const root = this.rootOf(starts);
    if (syntax.notation === 'antlr' && !this.reachesEnd(root)) found.push(problems.noEndOfText(starts[0]));
    if (this.end !== undefined)
      this.rules = withEndOfText(this.ruleSet(root), this.end, (symbol) => this.copyOf(symbol));
    const productive = derivingSymbols(this.ruleSet(root), 'any text');
    // An undefined name would make it look empty.
    if (!productive[root] && !found.some(({ severity }) => severity === 'error'))
      found.push(
        syntax.pushdown ? problems.noRun(starts[0].span, syntax.pushdown.accepts) : problems.emptyLanguage(starts[0]),
      );
    this.addStubs(root, productive);
    return { ...this.ruleSet(root), terminals: this.table.terminals, nonterminals: this.nonterminals };
  }

  ruleNamed(name: Located): SymbolId {
    const id = this.ruleIds.get(name.text);
    if (id === undefined) this.found.push(problems.wrongKind(name, 'a rule', this.ruleIds.keys()));
    return id ?? 0;
  }

  private ruleSet(root: SymbolId): RuleSet {
    const terminalCount = this.table.terminals.length;
    return { terminalCount, symbolCount: terminalCount + this.nonterminals.length, root, rules: this.rules };
  }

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

  private rootOf(starts: readonly Located[]): SymbolId {
    if (starts.length === 1) return this.ruleNamed(starts[0]);
    const root = this.addNonterminal('start', starts[0].span, true);
    for (const start of starts) this.addRule(root, [{ symbol: this.ruleNamed(start) }], start.span);
    return root;
  }

  private reachesEnd(root: SymbolId): boolean {
    const byLeft = rulesByLeft(this.ruleSet(root));
    const reached = reachable([root], (symbol) => byLeft[symbol].flatMap(({ right }) => right));
    return this.end !== undefined && reached.has(this.end);
  }

  /** A level of precedence that links to the next has that one's stub. */
  private addStubs(root: SymbolId, productive: readonly boolean[]): void {
    const { table, syntax } = this;
    const added = new Set<SymbolId>();
    for (const { name, shownAs = name.text, isHidden, alternatives } of syntax.rules) {
      const left = this.ruleNamed(name);
      const stub = table.stubs.get(shownAs);
      if (stub === undefined || isHidden || added.has(left) || alternatives.some(({ isLink }) => isLink)) continue;
      added.add(left);
      if (syntax.model) table.terminals[stub].standIn = tokenDerivedBy(this.ruleSet(root), left, table.named.values());
      if (productive[left]) this.addRule(left, [{ symbol: stub }], table.terminals[stub].span);
    }
  }

  private addAlternatives(left: SymbolId, alternatives: readonly Sequence[], owner: string): void {
    for (const alternative of alternatives) {
      const { span, weight, isLink, label } = alternative;
      const precedence = alternative.precedence && this.vocabulary.operators.precedenceOf(alternative.precedence);
      this.addRule(left, this.usesOf(alternative, owner), span, { weight, isLink, label, precedence });
    }
  }

  /** `owner` is the rule that the term is written in. A label holds for all inside that has none of its own. */
  private usesOf(term: Expression, owner: string, outerField?: string): Use[] {
    const field = term.field ?? outerField;
    if (term.kind === 'sequence' || (term.kind === 'choice' && term.items.length === 1))
      return term.items.flatMap((inner) => this.usesOf(inner, owner, field));
    return [{ symbol: this.symbolOf(term, owner), field }];
  }

  private symbolOf(term: Expression, owner: string): SymbolId {
    if (term.kind === 'literal') return this.table.literal(term.text) as SymbolId;
    if (term.kind === 'name') return this.ruleIds.get(term.text) ?? this.tokenNamed(term);
    if (term.kind === 'end') return (this.end ??= this.helperFor(term, owner));
    return getOrAdd(this.helpers, term.kind === 'choice' ? term.items : term, () => this.helperFor(term, owner));
  }

  private helperFor(term: Expression, owner: string): SymbolId {
    const helper = this.addNonterminal(owner, term.span, true);
    if (term.kind === 'predicate') this.nonterminals[this.nonterminals.length - 1].predicate = term.text;
    if (isAssertion(term)) this.addRule(helper, [], term.span);
    if (term.kind === 'choice') this.addAlternatives(helper, alternativesOf(term), owner);
    if (term.kind === 'repeat') {
      const once = this.usesOf(term.item, owner);
      this.addRule(helper, term.min > 0 ? once : [], term.span);
      // Repetition recurses on the left, which the recognizer takes in linear time.
      this.addRule(helper, term.max === 1 ? once : [{ symbol: helper }, ...once], term.span);
    }
    return helper;
  }

  /** The token, or a choice of it and the terminals that may stand for it. */
  private tokenNamed(name: Located): SymbolId {
    const { table, extension, softKeywords } = this.vocabulary;
    const token = table.named.get(name.text);
    if (token === undefined) {
      this.found.push(problems.undefinedName(name, [...this.ruleIds.keys(), ...table.named.keys()]));
      return 0;
    }
    // Anywhere but as the callee, a function's name is a name like any other.
    const takesVarieties = extension?.name.text === name.text && extension.name.span !== name.span;
    const keywords = softKeywords.get(token) ?? new Map<SymbolId, Span>();
    if (!takesVarieties && keywords.size === 0) return token;
    return getOrAdd(this.helpers, `${name.text} ${takesVarieties}`, () => {
      const span = takesVarieties ? extension.name.span : table.terminals[token].span;
      const helper = this.addNonterminal(name.text, span, true);
      for (const symbol of [token, ...(takesVarieties ? extension.varieties : [])])
        this.addRule(helper, [{ symbol }], span);
      for (const [symbol, origin] of keywords) this.addRule(helper, [{ symbol }], origin, { readAs: token });
      return helper;
    });
  }

  private addNonterminal(name: string, span: Span, hidden: boolean): SymbolId {
    return this.table.terminals.length + this.nonterminals.push({ name, span, hidden }) - 1;
  }

  private copyOf(symbol: SymbolId): SymbolId {
    const terminalCount = this.table.terminals.length;
    return terminalCount + this.nonterminals.push(this.nonterminals[symbol - terminalCount]) - 1;
  }

  private addRule(left: SymbolId, uses: readonly Use[], origin: Span, rest: Partial<Rule> = {}): void {
    const right = uses.map(({ symbol }) => symbol);
    const fields = uses.some(({ field }) => field !== undefined) ? uses.map(({ field }) => field) : undefined;
    const { weight, isLink, label, readAs, precedence } = rest;
    this.rules.push({ left, right, origin, weight, isLink, label, fields, readAs, precedence });
    enforceLimit('rules', this.rules.length);
  }
}

/** The first of some tokens that is a whole text of a rule. */
function tokenDerivedBy(form: RuleSet, rule: SymbolId, tokens: Iterable<SymbolId>): SymbolId | undefined {
  const byLeft = rulesByLeft(form);
  const nullable = derivingSymbols(form, 'the empty text');
  const canStandAlone = (_: SymbolId, at: number, right: readonly SymbolId[]) =>
    right.every((other, place) => place === at || nullable[other]);
  const derived = reachable([rule], (symbol) => byLeft[symbol].flatMap(({ right }) => right.filter(canStandAlone)));
  return [...tokens].find((token) => derived.has(token));
}
