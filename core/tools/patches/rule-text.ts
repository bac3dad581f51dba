// The text of one rule, and the edits that put several rules in its place.
import { applied } from '../../base/edits.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import type { Expression, Sequence } from '../../grammar/expression.ts';
import type { RuleSyntax } from '../../grammar/syntax.ts';
import type { Network } from '../../parsers/network/network.ts';
import type { Source } from './source.ts';

/** A rule as it is to be written. */
export interface NewRule {
  name: string;
  alternatives: string[];
}

export interface Rewrite {
  summary: string;
  /** The first has the old rule's name. */
  rules: NewRule[];
}

/** An action or a block comment, which belongs to the alternative before it. */
const TRAILER = /^(?:\{|\/\*)/;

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
    return this.source.notation !== 'jflap' && !this.written.some(({ name }) => name.span.inFile);
  }

  isSelf(term: Expression | undefined): boolean {
    return term?.kind === 'name' && term.text === this.name;
  }

  freshName(): string {
    for (let count = 1; ; count++) {
      const name = this.name.replace(/(?<=^<.*)>$|'*$/, (end) => `${count}${end}`);
      if (this.taken.has(name)) continue;
      this.taken.add(name);
      return this.self.replace(this.name, name);
    }
  }

  /** An alternative with its trailers, and with other texts for some of its terms. */
  textOf({ items, span }: Sequence, replacements: ReadonlyMap<Expression, string> = new Map()): string {
    if (items.length === 0) return this.source.nothing;
    const edits = items.flatMap((term) => {
      const insert = replacements.get(term);
      return insert === undefined ? [] : { from: term.span.from - span.from, to: term.span.to - span.from, insert };
    });
    return applied(this.source.at({ from: span.from, to: this.endOfTrailers(span.to) }), edits);
  }

  /** The new rules are laid out as the old one is, and the comments from between its alternatives go above. */
  editsOf(rules: readonly NewRule[]): TextEdit[] {
    const { source } = this;
    const { text } = source;
    const [first, ...others] = this.written;
    const body = this.bodyOf(first);
    const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
    const lineStart = text.lastIndexOf('\n', first.name.span.from) + 1;
    const definer = text.slice(first.name.span.to, body.from);
    const parting = /\r?\n[ \t]*[|/][ \t]*/.exec(source.at(body))?.[0] ?? ` ${source.bar} `;
    const isTerminated = ['antlr', 'yacc', 'ebnf'].includes(source.notation);
    const terminator = (isTerminated && /^\s*[;.]/.exec(text.slice(body.to))?.[0]) || '';
    const bodies = rules.map(
      ({ name, alternatives }, at) => (at > 0 ? name + definer : '') + alternatives.join(parting),
    );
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
      { from: lineStart, to: lineStart, insert: comments.map((comment) => comment + lineEnd).join('') },
      { ...body, insert: bodies.join(terminator + lineEnd.repeat(parting.includes('\n') ? 2 : 1)) },
      ...removals,
    ];
  }

  private bodyOf({ alternatives }: RuleSyntax): Span {
    return { from: alternatives[0].span.from, to: this.endOfTrailers(alternatives[alternatives.length - 1].span.to) };
  }

  private endOfTrailers(offset: number): number {
    let end = offset;
    for (const span of this.source.highlights().filter(({ from }) => from >= offset)) {
      if (span.role !== 'comment' || !TRAILER.test(this.source.at(span))) break;
      end = span.to;
    }
    return end;
  }
}
