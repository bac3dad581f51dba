// Reads grammars as books print them. Where it has to guess, it says so. docs/textbook.md describes the notation.
import { getOrAdd } from '../../base/collections.ts';
import type { Located, Span } from '../../base/text.ts';
import { exampleOf } from '../example-lines.ts';
import type { Highlight } from '../roles.ts';
import { problems } from '../../grammar/problems.ts';
import { emptySyntax, type GrammarSyntax } from '../../grammar/syntax.ts';
import { sequenceOf, type Reference, type Sequence } from '../../grammar/expression.ts';
import { lexerFor, type Lexeme } from './lexemes.ts';
import { RunCutter, type Run } from './runs.ts';
import { ARROW, directivesIn, layoutOf, type Layout, type Statement } from './statements.ts';
import { folded, type Folded } from './typography.ts';

/** A choice that the reader made. */
export interface Guess {
  kind: 'cut' | 'word' | 'empty' | 'closer' | 'slash' | 'nonterminal' | 'terminal' | 'range';
  text: string;
  /** What it was read as, in words or as symbols. */
  readAs: string;
  /** The line that makes the other choice. */
  override: string;
}

export interface TextbookReading {
  syntax: GrammarSyntax;
  guesses: Guess[];
  /** Ascending. */
  highlights: Highlight[];
  isLaidOut: Layout['isLaidOut'];
  /** False if the rules are written with `=` or `:`. */
  hasArrows: boolean;
}

export const TEXTBOOK_DIRECTIVES = ['@start', '@terminals', '@nonterminals', '@cut', '@empty'] as const;
type Directive = (typeof TEXTBOOK_DIRECTIVES)[number];

/** The first kind is empty anywhere. The second is only where it stands alone, as λ is also the calculus's. */
const ALWAYS_EMPTY = /^[εϵ∊ɛє]$/;
const EMPTY_ALONE = /^(?:[λΛ∈Є]|eps|epsilon|lambda|%empty|<empty>|<epsilon>|""|'')$/i;
/** Some books write the empty word so, and others mean a terminal. */
const MAYBE_EMPTY = /^(?:[e$^]|null|nil|empty)$/i;
const ELLIPSIS = /^(?:\.\.\.|…|⋯|\.\.)$/;
const LONGEST_RANGE = 100;

export function readTextbook(source: string): TextbookReading {
  return new Reader(source).read();
}

/** The lexemes between two bars. `span` is where it stands, even if it is empty. */
interface Side {
  lexemes: Lexeme[];
  span: Span;
}

class Reader {
  private readonly syntax = emptySyntax('textbook');
  private readonly guesses = new Map<string, Guess>();
  private readonly highlights: Highlight[] = [];
  private readonly folded: Folded;
  private readonly declared = new Map<string, Located[]>();
  private readonly layout: ReturnType<typeof layoutOf>;
  private readonly names: Set<string>;
  /** Letters of a range are terminals, capitals too. */
  private readonly ranged = new Set<string>();
  /** The unquoted terminals, each of which may yet be a nonterminal with no rule. */
  private readonly bare: { term: Reference; highlight: Highlight }[] = [];

  constructor(private readonly source: string) {
    this.folded = folded(source);
    for (const [name, ...words] of directivesIn(this.folded.text)) {
      this.paint(name.span, 'keyword');
      getOrAdd(this.declared, name.text, () => []).push(...words);
      if (!TEXTBOOK_DIRECTIVES.some((known) => known === name.text))
        this.syntax.problems.push(problems.unknownDirective(this.located(name), [...TEXTBOOK_DIRECTIVES]));
    }
    this.layout = layoutOf(this.folded.text, this.words('@terminals'));
    this.names = new Set([...this.layout.statements.map(({ left }) => left.text), ...this.words('@nonterminals')]);
  }

  read(): TextbookReading {
    const { syntax, layout } = this;
    const sides = this.sidesOf(layout.statements);
    const declared = { terminals: this.words('@terminals'), cuts: this.words('@cut') };
    const cutter = new RunCutter(this.names, sides.flat().flatMap(runsIn), declared);
    syntax.rules = layout.statements.map(({ left, arrow }, at) => {
      this.paint(left.span, 'definition');
      this.paint(arrow, 'operator');
      this.checkForEbnf(sides[at]);
      const alternatives = sides[at].flatMap(
        (side, place) => this.rangeAt(sides[at], place) ?? this.alternativesOf(side, cutter),
      );
      return { name: this.located(left), alternatives };
    });
    this.checkLeftSides(sides.flat().flatMap(({ lexemes }) => lexemes));
    this.settleCapitals(cutter.isLettered);
    this.noteMaybeEmpty();
    syntax.start = (this.declared.get('@start') ?? []).slice(0, 1).map((name) => this.located(name));
    this.takeOtherLines();
    const highlights = this.highlights.sort((a, b) => a.from - b.from);
    return {
      syntax,
      guesses: [...this.guesses.values()],
      highlights,
      isLaidOut: layout.isLaidOut,
      hasArrows: new RegExp(ARROW, 'u').test(layout.text),
    };
  }

  private words(directive: Directive): Set<string> {
    return new Set(this.declared.get(directive)?.map(({ text }) => text));
  }

  private located({ text, span }: Located): Located {
    return { text, span: this.folded.inSource(span) };
  }

  private paint(span: Span, role: Highlight['role'], isCut = false): void {
    if (span.to > span.from) this.highlights.push({ ...this.folded.inSource(span), role, ...(isCut && { isCut }) });
  }

  private guess(kind: Guess['kind'], text: string, readAs: string, directive: Directive = '@terminals'): void {
    getOrAdd(this.guesses, text, () => ({ kind, text, readAs, override: `${directive} ${text}` }));
  }

  /** By statement. A slash is a bar where no nonterminal would have a choice without it. */
  private sidesOf(statements: readonly Statement[]): Side[][] {
    const lex = lexerFor([...this.names], [...this.words('@terminals')]);
    const lines = statements.map(({ pieces }) => pieces.map((piece) => lex(this.layout.text, piece)));
    const hasChoice =
      lines.some((own) => own.length > 1 || own[0].some(({ kind }) => kind === 'bar')) ||
      new Set(statements.map(({ left }) => left.text)).size < statements.length;
    const isSlashed = !hasChoice && !this.words('@terminals').has('/');
    return statements.map(({ arrow, pieces }, at) => {
      const sides: Side[] = [{ lexemes: [], span: arrow }];
      lines[at].forEach((lexemes, line) => {
        const isBlank = () => sides[sides.length - 1].lexemes.length === 0;
        const { from, isAlternative } = pieces[line];
        if (isAlternative) sides.push({ lexemes: [], span: { from: from - 1, to: from } });
        for (const lexeme of lexemes) {
          const isBar = lexeme.kind === 'bar' || (isSlashed && lexeme.text === '/');
          const side = sides[sides.length - 1];
          if (!isBar)
            side.span = {
              from: side.lexemes.push(lexeme) === 1 ? lexeme.span.from : side.span.from,
              to: lexeme.span.to,
            };
          // A bar that begins a line needs nothing before it.
          else if (!(line > 0 && lexeme === lexemes[0] && isBlank())) sides.push({ lexemes: [], span: lexeme.span });
          if (isBar) this.paint(lexeme.span, 'operator');
          if (isBar && lexeme.text === '/') this.guess('slash', '/', 'or');
        }
      });
      return sides;
    });
  }

  /** The alternatives that the dots in `a | b | … | z` stand for. */
  private rangeAt(sides: readonly Side[], place: number): Sequence[] | undefined {
    const [before, own, after] = [-1, 0, 1].map(
      (step) => sides[place + step]?.lexemes.map(({ text }) => text).join(' ') ?? '',
    );
    if (!ELLIPSIS.test(own) || this.words('@terminals').has(own)) return undefined;
    const span = this.folded.inSource(sides[place].span);
    const [first, last] = [before, after].map((end) => /^(["']?)([\p{L}\d])\1$/u.exec(end)?.[2].codePointAt(0) ?? NaN);
    if (!(first < last && last - first < LONGEST_RANGE)) {
      this.syntax.problems.push(
        problems.syntax(
          span,
          'These dots stand between no two letters or digits',
          'Write the alternatives out, or put the dots in quotes.',
        ),
      );
      return [];
    }
    const texts = Array.from({ length: last - first - 1 }, (_, step) => String.fromCodePoint(first + step + 1));
    this.guess('range', own, texts.length > 2 ? `${texts[0]} to ${texts.at(-1)}` : texts.join(' | '));
    for (const text of [before, after, ...texts]) this.ranged.add(text);
    return texts.map((text) => sequenceOf([{ kind: 'literal', text, span }], span));
  }

  private alternativesOf(side: Side, cutter: RunCutter): Sequence[] {
    const { names } = this;
    const kept = this.words('@terminals');
    const weight = side.lexemes.find(({ kind }) => kind === 'weight');
    const lexemes = side.lexemes.filter((each) => each !== weight);
    const alternative: Sequence = sequenceOf([], this.folded.inSource(side.span));
    if (weight) alternative.weight = Number(weight.text.slice(1, -1));
    const isEmpty = (text: string, isAlone: boolean) =>
      !kept.has(text) &&
      !names.has(text) &&
      (ALWAYS_EMPTY.test(text) || this.words('@empty').has(text) || (isAlone && EMPTY_ALONE.test(text)));
    if (lexemes.length === 1 && lexemes[0].text === '∅' && !kept.has('∅')) return [];
    const isSpaced = runsIn(side).some((run) => run.isSpaced);
    for (const { kind, text, span } of lexemes) {
      const symbols = kind === 'run' && !isEmpty(text, lexemes.length === 1) ? cutter.cut({ text, isSpaced }) : [text];
      if (symbols.length > 1 && !this.words('@cut').has(text)) this.guess('cut', text, symbols.join(' '));
      let from = span.from;
      for (const symbol of symbols) {
        const own = { from, to: from + symbol.length };
        const isCut = from > span.from;
        from = own.to;
        if (isEmpty(symbol, lexemes.length === 1 && symbols.length === 1)) {
          if (!ALWAYS_EMPTY.test(symbol) && !this.words('@empty').has(symbol))
            this.guess('empty', symbol, 'the empty word');
          this.paint(own, 'operator', isCut);
          continue;
        }
        const place = this.folded.inSource(own);
        const isName = kind !== 'quoted' && names.has(symbol);
        const spelling = kind === 'quoted' ? this.source.slice(place.from + 1, place.to - 1) : symbol;
        const term: Reference = { kind: isName ? 'name' : 'literal', text: spelling, span: place };
        this.paint(own, isName ? 'nonterminal' : 'string', isCut);
        if (spelling !== '') alternative.items.push(term);
        if (isName || kind === 'quoted' || kept.has(symbol)) continue;
        this.bare.push({ term, highlight: this.highlights[this.highlights.length - 1] });
        if (kind === 'run' && [...symbol].length > 1) this.guess('word', symbol, 'one terminal', '@cut');
        if (kind === 'mark' && new RegExp(`^(?:${ARROW})$`, 'u').test(symbol) && this.isOwnArrow(symbol))
          this.syntax.problems.push(problems.secondArrow(term, this.override(`@terminals ${symbol}`)));
      }
    }
    return [alternative];
  }

  private isOwnArrow(symbol: string): boolean {
    return this.layout.statements.some(({ arrow }) => this.layout.text.slice(arrow.from, arrow.to) === symbol);
  }

  private override(line: string) {
    return overrideEdit(this.source, line);
  }

  /** In `a ( b | c ) d` and in `T { + T }` the brackets are likelier to be EBNF than terminals. */
  private checkForEbnf(sides: readonly Side[]): void {
    const kept = this.words('@terminals');
    const marks = (own: readonly Lexeme[]) => own.map(({ kind, text }) => (kind === 'mark' ? text : 'x')).join(' ');
    const depthOf = (own: readonly Lexeme[]) => marks(own).split(/[([{]/).length - marks(own).split(/[)\]}]/).length;
    const lastClosing = sides.findLastIndex(({ lexemes }) => lexemes.length > 1 && depthOf(lexemes) < 0);
    for (const [at, { lexemes }] of sides.entries()) {
      const isSplit = lexemes.length > 1 && depthOf(lexemes) > 0 && at < lastClosing;
      const opener = lexemes.find(({ kind, text }) => kind === 'mark' && /^[([{]$/.test(text) && !kept.has(text));
      if (opener && (isSplit || /x [{[] (?:[-+*/,;] x|x - x) [}\]]|x \) [*+?]$|^\[ x - x \]/.test(marks(lexemes))))
        this.syntax.problems.push(
          problems.likelyEbnf(this.located(opener), this.override(`@terminals ${opener.text}`)),
        );
    }
  }

  /** A left side such as `aB`, which no right side has by itself, is that of a context-sensitive rule. */
  private checkLeftSides(lexemes: readonly Lexeme[]): void {
    const used = new Set(lexemes.map(({ text }) => text));
    const { statements } = this.layout;
    const letters = new Set(statements.map(({ left }) => left.text).filter((name) => /^\p{Lu}$/u.test(name)));
    const seen = new Set(lexemes.flatMap(({ text }) => [...text]));
    for (const { left } of statements.slice(1)) {
      const symbols = [...left.text];
      const isRow = /^[a-eA-Z]{2,4}$/.test(left.text) && symbols.every((symbol) => seen.has(symbol));
      if (
        isRow &&
        letters.size > 0 &&
        /[A-Z]/.test(left.text) &&
        (/^[a-e]/.test(left.text) || !used.has(left.text)) &&
        !this.words('@nonterminals').has(left.text)
      )
        this.syntax.problems.push(problems.notContextFree(this.located(left)));
    }
  }

  /** By convention a capital with no rule is still a nonterminal. It is a terminal if no text would be valid otherwise. */
  private settleCapitals(isLettered: boolean): void {
    const { syntax } = this;
    const isCapital = ({ text }: Reference) =>
      (isLettered && /^\p{Lu}[\d₀-₉]*'*$/u.test(text) && !this.ranged.has(text)) || /^[<⟨].+[>⟩]$/.test(text);
    const strange = this.bare.filter(({ term }) => isCapital(term));
    const blocked = new Set(strange.map(({ term }) => term as object));
    const productive = new Set<string>();
    for (let size = -1; size < (size = productive.size);)
      for (const { name, alternatives } of syntax.rules)
        if (
          alternatives.some(({ items }) =>
            items.every((term) => (term.kind === 'name' ? productive.has(term.text) : !blocked.has(term))),
          )
        )
          productive.add(name.text);
    const areNames = productive.has([...this.words('@start')][0] ?? syntax.rules[0]?.name.text);
    const ruleless = new Map((this.declared.get('@nonterminals') ?? []).map((name) => [name.text, this.located(name)]));
    const reported = new Set<string>();
    for (const { term, highlight } of strange) {
      const directive = areNames ? '@terminals' : '@nonterminals';
      this.guesses.delete(term.text);
      this.guess(
        areNames ? 'nonterminal' : 'terminal',
        term.text,
        areNames ? 'a nonterminal with no rule' : 'a terminal',
        directive,
      );
      if (!reported.has(term.text))
        syntax.problems.push(problems.hasNoRule({ ...term }, areNames, this.override(`${directive} ${term.text}`)));
      reported.add(term.text);
      if (!areNames) continue;
      term.kind = 'name';
      highlight.role = 'nonterminal';
      getOrAdd(ruleless, term.text, () => term);
    }
    for (const { text, span } of ruleless.values())
      if (!syntax.rules.some(({ name }) => name.text === text))
        syntax.rules.push({ name: { text, span }, alternatives: [] });
  }

  /** It stays a terminal. If it only ever stands alone, and is no letter of a row such as `d | e`, that is told as a guess. */
  private noteMaybeEmpty(): void {
    const rightSides = this.syntax.rules.flatMap(({ alternatives }) =>
      alternatives.map(({ items }) => items as Reference[]),
    );
    const literals = rightSides.flat().filter(({ kind }) => kind === 'literal');
    const inCompany = new Set(rightSides.flatMap((items) => (items.length > 1 ? items.map(({ text }) => text) : [])));
    const alone = new Set(rightSides.flatMap((items) => (items.length === 1 ? items[0].text : [])));
    for (const { term } of this.bare) {
      const { text } = term;
      const isInRow = text.toLowerCase() === 'e' && alone.has(String.fromCharCode(text.charCodeAt(0) - 1));
      if (!MAYBE_EMPTY.test(text) || !literals.includes(term) || inCompany.has(text) || isInRow) continue;
      this.guesses.delete(text);
      this.guess('terminal', text, 'a terminal', '@empty');
    }
  }

  private takeOtherLines(): void {
    const { syntax, layout, source } = this;
    const { inSource } = this.folded;
    for (const span of layout.comments) this.paint(span, 'comment');
    for (const { text, span } of layout.closers) {
      this.guess('closer', text, 'the end of a rule');
      this.paint(span, 'comment');
    }
    for (const span of layout.faults.map(inSource))
      syntax.problems.push(
        problems.syntax(
          span,
          'The left side of a rule is one symbol',
          'Write one nonterminal before the arrow. If this line is a comment, begin it with #.',
        ),
      );
    for (const span of layout.strays) {
      this.paint(span, 'comment');
      syntax.problems.push(problems.strayLine(inSource(span)));
    }
    for (const span of layout.examples.map(inSource)) {
      const line = source.slice(span.from, span.to).trim();
      if (line !== '') syntax.examples.push({ ...exampleOf(line), span });
    }
  }
}

/** Puts a directive on a line of its own, at the top. */
export function overrideEdit(source: string, line: string): { from: number; to: number; insert: string } {
  const from = Number(source.startsWith('\uFEFF'));
  return { from, to: from, insert: line + (/\r\n|\r|\n/.exec(source)?.[0] ?? '\n') };
}

function runsIn({ lexemes }: Side): Run[] {
  const isWord = ({ kind }: Lexeme) => kind === 'run' || kind === 'name';
  const isSpaced = lexemes.some(
    (each, at) => at > 0 && isWord(each) && isWord(lexemes[at - 1]) && lexemes[at - 1].span.to < each.span.from,
  );
  return lexemes.flatMap(({ kind, text }) => (kind === 'run' ? { text, isSpaced } : []));
}
