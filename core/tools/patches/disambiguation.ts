// The usual rewrites of an ambiguous rule. They are only proposed here, and are checked like any other patch.
import { compareText } from '../../base/collections.ts';
import type { TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { RuleSyntax } from '../../grammar/syntax.ts';
import {
  alternativesOf,
  isReference,
  leavesOf,
  type Expression,
  type Sequence as Alternative,
} from '../../grammar/expression.ts';
import { ownerOf } from '../../lexer/expectations.ts';
import { applied } from '../../base/edits.ts';
import type { Ambiguity } from '../sentences/ambiguity.ts';
import { Changes } from './changes.ts';
import { Network } from '../../parsers/network/network.ts';
import type { Written } from './changes.ts';
import { Source } from './source.ts';

/** The loosest first. An operator that is not here binds as loosely as any, in the order in which it is written. */
const CUSTOMARY = [
  '= := += -=',
  '-> => → ⇒',
  '|| or ∨ |',
  '&& and ∧ &',
  '== != <> ≠',
  '< > <= >= ≤ ≥',
  '<< >>',
  '+ - −',
  '* / % × ÷ · div mod',
  '^ ** ↑',
].map((level) => level.split(' '));
const TO_THE_RIGHT = ['=', ':=', '+=', '-=', '->', '=>', '→', '⇒', '^', '**', '↑'];

export function disambiguationsOf(grammar: Grammar, text: string, { rules }: Ambiguity): Written[] {
  const network = new Network(grammar);
  const source = new Source(text, network);
  const changes = new Changes(network, source);
  const owners = new Set(rules.map((rule) => ownerOf(grammar, rule)));
  const users = changes.sequences.filter(({ slots }) =>
    slots.some(({ state }) => owners.has(network.names[state.label])),
  );
  const own = changes.sequences.filter(({ gaps }) => owners.has(network.names[gaps[0].rule]));
  const used = new Set(own.flatMap(({ slots }) => slots.map(({ state }) => state.label)));
  const near = new Set([...own, ...users, ...changes.sequences.filter(({ gaps }) => used.has(gaps[0].rule))]);
  return [
    ...[...owners, ...users.map(({ gaps }) => network.names[gaps[0].rule])].flatMap((name) =>
      new Rewriter(source, network, name).rewrites(),
    ),
    // A list of lists is often a suffix too many.
    ...[...near].flatMap((sequence) => [...changes.narrowing(sequence)]).sort((a, b) => a.cost() - b.cost()),
  ];
}

type Layer = [name: string, alternatives: string[]];

class Rewriter {
  private readonly written: RuleSyntax[];
  private readonly alternatives: Alternative[];
  private readonly self: string;
  private readonly taken: Set<string>;

  constructor(
    private readonly source: Source,
    private readonly network: Network,
    private readonly name: string,
  ) {
    this.written = network.grammar.syntax.rules.filter((rule) => rule.name.text === name);
    this.alternatives = this.written.flatMap(({ alternatives }) => alternatives);
    this.self = source.spellingOf(network.symbolOf({ kind: 'name', text: name }));
    this.taken = new Set(network.names);
  }

  rewrites(): Written[] {
    if (this.written.some(({ name }) => name.span.inFile) || this.source.notation === 'jflap') return [];
    return [this.matchedElse(), this.layers()].flatMap((each) =>
      each ? { cost: () => 0, summary: () => each.summary, spellings: () => [this.editsOf(each.layers)] } : [],
    );
  }

  private isSelf = (term: Expression | undefined) => term?.kind === 'name' && term.text === this.name;

  /** One rule for each level of precedence, and one for the operands. */
  private layers(): { summary: string; layers: Layer[] } | undefined {
    const { alternatives, isSelf } = this;
    const shaped = (left: boolean, right: boolean) =>
      alternatives.filter(
        ({ items }) => items.length > 1 && isSelf(items[0]) === left && isSelf(items.at(-1)) === right,
      );
    const binary = shaped(true, true);
    const prefix = shaped(false, true);
    const postfix = shaped(true, false);
    const operands = alternatives.filter((each) => ![binary, prefix, postfix].some((some) => some.includes(each)));
    const operatorOf = ({ items }: Alternative) => (items.length > 2 ? this.literalIn(items[1]) : '');
    const levelOf = (each: Alternative) =>
      operatorOf(each) === '' ? CUSTOMARY.length : CUSTOMARY.findIndex((level) => level.includes(operatorOf(each)));
    const levels = [
      ...new Set(binary.map((each) => (levelOf(each) < 0 ? binary.indexOf(each) - binary.length : levelOf(each)))),
    ].sort((a, b) => a - b);
    const groups = levels.map((level) =>
      binary.filter((each, at) => (levelOf(each) < 0 ? at - binary.length : levelOf(each)) === level),
    );
    // A sign in front binds less tightly than one behind, as in -a!.
    const tiers = [...groups, prefix, postfix].filter(({ length }) => length > 0);
    if (binary.length === 0 && tiers.length < 2) return undefined;

    const isList = binary.length === 1 && operatorOf(binary[0]) === '' && tiers.length === 1;
    const empty = isList ? operands.filter(({ items }) => items.length === 0) : [];
    const names = [this.self, ...tiers.map(() => this.freshName())];
    const layers = tiers.map((tier, at): Layer => {
      const [own, next] = names.slice(at);
      const isRight = tier === prefix || (tier !== postfix && TO_THE_RIGHT.includes(operatorOf(tier[0])));
      const texts = tier.map((each) => this.textOf(each, isRight ? next : own, isRight ? own : next));
      return [own, [...texts, empty.length > 0 ? this.source.nothing : next]];
    });
    layers.push([
      names[tiers.length],
      operands.filter((each) => !empty.includes(each)).map((each) => this.textOf(each)),
    ]);
    const order = groups.map((group) => group.map(operatorOf).sort(compareText).join(' ') || 'juxtaposition');
    const rights = binary.map(operatorOf).filter((each) => TO_THE_RIGHT.includes(each));
    const grouping = `grouping to the left${rights.length > 0 ? `, but ${rights.join(' ')} to the right` : ''}`;
    const summary = isList
      ? `Make ${this.name} a list of single items`
      : `Give ${this.name} a rule for each level: ${[...order, ...(prefix.length > 0 ? ['prefixes'] : []), ...(postfix.length > 0 ? ['suffixes'] : [])].join(', then ')}${binary.length > 0 ? `, ${grouping}` : ''}`;
    return { summary, layers };
  }

  /** What stands before an `else` has to be matched, so each `else` goes to the nearest `if`. */
  private matchedElse(): { summary: string; layers: Layer[] } | undefined {
    const { isSelf, source } = this;
    const keyOf = (items: readonly Expression[]) => items.map(({ span }) => source.at(span)).join(' ');
    const forms = this.alternatives.flatMap((alternative) => {
      const last = alternative.items.at(-1);
      const before = alternative.items.slice(0, -1);
      const optional = last?.kind === 'repeat' && last.max === 1 ? alternativesOf(last.item) : [];
      const held = optional.length === 1 ? optional[0].items : [];
      const own = isSelf(before.at(-1)) && isSelf(held.at(-1)) ? [before, [...before, ...held]] : [alternative.items];
      return own.map((items) => ({ items, alternative: own.length === 1 ? alternative : undefined }));
    });
    const open = forms.filter(
      ({ items }) =>
        items.length > 1 &&
        isSelf(items.at(-1)) &&
        forms.some(
          (other) => other.items.length > items.length && keyOf(other.items.slice(0, items.length)) === keyOf(items),
        ),
    );
    if (open.length === 0) return undefined;
    const matched = this.freshName();
    const textOf = ({ items, alternative }: (typeof forms)[0], isMatched: boolean) => {
      const middle =
        open.find(
          (short) =>
            short.items.length < items.length && keyOf(items.slice(0, short.items.length)) === keyOf(short.items),
        )?.items.length ?? 0;
      const renamed = items.filter(
        (term, at) => isSelf(term) && (at === middle - 1 || (isMatched && at === items.length - 1)),
      );
      return alternative
        ? this.renaming(
            alternative,
            renamed.map((term) => [term, matched]),
          )
        : source.joined(items.map((term) => (renamed.includes(term) ? matched : source.at(term.span))));
    };
    const layers: Layer[] = [
      [this.self, forms.map((form) => textOf(form, false))],
      [matched, forms.filter((form) => !open.includes(form)).map((form) => textOf(form, true))],
    ];
    const long =
      forms.find(({ items }) => items.length > open[0].items.length && keyOf(items).startsWith(keyOf(open[0].items)))
        ?.items ?? [];
    return {
      summary: `Give each ${keyOf([long[open[0].items.length]])} to the nearest ${keyOf([long[0]])}, by a rule ${matched} for what has both`,
      layers,
    };
  }

  private literalIn(operator: Expression): string {
    const term = leavesOf(operator).at(0);
    if (!term || !isReference(term)) return '?';
    return this.network.grammar.terminals[this.network.symbolOf(term)]?.text ?? term.text;
  }

  /** With other names for the rule at its two ends. */
  private textOf(alternative: Alternative, left = this.self, right = this.self): string {
    const { items } = alternative;
    const ends: [Expression, string][] =
      items.length > 1
        ? [
            [items[0], left],
            [items[items.length - 1], right],
          ]
        : [];
    return this.renaming(
      alternative,
      ends.filter(([term]) => this.isSelf(term)),
    );
  }

  private renaming({ items, span }: Alternative, names: readonly [Expression, string][]): string {
    if (items.length === 0) return this.source.nothing;
    const trailer = this.source.text.slice(span.to, this.endOf(span.to));
    return (
      applied(
        this.source.at(span),
        names.map(([{ span: own }, insert]) => ({ from: own.from - span.from, to: own.to - span.from, insert })),
      ) + trailer
    );
  }

  /** An alternative's action, label or comment goes with it. */
  private endOf(offset: number): number {
    const { source } = this;
    const after = source.highlights().filter(({ from }) => from >= offset);
    const isTrailer = (span: (typeof after)[0]) => span.role === 'comment' && /^(?:\{|\/\*)/.test(source.at(span));
    return (
      after
        .slice(
          0,
          Math.max(
            after.findIndex((span) => !isTrailer(span)),
            0,
          ),
        )
        .at(-1)?.to ?? offset
    );
  }

  private freshName(): string {
    for (let count = 1; ; count++) {
      const name = this.name.replace(/(?<=^<.*)>$|'*$/, (end) => `${count}${end}`);
      if (this.taken.has(name)) continue;
      this.taken.add(name);
      return this.self.replace(this.name, name);
    }
  }

  /** The new rules are laid out as the old one is, and the comments from between its alternatives go above. */
  private editsOf(layers: readonly Layer[]): TextEdit[] {
    const { source } = this;
    const [first, ...others] = this.written;
    const { text } = source;
    const spanOf = ({ alternatives }: RuleSyntax) => ({
      from: alternatives[0].span.from,
      to: this.endOf(alternatives[alternatives.length - 1].span.to),
    });
    const body = spanOf(first);
    const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
    const lineStart = text.lastIndexOf('\n', first.name.span.from) + 1;
    const definer = text.slice(first.name.span.to, body.from);
    const parting = /\r?\n[ \t]*[|/][ \t]*/.exec(source.at(body))?.[0] ?? ` ${source.bar} `;
    const terminator = ['antlr', 'yacc', 'ebnf'].includes(source.notation)
      ? (/^\s*[;.]/.exec(text.slice(body.to))?.[0] ?? '')
      : '';
    const bodies = layers.map(
      ([name, alternatives], at) => (at > 0 ? name + definer : '') + alternatives.join(parting),
    );
    const comments = source
      .highlights()
      .filter(
        (span) =>
          span.role === 'comment' &&
          span.from > body.from &&
          span.to < body.to &&
          !/^(?:\{|\/\*)/.test(source.at(span)),
      );
    return [
      { from: lineStart, to: lineStart, insert: comments.map((span) => source.at(span) + lineEnd).join('') },
      { ...body, insert: bodies.join(terminator + lineEnd.repeat(parting.includes('\n') ? 2 : 1)) },
      ...others.map((rule) => ({
        from: text.slice(0, rule.name.span.from).search(/[,;]?\s*$/),
        to: spanOf(rule).to,
        insert: '',
      })),
    ];
  }
}
