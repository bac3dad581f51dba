// Writes a syntax in the native notation. translation.ts first brings another tool's grammar to what this can say.
import { getOrAdd } from '../../base/collections.ts';
import {
  alternativesOf,
  isReference,
  suffixOf,
  type Expression,
  type Reference,
  type Sequence,
} from '../../grammar/expression.ts';
import type { Conditional, GrammarSyntax, InMode, PatternSyntax, Rewriting } from '../../grammar/syntax.ts';
import { isForeign } from '../../grammar/notation.ts';
import { exampleLine, nativeString } from '../example-lines.ts';
import { identifierOf, Names } from '../names.ts';
import { CHANGE_WORDS, MODE_DIRECTIVE } from './tokens.ts';

const LINE_WIDTH = 100;

/** A line of some words, less those that are absent. */
type Words = (string | false | undefined)[];
const lineOf = (words: Words) => words.filter(Boolean).join(' ');

export function writeNative(syntax: GrammarSyntax, starts: readonly string[]): string {
  return new Writer(syntax).write(starts);
}

class Writer {
  private readonly names = new Names<string>(new Set(['ε']));
  /** The rule that stands for a choice of nothing, once one has been written. */
  private never: string | undefined;

  constructor(private readonly syntax: GrammarSyntax) {
    // The author's names are given out first, so that they keep them.
    for (const { name } of [...syntax.rules, ...syntax.tokens]) if (/^\w+$/.test(name.text)) this.nameOf(name.text);
  }

  write(starts: readonly string[]): string {
    const rules = this.rules();
    const sections = [this.header(starts), rules, this.operators(), this.tokens(), this.errorModel(), this.examples()];
    const written = sections.filter(({ length }) => length > 0).map((lines) => lines.join('\n'));
    return `${written.join('\n\n')}\n`;
  }

  private header(starts: readonly string[]): string[] {
    const { model, table, ignoreCase, skipWhitespace, isContextual } = this.syntax;
    return [
      lineOf(['@start', ...starts.map((start) => this.nameOf(start))]),
      model && `@model ${model.text}`,
      table && `@table ${nativeString(table.file.text)} ${this.nameOf(table.rule.text)}`,
      ignoreCase && '@ignorecase',
      !skipWhitespace && '@keepspaces',
      isContextual && '@contextual',
    ].filter((line) => typeof line === 'string');
  }

  private rules(): string[] {
    const byName = new Map<string, Sequence[]>();
    for (const { name, alternatives } of this.syntax.rules) getOrAdd(byName, name.text, () => []).push(...alternatives);
    const rules = Array.from(byName, ([name, alternatives]) => {
      const written = this.alternatives(alternatives);
      const line = `${this.nameOf(name)} = ${written.join(' | ')}`;
      if (line.length <= LINE_WIDTH || written.length === 1) return line;
      return [`${this.nameOf(name)} =`, ...written].join('\n  | ');
    });
    return this.never === undefined ? rules : [...rules, `${this.never} = ${this.never}`];
  }

  private alternatives(alternatives: readonly Sequence[]): string[] {
    if (alternatives.length === 0) return [(this.never ??= this.names.of('', 'never'))];
    return alternatives.map(({ items, precedence, label, weight }) =>
      lineOf([
        items.map((item) => this.term(item)).join(' ') || 'ε',
        precedence && `@prec ${this.reference(precedence)}`,
        label && `-> ${identifierOf(label)}`,
        weight !== undefined && `[${weight.toFixed(6).replace(/\.?0+$/, '')}]`,
      ]),
    );
  }

  private term(term: Expression): string {
    if (term.kind !== 'repeat' || term.field !== undefined) return this.atom(term);
    const { item, separator } = term;
    const isBare = item.kind === 'repeat' && !item.separator;
    const repetition = (isBare ? this.term(item) : this.atom(item)) + suffixOf(term);
    return separator ? `${repetition} ${separator.mayTrail ? '%%' : '%'} ${this.atom(separator.item)}` : repetition;
  }

  private atom({ field, ...term }: Expression): string {
    const written = isReference(term)
      ? this.reference(term)
      : `(${this.alternatives(alternativesOf(term)).join(' | ')})`;
    return field === undefined ? written : `${identifierOf(field)}:${written}`;
  }

  private operators(): string[] {
    return this.syntax.operators.map(
      ({ associativity, operators }) => `@${associativity} ${this.references(operators)}`,
    );
  }

  private tokens(): string[] {
    const { fragments, modes, softKeywords, samples, brackets, tight } = this.syntax;
    return [
      ...fragments.map(({ name, pattern }) => `@fragment ${name.text} = ${patternOf(pattern)}`),
      ...this.inMode(undefined),
      ...modes.flatMap(({ name, includes }) => [
        lineOf([MODE_DIRECTIVE, name.text, includes.length > 0 && 'with', ...includes.map(({ text }) => text)]),
        ...this.inMode(name.text).map((line) => `  ${line}`),
      ]),
      ...softKeywords.map(({ token, keywords }) => `@soft ${this.nameOf(token.text)} ${this.references(keywords)}`),
      ...samples.map(({ name, sample }) => `@sample ${this.nameOf(name.text)} ${nativeString(sample.text)}`),
      ...this.layout(),
      ...this.context(),
      ...(brackets.length > 0 ? [`@brackets ${this.references(brackets.flat())}`] : []),
      ...tight.map(({ terminal, side }) => `@tight ${side} ${this.reference(terminal)}`),
    ];
  }

  private inMode(mode: string | undefined): string[] {
    const { tokens, skips, switches, mends } = this.syntax;
    const linesOf = <Item extends InMode>(items: readonly Item[], write: (item: Item) => string) =>
      items.filter((item) => item.mode === mode).map((item) => write(item) + changesOf(item));
    return [
      ...linesOf(switches, ({ literal, isBefore }) => `${isBefore ? '@before' : '@on'} ${this.reference(literal)}`),
      ...linesOf(tokens, ({ name, pattern }) => `${this.nameOf(name.text)} = ${patternOf(this.notEmpty(pattern))}`),
      ...linesOf(skips, (pattern) => `@skip ${patternOf(this.notEmpty(pattern))}`),
      ...linesOf(mends, (mend) => `@mend ${this.reference(mend.terminal)} ${rewritingOf({ changes: [mend] })}`),
    ];
  }

  private layout(): string[] {
    if (!this.syntax.layout) return [];
    const { newline, indent, dedent, openers, blockWords } = this.syntax.layout;
    return [
      lineOf([
        '@layout',
        ...[newline, indent, dedent].map(({ text }) => this.nameOf(text)),
        openers.length > 0 && `after ${this.references(openers)}`,
        blockWords.length > 0 && `for ${this.references(blockWords)}`,
      ]),
    ];
  }

  private context(): string[] {
    const { terminator, declarations, doubts } = this.syntax;
    const exceptions = terminator?.exceptions.length ? `except ${this.references(terminator.exceptions)}` : undefined;
    return [
      ...(terminator ? [lineOf(['@terminator', this.nameOf(terminator.name.text), exceptions])] : []),
      ...declarations.map(
        (each) => `@declare ${this.nameOf(each.token.text)} ${this.nameOf(each.among.text)} ${conditionalOf(each)}`,
      ),
      ...doubts.map((each) => `@doubt ${nativeString(each.reason)} ${conditionalOf(each)}`),
    ];
  }

  private errorModel(): string[] {
    const { standIns, rewrites, gestures, radius, evidence, discounts, costs } = this.syntax;
    return [
      ...rewrites.map(({ cost, reason, ...rewriting }) =>
        lineOf([`@rewrite ${cost}`, reason !== undefined && nativeString(reason), rewritingOf(rewriting)]),
      ),
      ...gestures.map((gesture) => `@gesture ${nativeString(gesture.summary)} ${rewritingOf(gesture)}`),
      ...(radius === undefined ? [] : [`@radius ${radius}`]),
      ...(evidence === undefined ? [] : [`@evidence ${evidence}`]),
      ...Object.entries(discounts).map(([name, amount]) => `@discount ${amount} ${name}`),
      ...standIns.map(({ terminal, standIn }) => `@ranklike ${this.references([standIn, terminal])}`),
      ...costs.map(({ terminal, cost, only }) => lineOf([`@cost ${cost}`, only, this.reference(terminal)])),
    ];
  }

  private examples(): string[] {
    return this.syntax.examples.map((example) =>
      example.expectation === 'none' ? `# ${example.text}` : (exampleLine('native', example) as string),
    );
  }

  /** Other tools allow a pattern that matches the empty text, and never take that match. */
  private notEmpty(pattern: PatternSyntax): PatternSyntax {
    // Another tool's grammar has a fragment only for a part that uses itself, and that reads something first.
    const withoutCalls = this.syntax.fragments.reduce(
      (text, { name }) => text.replaceAll(`{${name.text}}`, '[]'),
      pattern.text,
    );
    const matchesEmpty =
      isForeign(this.syntax.notation) && new RegExp(withoutCalls, pattern.flags.replace('l', '')).test('');
    return matchesEmpty ? { ...pattern, text: `(?=[^])(?:${pattern.text})` } : pattern;
  }

  private references(references: readonly Reference[]): string {
    return references.map((each) => this.reference(each)).join(' ');
  }

  private reference({ kind, text }: Reference): string {
    return kind === 'literal' ? nativeString(text) : this.nameOf(text);
  }

  private nameOf(name: string): string {
    const isAnonymousPattern = /^[[/]/.test(name);
    return this.names.of(name, isAnonymousPattern ? 'CHARS' : identifierOf(name));
  }
}

function changesOf({ changes = [] }: InMode): string {
  const words = changes.map((change) => lineOf([CHANGE_WORDS[change.kind], change.kind !== 'pop' && change.mode]));
  return words.length > 0 ? ` -> ${words.join(' ')}` : '';
}

function patternOf({ text, flags }: PatternSyntax): string {
  const escaped = text.replace(/\\[^]|\[(?:[^\]\\]|\\[^])*\]|\//g, (part) => (part === '/' ? '\\/' : part));
  return `/${escaped}/${flags}`;
}

function conditionalOf({ patterns, where, unless }: Conditional): string {
  return lineOf([
    ...patterns.map(patternOf),
    where && `where ${patternOf(where)}`,
    unless && `unless ${patternOf(unless)}`,
  ]);
}

function rewritingOf({ changes, unless, beyond }: Rewriting): string {
  return lineOf([
    ...changes.map(({ pattern, replacement }) => `${patternOf(pattern)} -> ${nativeString(replacement)}`),
    unless && `unless ${patternOf(unless)}`,
    beyond && `beyond ${patternOf(beyond)}`,
  ]);
}
