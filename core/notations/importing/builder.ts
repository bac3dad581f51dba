// Turns another tool's definitions into this one's rules and tokens.
import { reachable } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { plural, type Located, type Span } from '../../base/text.ts';
import { fail } from '../../grammar/failure.ts';
import { problems } from '../../grammar/problems.ts';
import {
  emptySyntax,
  type GrammarSyntax,
  type PatternSyntax,
  type RuleSyntax,
  type Settings,
} from '../../grammar/syntax.ts';
import type { Notation } from '../../grammar/notation.ts';
import { classOf, codeOf, escaped, normalized, single, type Ranges } from '../../regular/characters.ts';
import { bare, childrenOf, namesIn, type Definition, type Expression, type Leaf } from '../../grammar/expression.ts';
import { characterSets } from '../../grammar/token-bodies.ts';
import { simplified } from '../../grammar/simplify.ts';
import { identifierOf } from '../names.ts';
import { StandIns } from './stand-ins.ts';
import { shortClassOf } from '../../regular/unicode.ts';

/** A recursive token is expanded to this depth. */
const RECURSION_DEPTH = 4;
const MARKS: Record<string, string | undefined> = { '0 1': '?', '0 Infinity': '*', '1 Infinity': '+' };
const NO_MATCH = '(?!)';

export function quoted(text: string): string {
  return Array.from(text, (character) => escaped(codeOf(character))).join('');
}

export class Builder {
  readonly syntax: GrammarSyntax;
  /** What a name stands for inside a token. */
  readonly parts = new Map<string, Expression>();
  /** The tokens that are one fixed text. Those become literals. */
  readonly literals = new Map<string, string>();
  /** The characters that an expression matches, if it always matches one. */
  readonly rangesOf = characterSets(this.parts);
  readonly standIns: StandIns;
  /** Whether a part that uses itself becomes a fragment. If not, it is written out to a fixed depth. */
  callsRecursiveParts = false;
  private readonly warned = new Set<string>();

  constructor(notation: Notation, settings: Settings = {}) {
    this.syntax = emptySyntax(notation);
    this.standIns = new StandIns(this.syntax, settings);
  }

  /** Warns of something that cannot be imported. */
  warn(span: Span, message: string, hint: string): void {
    const warning = `${span.inFile?.from ?? span.from} ${message}`;
    if (this.warned.has(warning)) return;
    this.warned.add(warning);
    this.syntax.problems.push(problems.notImported(span, message, hint));
  }

  /** For code that is not expected to decide what is valid. One note stands for all of it. */
  leaveOut(code: readonly { span: Span }[]): void {
    const what =
      code.length === 1 ? 'This code is' : `This code, and that at ${plural(code.length - 1, 'other place')}, is`;
    if (code.length > 0)
      this.syntax.problems.push(
        problems.leftOut(code[0].span, `${what} not run`, 'It is taken to have no say in which texts are valid.'),
      );
  }

  addRule({ name, body }: Definition, termsOfLeaf = (leaf: Leaf) => this.termsOf(leaf)): RuleSyntax {
    const rule = { name, alternatives: simplified(body, termsOfLeaf) };
    this.syntax.rules.push(rule);
    return rule;
  }

  addToken({ name, body }: Definition): void {
    const only = bare(body);
    if (only.kind === 'literal' && only.text !== '' && !only.ignoresCase) this.literals.set(name.text, only.text);
    else this.syntax.tokens.push({ name, pattern: this.patternOf(body, name) });
  }

  /** A name with no definition stands for itself, as a word. */
  spellByName({ text, span }: Located, spelling = text): void {
    if (!this.literals.has(text)) this.literals.set(text, spelling);
    this.syntax.uses.push({ text, span });
  }

  /** Specifications often define a name only in prose. Such a name is spelt as it is written, with a warning. */
  excuseUndefined(rules: readonly Definition[], defined: Iterable<string>): void {
    const known = new Set(defined);
    for (const name of rules.flatMap(({ body }) => namesIn(body))) {
      if (known.has(name.text) || this.literals.has(name.text)) continue;
      this.syntax.problems.push(problems.leftUndefined(name, known));
      this.spellByName(name);
    }
  }

  termsOf(leaf: Leaf): Expression[] {
    const { span } = leaf;
    if (leaf.kind === 'end') return [leaf];
    if (leaf.kind === 'predicate') return this.standIns.termsOf(leaf);
    if (leaf.kind === 'name') {
      const literal = this.literals.get(leaf.text);
      return [
        literal === undefined ? { kind: 'name', text: leaf.text, span } : { kind: 'literal', text: literal, span },
      ];
    }
    if (leaf.kind === 'literal' && !(leaf.ignoresCase && /\p{L}/u.test(leaf.text)))
      return leaf.text === '' ? [] : [{ kind: 'literal', text: leaf.text, span }];
    // An anonymous pattern is named by its source text.
    const pattern = this.patternOf(leaf, { text: '', span });
    const text = leaf.kind === 'literal' ? leaf.text.toUpperCase() : `/${pattern.text}/`;
    const { tokens, samples } = this.syntax;
    if (!tokens.some(({ name }) => name.text === text)) {
      tokens.unshift({ name: { text, span }, pattern });
      if (leaf.kind === 'literal') samples.push({ name: { text, span }, sample: { text: leaf.text, span } });
    }
    return [{ kind: 'name', text, span }];
  }

  /** A lone regular expression keeps its usual matching. A pattern that is built from rules takes the longest match. */
  patternOf(body: Expression, { span }: Located): PatternSyntax {
    const only = bare(body);
    const flags = new Set<string>(only.kind === 'regex' ? [] : ['l']);
    const text = this.sourceOf(only, flags, []);
    // Without the u flag, patterns from other languages are read more leniently.
    if (!flags.delete('lenient') || /\\[pPu]\{/.test(text)) flags.add('u');
    return { text, flags: [...flags].join(''), span };
  }

  /** Makes the start the rule that reaches the most other rules, or the first such rule on a tie. */
  startAtWidest(rules: readonly Definition[]): void {
    const uses = new Map(rules.map(({ name, body }) => [name.text, namesIn(body).map(({ text }) => text)]));
    let best = rules.at(0)?.name;
    let most = 0;
    const covered = new Set<string>();
    for (const { name } of rules) {
      if (covered.has(name.text)) continue;
      const reached = reachable([name.text], (user) => uses.get(user) ?? []);
      for (const other of reached) covered.add(other);
      if (reached.size > most) {
        best = name;
        most = reached.size;
      }
    }
    if (best) this.syntax.start.push(best);
    if (best && best !== rules[0].name) this.syntax.problems.push(problems.guessedStart(best));
  }

  private sourceOf(expression: Expression, flags: Set<string>, path: readonly string[]): string {
    const source = this.uncheckedSourceOf(bare(expression), flags, path);
    enforceLimit('patternLength', source.length);
    return source;
  }

  private uncheckedSourceOf(only: Expression, flags: Set<string>, path: readonly string[]): string {
    const inner = (item: Expression, within = path) => this.sourceOf(item, flags, within);
    const ranges = only.kind === 'literal' ? undefined : this.rangesOf(only);
    if (ranges) return shortClassOf(ranges);
    switch (only.kind) {
      case 'end':
        return '$';
      case 'predicate':
        return '';
      case 'set':
        return classOf(only.ranges);
      case 'literal':
        return only.ignoresCase
          ? Array.from(only.text, (character) => classOf(single(character, true))).join('')
          : quoted(only.text);
      case 'regex':
        for (const flag of ['lenient', ...only.flags]) flags.add(flag);
        return `(?:${only.text})`;
      case 'sequence':
        return only.items.map((item) => inner(item)).join('');
      case 'choice':
        return `(?:${only.items.map((item) => inner(item)).join('|')})`;
      case 'repeat': {
        const { min, max } = only;
        const mark = MARKS[`${min} ${max}`] ?? `{${min},${max < Infinity ? max : ''}}`;
        const item = inner(only.item);
        return `${/^(\\?.|\[(?:[^\]\\]|\\.)*\])$/.test(item) ? item : `(?:${item})`}${mark}${only.isLazy ? '?' : ''}`;
      }
      case 'except':
        return this.differenceOf(only, inner);
      case 'name': {
        const part = this.parts.get(only.text);
        if (!part) return fail(only.span, `${only.text} is not a token`, 'A token may be made only of other tokens.');
        const depth = path.filter((name) => name === only.text).length;
        if (depth > 0 && this.callsRecursiveParts) return this.callOf(only, part, flags);
        if (depth > 0)
          this.warn(
            only.span,
            `${only.text} nests only ${RECURSION_DEPTH} deep here`,
            'A token is a regular expression.',
          );
        enforceLimit('grammarNesting', path.length);
        return depth < RECURSION_DEPTH ? inner(part, [...path, only.text]) : NO_MATCH;
      }
    }
  }

  private callOf({ text, span }: Located, part: Expression, flags: Set<string>): string {
    const { fragments } = this.syntax;
    const name = identifierOf(text);
    if (!fragments.some((fragment) => fragment.name.text === name)) {
      const pattern = { text: '', flags: '', span };
      fragments.push({ name: { text: name, span }, pattern });
      pattern.text = this.sourceOf(part, flags, [text]);
    }
    return `{${name}}`;
  }

  /** Translates `A - B` where A is one character or B is some words, and the idiom `A* - (A* B A*)`. Otherwise it warns and ignores B. */
  private differenceOf(
    { item, excluded, span }: Extract<Leaf, { kind: 'except' }>,
    inner: (item: Expression) => string,
  ): string {
    const kept = bare(item);
    const cut = bare(excluded);
    if (this.rangesOf(kept)) return `(?!${inner(cut)})${inner(kept)}`;
    if (
      kept.kind === 'repeat' &&
      cut.kind === 'sequence' &&
      cut.items.length === 3 &&
      bare(cut.items[0]).kind === 'repeat'
    )
      return `(?:(?!${inner(cut.items[1])})${inner(kept.item)})${kept.min > 0 ? '+' : '*'}`;
    if (this.isFinite(cut)) {
      // A word is left out only where the token would not read on past it.
      const last = normalized(this.lengthenersOf(kept, new Set()));
      return `(?!${inner(cut)}(?!${shortClassOf(last)}))${inner(kept)}`;
    }
    this.warnOfDifference(span);
    return inner(kept);
  }

  private isFinite(expression: Expression): boolean {
    if ('items' in expression) return expression.items.every((item) => this.isFinite(item));
    return expression.kind === 'literal' || this.rangesOf(expression) !== undefined;
  }

  /** The characters of its loops and options, by which a match may grow. */
  private lengthenersOf(expression: Expression, seen: Set<Expression>, isOptional = false): Ranges {
    const only = bare(expression);
    const ranges = this.rangesOf(only);
    if (ranges || seen.has(only)) return (isOptional && ranges) || [];
    seen.add(only);
    const part = only.kind === 'name' ? this.parts.get(only.text) : undefined;
    const inner = part ? [part] : childrenOf(only);
    return inner.flatMap((item) => this.lengthenersOf(item, seen, isOptional || only.kind === 'repeat'));
  }

  warnOfDifference(span: Span): void {
    this.warn(span, 'This difference is not applied', 'More texts are valid here than in the original.');
  }
}
