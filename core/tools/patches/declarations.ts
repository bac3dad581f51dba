// Removes the ambiguity of operators and of a dangling else from a native grammar, by `@left` and `@right`.
import { membersOf } from '../../base/bit-set.ts';
import { getOrAdd, reachable } from '../../base/collections.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import type { Grammar, Rule, SymbolId } from '../../grammar/grammar.ts';
import { firstSets } from '../../grammar/lookahead.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { Names } from '../../notations/names.ts';
import { lrFormOf, type TableForm } from '../../parsers/tables/form.ts';
import type { Written } from './changes.ts';
import { customOf, CUSTOMS, infixCustomOf, orderInWords, type Custom } from './customary.ts';
import type { Source } from './source.ts';

/** One line of `@left` or `@right`. */
interface Level extends Custom {
  /** As they are written. */
  operators: string[];
  /** As a summary names them. */
  words: Set<string>;
}

/** For the rules of these names. Undefined if there is nothing to declare. */
export function declarationsFor(grammar: Grammar, source: Source, owners: ReadonlySet<string>): Written | undefined {
  const declarer = new Declarer(grammar, source, owners);
  if (declarer.levels.length === 0) return undefined;
  return { summary: () => declarer.summary(), spellings: () => [declarer.edits()] };
}

/** The rules that begin or end with an operand which can be that rule again. */
function operatorRulesOf(form: TableForm, owners: ReadonlySet<string>): Record<'leading' | 'trailing', Rule[]> {
  const byLeft = rulesByLeft(form);
  const unitsOf = (symbol: SymbolId) => byLeft[symbol].flatMap(({ right }) => (right.length === 1 ? right : []));
  const known = new Map<SymbolId, Set<SymbolId>>();
  const withOperandAt = (edge: 0 | -1) =>
    form.rules.filter(({ left, right }) => {
      const operand = right.at(edge);
      if (operand === undefined || right.length < 2) return false;
      const family = getOrAdd(known, operand, () => reachable([operand], unitsOf));
      return family.has(left) && [...family].some((symbol) => owners.has(form.names[symbol]));
    });
  return { leading: withOperandAt(0), trailing: withOperandAt(-1) };
}

class Declarer {
  /** The loosest first. */
  readonly levels: Level[] = [];
  private readonly form: TableForm;
  private readonly levelOf = new Map<SymbolId, Level>();
  /** By alternative, the name that its `@prec` gives. */
  private readonly marks = new Map<Span, string>();
  private readonly names: Names<Level>;
  private readonly pairings: string[] = [];
  private readonly infixes: Rule[];
  private readonly rules: Rule[];

  constructor(
    private readonly grammar: Grammar,
    private readonly source: Source,
    owners: ReadonlySet<string>,
  ) {
    this.form = lrFormOf(grammar);
    this.names = new Names(
      new Set([
        ...this.form.names,
        ...grammar.syntax.operators.flatMap((line) => line.operators.map(({ text }) => text)),
      ]),
    );
    const { leading, trailing } = operatorRulesOf(this.form, owners);
    this.rules = [...leading, ...trailing];
    this.infixes = leading.filter((rule) => trailing.includes(rule) && rule.right[1] < this.form.terminalCount);
    const suffixes = leading.filter((rule) => !trailing.includes(rule));
    const prefixes = trailing.filter((rule) => !leading.includes(rule));

    // The terminal that is shifted must have the level itself, so those come first. A rule can get one by @prec.
    const customs = new Map(
      this.infixes.map((rule, place) => [rule, infixCustomOf(this.textOf(rule.right[1]), place, this.infixes.length)]),
    );
    for (const [{ right }, custom] of customs) this.declare(right[1], custom, this.textOf(right[1]));
    for (const { right } of trailing.length > 0 ? suffixes : [])
      for (const terminal of this.firstOf(right[1])) this.declare(terminal, CUSTOMS.suffix, 'suffixes');
    const dangling = prefixes.filter((rule) => this.declareElseOf(rule));
    for (const [rule, custom] of customs) this.give(rule, this.levelOf.get(rule.right[1]) ?? custom);
    for (const rule of leading.length > 0 ? prefixes : dangling) this.givePrefix(rule, dangling.includes(rule));
  }

  summary(): string {
    const worded = this.levels.filter(({ words }) => words.size > 0);
    const toRight = this.infixes.flatMap(({ right }) =>
      this.levelOf.get(right[1])?.toRight ? this.textOf(right[1]) : [],
    );
    const order = orderInWords(
      worded.map(({ words }) => [...words].join(' ')),
      [...new Set(toRight)],
      this.infixes.length > 0,
    );
    const pairings = [...new Set(this.pairings)].join(' and ');
    if (worded.length === 0)
      return pairings ? `Give ${pairings}, by @right` : 'Complete the declarations of precedence';
    return `Declare precedence: ${order}${pairings && `. Give ${pairings}`}`;
  }

  edits(): TextEdit[] {
    const insertions = new Map<number, string>();
    const insert = (at: number, text: string) => insertions.set(at, (insertions.get(at) ?? '') + text);
    for (const [{ to }, name] of this.marks) insert(to, ` @prec ${name}`);
    const { text } = this.source;
    const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
    const lines = this.grammar.syntax.operators;
    const last = lines.at(-1)?.operators.at(-1)?.span.to ?? this.endOfRules();
    const end = last + text.slice(last).search(/[\r\n]|$/);
    if (lines.length === 0) insert(end, lineEnd);
    for (const { rank, toRight, operators } of this.levels) {
      const associativity = toRight ? 'right' : 'left';
      const written = `@${associativity} ${operators.join(' ')}`;
      const rankOf = (line: (typeof lines)[0]) => customOf(line.operators[0].text)?.rank ?? NaN;
      const like = lines.find((line) => rankOf(line) === rank && line.associativity === associativity);
      const tighter = rank < 0 ? lines.at(0) : lines.find((line) => rankOf(line) > rank);
      if (like) insert(like.operators[like.operators.length - 1].span.to, ` ${operators.join(' ')}`);
      else if (tighter) insert(text.lastIndexOf('@', tighter.operators[0].span.from), written + lineEnd);
      else insert(end, lineEnd + written);
    }
    return Array.from(insertions, ([at, each]) => ({ from: at, to: at, insert: each })).sort((a, b) => a.from - b.from);
  }

  /** Of the last written rule that has one of the operators. */
  private endOfRules(): number {
    const origins = new Set(this.rules.map(({ origin }) => origin));
    const own = this.grammar.syntax.rules.filter(({ alternatives }) =>
      alternatives.some(({ span }) => origins.has(span)),
    );
    return Math.max(...own.flatMap(({ alternatives }) => alternatives.map(({ span }) => span.to)));
  }

  /** Whether a longer rule begins with all of this one. What comes next in that, such as `else`, gets a level. */
  private declareElseOf({ right }: Rule): boolean {
    const longer = this.form.rules.filter(
      (other) => other.right.length > right.length && right.every((symbol, at) => other.right[at] === symbol),
    );
    for (const terminal of longer.flatMap((other) => this.firstOf(other.right[right.length]))) {
      if (this.declare(terminal, CUSTOMS.phrase))
        this.pairings.push(`each ${this.spellingOf(terminal)} to the nearest ${this.spellingOf(right[0])}`);
    }
    return longer.length > 0;
  }

  private givePrefix(rule: Rule, isDangling: boolean): void {
    const sign = this.textOf(rule.right[0]);
    const isSign = !isDangling && (rule.right.length === 2 || sign === '(');
    if (!isSign) this.give(rule, CUSTOMS.phrase);
    else if (sign.toLowerCase() === 'not' && this.siblingsOf(rule).length === 1)
      this.give(rule, customOf(sign) as Custom, sign);
    else this.give(rule, CUSTOMS.prefix, 'prefixes');
  }

  /** Gives a rule a level: through its last terminal, or by `@prec` if that has another. */
  private give(rule: Rule, custom: Custom, word?: string): void {
    const { form } = this;
    if (form.precedences?.ofRule[form.rules.indexOf(rule)]) return;
    const lastOf = ({ right }: Rule) => right.findLast((symbol) => symbol < form.terminalCount);
    const fits = (terminal: SymbolId | undefined) =>
      terminal !== undefined && (this.levelOf.get(terminal) ?? custom).rank === custom.rank;
    const last = lastOf(rule) as SymbolId;
    if (fits(last) && (this.infixes.includes(rule) || this.siblingsOf(rule).map(lastOf).every(fits))) {
      this.declare(last, custom, word);
      return;
    }
    const level = this.levelFor(custom, word);
    const name = this.names.of(level, custom === CUSTOMS.prefix ? 'PREFIX' : 'LEVEL');
    if (!level.operators.includes(name)) level.operators.push(name);
    this.marks.set(rule.origin, name);
  }

  /** The rules that its alternative is multiplied out into. One `@prec` holds for them all. */
  private siblingsOf(rule: Rule): Rule[] {
    return this.form.rules.filter(({ origin }) => origin === rule.origin);
  }

  /** Gives false if the terminal has a level already. */
  private declare(terminal: SymbolId, custom: Custom, word?: string): boolean {
    if (this.levelOf.has(terminal) || this.form.precedences?.ofTerminal[terminal]) return false;
    const level = this.levelFor(custom, word);
    level.operators.push(this.spellingOf(terminal));
    this.levelOf.set(terminal, level);
    return true;
  }

  private levelFor({ rank, toRight }: Custom, word: string | undefined): Level {
    const known = this.levels.find((level) => level.rank === rank);
    const level = known ?? { rank, toRight, operators: [], words: new Set<string>() };
    if (!known) this.levels.push(level);
    this.levels.sort((a, b) => a.rank - b.rank);
    if (word !== undefined) level.words.add(word);
    return level;
  }

  private firstOf(symbol: SymbolId): SymbolId[] {
    return membersOf(firstSets(this.form)[symbol]);
  }

  private textOf(symbol: SymbolId): string {
    return this.form.names[symbol];
  }

  private spellingOf(symbol: SymbolId): string {
    return symbol < this.form.end ? this.source.spellingOf(symbol) : this.textOf(symbol);
  }
}
