// Makes up formulas from a language's table and style, and slips in them.
import { runToEnd } from '../../core/base/budget.ts';
import { getOrAdd } from '../../core/base/collections.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import type { Parameter, Signature } from '../../core/grammar/table/signature.ts';
import type { Table } from '../../core/grammar/table/table.ts';
import { judge } from '../../core/language/verdict.ts';
import { lex } from '../../core/lexing/lexer.ts';
import { textOf } from '../../core/lexing/token.ts';
import { FORMULA_STYLES, type FormulaStyle } from './formula-styles.ts';
import type { Random } from './random.ts';

const DEEPEST = 7;
const TOKENS = { fewest: 4, most: 80 };
const ANOTHER_SLIP = 0.2;
/** A function suits a type that it converts to for no more than this. */
const SUITING_COST = 0.5;

/** Changes the texts of a formula's tokens, each of which has the blanks before it. */
type Slip = (pieces: string[], placeOf: (pattern: RegExp) => number) => unknown;

export class FormulaMaker {
  private readonly table: Table;
  private readonly style: FormulaStyle;
  private readonly suiting = new Map<string, string[]>();
  private readonly slips: Slip[];

  constructor(
    private readonly grammar: Grammar,
    language: string,
    private readonly random: Random,
  ) {
    if (!grammar.table || !Object.hasOwn(FORMULA_STYLES, language))
      throw new Error(`${language} has no made-up formulas`);
    [this.table, this.style] = [grammar.table, FORMULA_STYLES[language]];
    const stray = () => random.pick(this.style.strays);
    const drop =
      (pattern: RegExp): Slip =>
      (pieces, placeOf) =>
        (pieces[placeOf(pattern)] = '');
    const swap =
      (pattern: RegExp, ...signs: string[]): Slip =>
      (pieces, placeOf) =>
        (pieces[placeOf(pattern)] = random.pick(signs));
    const after =
      (pattern: RegExp, sign: () => string): Slip =>
      (pieces, placeOf) =>
        (pieces[placeOf(pattern)] += sign());
    const shares: [number, Slip][] = [
      [20, (pieces) => (pieces[pieces.findLastIndex((piece) => piece === ')')] = '')],
      [20, drop(/^\)$/)],
      [10, (pieces) => pieces.push(')')],
      [6, after(/[\w")]$/, () => ')')],
      [8, drop(/^,$/)],
      [4, drop(/^\s*[;&:.{}(]$/)],
      [5, (pieces, placeOf) => pieces.splice(placeOf(/^[)},]$/), 0, ',')],
      [4, swap(/^,$/, ';', ';', ':', '.')],
      [3, swap(/^[)}]$/, ')', '}')],
      [4, (pieces) => pieces.push(stray())],
      [4, after(/./, stray)],
      [3, swap(/^\s*(?:[<>]=|<>|=)$/, '=>', '=<', '< =', '< >', '==', '!=')],
    ];
    this.slips = shares.flatMap(([share, slip]) => new Array<Slip>(share).fill(slip));
  }

  pair(): { broken: string; fixed: string } {
    const { grammar, random } = this;
    for (;;) {
      const written = this.form('formula', 0);
      const fixed = lex(grammar, random.chance(0.5) ? written : written.replace(/,(?! )/g, ', '));
      const { tokens } = fixed;
      if (tokens.length < TOKENS.fewest || tokens.length > TOKENS.most || !runToEnd(judge(grammar, fixed)).valid)
        continue;
      const pieces = tokens.map(({ to }, at) => textOf(fixed, { from: tokens[at - 1]?.to ?? 0, to }));
      const placeOf = (pattern: RegExp) =>
        random.pick(pieces.flatMap((piece, at) => (at > 0 && pattern.test(piece) ? at : []))) ?? -1;
      do random.pick(this.slips)(pieces, placeOf);
      while (random.chance(ANOTHER_SLIP));
      const broken = pieces.join('');
      if (!runToEnd(judge(grammar, lex(grammar, broken))).valid) return { broken, fixed: fixed.text };
    }
  }

  private form(type: string, depth: number): string {
    const { forms, aliases } = this.style;
    const options = forms[aliases[type] ?? type] ?? forms.value;
    const chosen = this.random.below(DEEPEST) + 2 < depth ? options[0] : this.random.pick(options);
    if (chosen === '<()>') return this.call(type, depth + 1) ?? this.form(type, depth + 1);
    return chosen.replace(/<(\w+)>/g, (_, inner: string) =>
      this.form(inner, depth + Number(chosen.length > inner.length + 2)),
    );
  }

  private call(type: string, depth: number): string | undefined {
    const { table, random } = this;
    const signatureOf = (name: string) => table.functions.get(table.keyOf(name))?.signature as Signature;
    const names = getOrAdd(this.suiting, type, () =>
      this.style.functions.filter((name) => {
        const { gives } = signatureOf(name);
        const cost = table.conversions.get(gives)?.get(this.style.aliases[type] ?? type)?.cost ?? Infinity;
        return type === 'call' || gives === type || cost <= SUITING_COST || (gives === 'any' && type !== 'step');
      }),
    );
    if (names.length === 0) return undefined;
    const name = names[Math.floor(names.length * random.fraction() ** 2)];
    const { head, round, tail } = signatureOf(name);
    const types: string[] = [];
    const take = (parameters: Parameter[]) =>
      parameters.every((each) => random.chance(each.chance) && types.push(each.type));
    take(head);
    while (round && random.chance(round.chance)) types.push(...round.types);
    take(tail);
    return `${name}(${types.map((each) => this.form(each, depth)).join(',')})`;
  }
}
