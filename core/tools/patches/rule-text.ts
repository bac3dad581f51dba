// The text of one rule, and the edits that put several rules in its place.
import { isPatchable } from '../../grammar/notation.ts';
import { applied } from '../../base/edits.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import { leavesOf, type Expression, type Sequence } from '../../grammar/expression.ts';
import type { RuleSyntax } from '../../grammar/syntax.ts';
import type { Network } from '../../parsers/network/network.ts';
import type { Source } from './source.ts';
import { declarationsLike, endOfAlternative } from './yacc-text.ts';

/** A rule as it is to be written. */
export interface NewRule {
  name: string;
  alternatives: string[];
}

export interface Rewrite {
  summary: string;
  edits: TextEdit[];
}

/** An action or a block comment, which belongs to the alternative before it. */
const TRAILER = /^(?:\{|\/\*|[[<])/;
const ANTLR_LABEL = /#\s*(\w+)(?=\s*(?:\/\*[^]*\*\/)?$)/;

export class RuleText {
  readonly alternatives: Sequence[];
  /** Its name as a right side writes it. */
  readonly self: string;
  /** There are several where rules of one name add up. */
  private readonly written: RuleSyntax[];
  private readonly taken: Set<string>;

  constructor(
    readonly source: Source,
    readonly network: Network,
    readonly name: string,
  ) {
    this.written = network.grammar.syntax.rules.filter((rule) => rule.name.text === name);
    this.alternatives = this.written.flatMap(({ alternatives }) => alternatives);
    this.self = source.spellingOf(network.symbolOf({ kind: 'name', text: name }));
    this.taken = new Set(network.names);
  }

  get isEditable(): boolean {
    return isPatchable(this.source.notation) && !this.written.some(({ name }) => name.span.inFile);
  }

  isSelf(term: Expression | undefined): boolean {
    return term?.kind === 'name' && term.text === this.name;
  }

  freshName(): string {
    const { source } = this;
    const hasOtherNames = source.notation === 'antlr' || source.notation === 'yacc';
    for (let count = 1; ; count++) {
      const name = this.name.replace(/(?<=^<.*)>$|'*$/, (end) => `${count}${end}`);
      if (this.taken.has(name) || (hasOtherNames && source.freshLabel(name) !== name)) continue;
      this.taken.add(name);
      return this.self.replace(this.name, name);
    }
  }

  /** An alternative with its trailers, with other texts for some of its terms, and with some more edits. */
  textOf(
    alternative: Sequence,
    replacements: ReadonlyMap<Expression, string> = new Map(),
    more: readonly TextEdit[] = [],
  ): string {
    const { source } = this;
    const { items, span } = alternative;
    const whole = { from: span.from, to: this.endOfTrailers(span.to) };
    if (items.length === 0 && !/[{#]|->\s*\w/.test(source.at(whole))) return source.nothing;
    const changed = [...replacements].filter(([term, insert]) => source.at(term.span) !== insert);
    const renamed = new Map<string, string>();
    const edits = changed.map(([term, insert]) => {
      if (source.notation !== 'antlr') return { ...term.span, insert };
      const namesakes = leavesOf(alternative).filter((each) => source.at(each.span) === source.at(term.span));
      if (namesakes.length === 1) renamed.set(source.at(term.span), insert);
      // In ANTLR, a label stands for one rule in all the alternatives that have no label of their own.
      if (term.field === undefined || alternative.label !== undefined) return { ...term.span, insert };
      const labelled = source.labelled(term.span);
      renamed.set(term.field, source.freshLabel(term.field));
      const label = source
        .at({ from: labelled.from, to: term.span.from })
        .replace(/\w+/, source.freshLabel(term.field));
      return { ...labelled, insert: label + insert };
    });
    const shifted = [...edits, ...more]
      .map(({ from, to, insert }) => ({ from: from - span.from, to: to - span.from, insert }))
      .sort((a, b) => a.from - b.from || a.to - b.to);
    return applied(source.at(whole), shifted).replace(/(?<=\$)\w+/g, (word) => renamed.get(word) ?? word);
  }

  /**
   * Gives the rule other alternatives, if `own` has any, and puts new rules after it. Those are laid out, marked and
   * declared as it is. The comments from between its old alternatives go above.
   */
  editsOf(own: readonly string[] | undefined, offshoots: readonly NewRule[]): TextEdit[] {
    const { source } = this;
    const { text, notation } = source;
    const [first, ...others] = this.written;
    const body = this.bodyOf(first);
    const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
    const lineStart = text.lastIndexOf('\n', first.name.span.from) + 1;
    const marks = notation === 'lark' ? /[?!]*$/.exec(text.slice(lineStart, first.name.span.from))?.[0] : '';
    const definer = text.slice(first.name.span.to, body.from);
    const parting = /\r?\n[ \t]*[|/][ \t]*/.exec(source.at(body))?.[0] ?? ` ${source.bar} `;
    const isTerminated = ['antlr', 'yacc', 'ebnf'].includes(notation);
    const terminator = (isTerminated && /^\s*[;.]/.exec(text.slice(body.to))?.[0]) || (notation === 'antlr' ? ';' : '');
    const gap = terminator + lineEnd.repeat(parting.includes('\n') ? 2 : 1);
    const labels = new Set(own ? [] : this.alternatives.flatMap(({ label }) => label ?? []));
    const bodyOf = (alternatives: readonly string[]) => this.withLabels(alternatives, labels).join(parting);
    const fresh = own && bodyOf(own);
    const added = offshoots
      .map(({ name, alternatives }) => gap + marks + name + definer + bodyOf(alternatives))
      .join('');
    const names = offshoots.map(({ name }) => name);
    const declarations = notation === 'yacc' ? declarationsLike(source, this.name, names) : [];
    if (fresh === undefined) return [...declarations, { from: body.to, to: body.to, insert: added }];

    const comments = source
      .highlights()
      .filter(({ role, from, to }) => role === 'comment' && from > body.from && to < body.to)
      .map((span) => source.at(span))
      .filter((comment) => !TRAILER.test(comment));
    const removals = others.map((rule) => ({
      from: text.slice(0, rule.name.span.from).search(/[,;]?\s*$/),
      to: this.bodyOf(rule).to,
      insert: '',
    }));
    return [
      ...declarations,
      { from: lineStart, to: lineStart, insert: comments.map((comment) => comment + lineEnd).join('') },
      { ...body, insert: fresh + added },
      ...removals,
    ];
  }

  /** ANTLR wants a label on every alternative of a rule or on none, and no label in two rules. `used` are the rule's so far. */
  private withLabels(alternatives: readonly string[], used: Set<string>): readonly string[] {
    if (this.source.notation !== 'antlr' || !alternatives.some((each) => ANTLR_LABEL.test(each))) return alternatives;
    return alternatives.map((alternative) => {
      const old = ANTLR_LABEL.exec(alternative)?.[1];
      const label = old && !used.has(old) ? old : this.source.freshLabel(old ?? `${this.name}Next`, used);
      used.add(label);
      return old ? alternative.replace(ANTLR_LABEL, (own) => own.replace(old, label)) : `${alternative} # ${label}`;
    });
  }

  private bodyOf({ alternatives }: RuleSyntax): Span {
    return { from: alternatives[0].span.from, to: this.endOfTrailers(alternatives[alternatives.length - 1].span.to) };
  }

  private endOfTrailers(offset: number): number {
    if (this.source.notation === 'yacc') return endOfAlternative(this.source, offset);
    let end = offset;
    for (const span of this.source.highlights().filter(({ from }) => from >= offset)) {
      if (span.role !== 'comment' || !TRAILER.test(this.source.at(span))) break;
      end = span.to;
    }
    return end;
  }
}
