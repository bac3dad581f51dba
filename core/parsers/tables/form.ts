// The plain rules that a parse table is made of. EBNF is written out as a tool of each kind would do it.
import { cachedPer, getOrAdd } from '../../base/collections.ts';
import type { Span } from '../../base/text.ts';
import { bisonOf, END } from '../lr/bison.ts';
import { FreshNames } from '../../grammar/fresh-names.ts';
import type { Cfg, Grammar, Rule, RuleSet, SymbolId } from '../../grammar/grammar.ts';
import type { Precedences } from '../lr/actions.ts';
import { rulesByLeft, withoutStubRules, withoutUselessRules } from '../../grammar/normalize.ts';
import { MOST_EXPANSIONS } from '../../grammar/unfold.ts';

/** Rule 0 is the start followed by the end of the text. */
export interface TableForm extends RuleSet {
  names: string[];
  end: SymbolId;
  /** By terminal of the grammar, or -1. */
  terminalOf: SymbolId[];
  /** Only a Yacc grammar has these, and one with `@left` or its kin. */
  precedences?: Precedences;
}

const LONGEST_NAME = 28;

function bisonFormOf(grammar: Grammar): TableForm | undefined {
  const bison = bisonOf(grammar);
  if (!bison) return undefined;
  const { form, names } = bison;
  const idOf = (name: string) =>
    [name, `'${name}'`].map((each) => names.indexOf(each)).find((id) => id >= 0 && id < form.terminalCount) ?? -1;
  let actions = 0;
  const shown = names.map((name) => (name.startsWith('$@') ? `$@${++actions}` : name));
  return {
    ...form,
    names: shown,
    end: names.indexOf(END),
    terminalOf: grammar.terminals.map(({ name }) => idOf(name)),
    precedences: bison.levels(),
  };
}

/** Options and groups become alternatives, and a repetition a left recursion that its like shares, as in Lark. */
export const lrFormOf = cachedPer(
  (grammar: Grammar) => bisonFormOf(grammar) ?? withPrecedences(unfoldedFor('lr', grammar), grammar),
);

/** Options and groups become rules, and a repetition a right recursion. */
export const llFormOf = cachedPer((grammar: Grammar) => bisonFormOf(grammar) ?? unfoldedFor('ll', grammar));

function unfoldedFor(style: 'lr' | 'll', grammar: Grammar): TableForm {
  return new Unfolding(grammar.operators?.written ?? grammar, style).form();
}

/** As in Yacc, a rule with no `@prec` has the precedence of its last terminal. */
function withPrecedences(form: TableForm, { operators }: Grammar): TableForm {
  if (!operators) return form;
  const ofTerminal = operators.precedences;
  const ofRule = form.rules.map(
    ({ right, precedence }) => precedence ?? ofTerminal[right.findLast((symbol) => symbol < form.end) ?? -1],
  );
  return { ...form, precedences: { ofRule, ofTerminal } };
}

/** Its nonterminals come one later than the grammar's, to make room for the end of the text. */
class Unfolding {
  private readonly names: string[];
  private readonly rules: Rule[] = [];
  private readonly helpers = new Map<string, SymbolId>();
  private readonly ways = new Map<SymbolId, SymbolId[][]>();
  private readonly byLeft;
  private readonly fresh: FreshNames;

  constructor(
    private readonly grammar: Cfg,
    private readonly style: 'lr' | 'll',
  ) {
    const { terminals, nonterminals } = grammar;
    const seen = new Set<string>();
    this.fresh = new FreshNames([...terminals, ...nonterminals].map(({ name }) => name));
    const own: string[] = [];
    for (const { name, hidden } of nonterminals) {
      own.push(hidden || !seen.has(name) ? name : this.fresh.numbered(name));
      if (!hidden) seen.add(name);
    }
    const visible = terminals.map(({ name }) => (/[\s\p{C}]/u.test(name) ? JSON.stringify(name) : name));
    this.names = [...visible, terminals.some(({ name }) => name === '$') ? END : '$', ...own];
    this.byLeft = rulesByLeft(withoutStubRules(grammar));
  }

  form(): TableForm {
    const { grammar, names, rules } = this;
    const { terminalCount: end, root, nonterminals } = grammar;
    const accept = names.push(this.fresh.primed(names[root + 1])) - 1;
    rules.push({ left: accept, right: [root + 1, end], origin: nonterminals[root - end].span });
    for (const { left, right, origin, precedence } of withoutStubRules(grammar).rules)
      if (!this.isHelper(left))
        for (const each of this.sequencesOf(right, origin))
          rules.push({ left: left + 1, right: each, origin, precedence });
    // The author's own rules keep their numbers, and the helpers' come after.
    rules.sort((a, b) => Number(a.left > accept) - Number(b.left > accept));
    const form = withoutUselessRules({
      terminalCount: end + 1,
      symbolCount: names.length,
      root: accept,
      rules,
      acceptsEmpty: false,
    });
    return { ...form, names, end, terminalOf: grammar.terminals.map((_, terminal) => terminal) };
  }

  private isHelper(symbol: SymbolId): boolean {
    const { terminalCount, nonterminals, root } = this.grammar;
    return symbol >= terminalCount && symbol !== root && nonterminals[symbol - terminalCount].hidden;
  }

  private sequencesOf(symbols: readonly SymbolId[], origin: Span): SymbolId[][] {
    return symbols.reduce<SymbolId[][]>(
      (heads, symbol) => {
        const ways = this.waysOf(symbol);
        const isSpread = ways.length === 1 || (this.style === 'lr' && heads.length * ways.length <= MOST_EXPANSIONS);
        const tails = isSpread ? ways : [[this.helper(ways, '', origin, () => ways)]];
        return heads.flatMap((head) => tails.map((tail) => [...head, ...tail]));
      },
      [[]],
    );
  }

  private waysOf(symbol: SymbolId): SymbolId[][] {
    if (!this.isHelper(symbol)) return [[symbol < this.grammar.terminalCount ? symbol : symbol + 1]];
    return getOrAdd(this.ways, symbol, () => {
      const own = this.byLeft[symbol];
      const loop = own.find(({ right }) => right[0] === symbol);
      if (!loop) return own.flatMap(({ right, origin }) => this.sequencesOf(right, origin));
      const once = this.sequencesOf(loop.right.slice(1), loop.origin);
      const isStar = own.some(({ right }) => right.length === 0);
      if (this.style === 'll') {
        const star = this.helper(once, '*', loop.origin, (self) => [...once.map((each) => [...each, self]), []]);
        return isStar ? [[star]] : once.map((each) => [...each, star]);
      }
      const plus = this.helper(once, '+', loop.origin, (self) => [...once, ...once.map((each) => [self, ...each])]);
      return isStar ? [[plus], []] : [[plus]];
    });
  }

  /** It is named by what it holds. */
  private helper(
    ways: SymbolId[][],
    suffix: string,
    origin: Span,
    rightsOf: (self: SymbolId) => SymbolId[][],
  ): SymbolId {
    // An LL table has a row for each place, or what follows one would count against another.
    return getOrAdd(this.helpers, `${ways.join('|')}${suffix} ${this.style === 'll' ? this.names.length : ''}`, () => {
      const solid = ways.filter(({ length }) => length > 0);
      const text = solid.map((way) => way.map((symbol) => this.names[symbol]).join(' ')).join(' | ');
      const held = text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text;
      const name =
        (solid.flat().length === 1 ? held : `(${held})`) + (suffix || (solid.length < ways.length ? '?' : ''));
      const left = this.names.push(this.names.includes(name) ? this.fresh.numbered(name) : name) - 1;
      for (const right of rightsOf(left)) this.rules.push({ left, right, origin });
      return left;
    });
  }
}

/** With a dot, it is an item. */
export function ruleText({ rules, names }: TableForm, rule: number, dot?: number): string {
  const right = rules[rule].right.map((symbol) => names[symbol]);
  return `${names[rules[rule].left]} → ${(dot === undefined ? right : right.toSpliced(dot, 0, '•')).join(' ') || 'ε'}`;
}
