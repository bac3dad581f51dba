// Yacc and Bison, and the dialect of grmtools. The lexer is in another file, so tokens are spelt by their names.
import { getOrAdd } from '../../base/collections.ts';
import type { Alternative, GrammarSyntax, Located, Term } from '../syntax.ts';
import { Builder, quoted } from './builder.ts';
import { unescaped } from './characters.ts';
import { C_COMMENT, Cursor, located, nested, scan, type Lexeme, type Lexemes } from './cursor.ts';
import { stratified, type Precedence } from './precedence.ts';

const SECTION = '%%';

export const YACC: Lexemes = [
  // All after the second %% is code.
  [
    'comment',
    (source, from, before) =>
      source.startsWith(SECTION, from) && before.some(({ text }) => text === SECTION) ? source.length : undefined,
  ],
  ['comment', C_COMMENT],
  ['action', /%\{[^]*?(?:%\}|$)/y],
  ['action', nested('{', '}')],
  ['comment', /\[[\w.-]+\]|->(?:[^:\r\n]|::)*(?=:)/y],
  ['comment', typeTag],
  ['string', /'(?:[^'\\\r\n]|\\.)+'|"(?:[^"\\\r\n]|\\.)*"/y],
  ['directive', /%%|%\?|%[a-z_-]+/y],
  ['name', /[a-z_.][\w.-]*/iy],
  ['number', /0x[\da-f]+|\d+/iy],
  ['operator', /[:;|=]/y],
];

interface Declared {
  name: Located;
  /** Another way to write it, or a description. */
  alias?: Located;
}

interface Written extends Alternative {
  /** The token whose precedence this alternative takes. */
  like: string | undefined;
}

const PRECEDENCES = ['%left', '%right', '%nonassoc', '%precedence', '%binary'];

/** What a description such as `<Name>` is taken to stand for. */
const GUESSES: [description: RegExp, pattern: string, sample: string][] = [
  [/^<(name|id\w*)>$/i, '[A-Za-z_]\\w*', 'x'],
  [/^<(num|int)\w*>$/i, '0[xX][\\da-fA-F]+|\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?', '1'],
  [/^"?<string>"?$/i, String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`, '""'],
];

export function readYacc(source: string): GrammarSyntax {
  return new Reader(source).read();
}

class Reader {
  private readonly builder = new Builder('yacc');
  private readonly cursor: Cursor;
  private readonly tokens = new Map<string, Declared>();
  private readonly byAlias = new Map<string, string>();
  private readonly levels: { symbols: Lexeme[]; associativity: string }[] = [];
  private readonly rules = new Map<string, { name: Located; alternatives: Written[] }>();
  private readonly precedences = new Map<string, Precedence>();

  constructor(source: string) {
    this.cursor = new Cursor(scan(source, YACC), "After %%, a rule looks like: list : item | list ',' item ;");
  }

  read(): GrammarSyntax {
    const { cursor, builder } = this;
    while (!cursor.accept(SECTION)) this.readDeclaration();
    while (cursor.next) {
      if (cursor.next.kind === 'directive') this.readDeclaration();
      else if (!cursor.accept(';')) this.readRule();
    }

    // Bison lets a precedence be declared among the rules, and even after them.
    this.levels.forEach(({ symbols, associativity }, level) => {
      for (const symbol of symbols) this.precedences.set(this.termOf(symbol).text, { level, associativity });
    });
    const used = new Set(
      [...this.rules.values()].flatMap(({ alternatives }) =>
        alternatives.flatMap(({ terms }) => terms.map((term) => ('text' in term ? term.text : ''))),
      ),
    );
    this.addTokens([...this.tokens.values()].filter(({ name }) => used.has(name.text)));
    const precedenceOf = (term: Term) =>
      'text' in term && !(term.kind === 'name' && this.rules.has(term.text))
        ? this.precedences.get(term.text)
        : undefined;
    for (const { name, alternatives } of this.rules.values()) {
      const ranked = alternatives.map((each) => ({ ...each, precedence: this.precedences.get(each.like ?? '') }));
      for (const rule of stratified(name, ranked, precedenceOf)) {
        const lowered = rule.alternatives.map(({ terms, span }) => ({
          span,
          terms: terms.flatMap((term) => (term.kind === 'name' ? builder.termsOf({ ...term, kind: 'name' }) : term)),
        }));
        builder.syntax.rules.push({ ...rule, alternatives: lowered });
      }
    }
    return builder.syntax;
  }

  private readDeclaration(): void {
    const { cursor, builder } = this;
    const code = cursor.acceptKind('action');
    if (code) return builder.warn(code, 'This code is not run', 'Only the syntax is imported.');
    const { text } = cursor.take('directive', `a declaration or ${SECTION}`);
    const symbols: Lexeme[] = [];
    while (cursor.next && cursor.next.kind !== 'directive' && !cursor.next.text.startsWith('%{') && !cursor.accept(';'))
      symbols.push(cursor.advance());
    const named = symbols.filter(({ kind }) => kind === 'name' || kind === 'string');
    if (text === '%start' && named.length > 0) builder.syntax.start.push(...named.map(located));
    if (PRECEDENCES.includes(text))
      this.levels.push({ symbols: named, associativity: text === '%binary' ? 'nonassoc' : text.slice(1) });
    if (![...PRECEDENCES, '%token', '%term', '%epp'].includes(text)) return;
    named.forEach((symbol, index) => {
      const before = named[index - 1] as Lexeme | undefined;
      const isAlias =
        before &&
        symbol.kind === 'string' &&
        (text === '%epp' || (!PRECEDENCES.includes(text) && before.kind === 'name' && symbol.text[0] === '"'));
      if (isAlias) {
        const token = this.declare({ ...located(before), text: contentOf(before) });
        token.alias = { ...located(symbol), text: contentOf(symbol) };
        this.byAlias.set(token.alias.text, token.name.text);
      } else if (symbol.kind === 'name' && symbol.text !== '_') this.declare(located(symbol));
    });
  }

  private declare(name: Located): Declared {
    return getOrAdd(this.tokens, name.text, () => ({ name }));
  }

  private termOf(symbol: Lexeme): Located & { kind: 'name' | 'literal' } {
    const [text, { span }] = [contentOf(symbol), located(symbol)];
    // In grmtools, a token's name is written in quotes.
    const name = symbol.kind === 'name' || (this.tokens.has(text) && text.length > 1) ? text : this.byAlias.get(text);
    return name === undefined ? { kind: 'literal', text, span } : { kind: 'name', text: name, span };
  }

  private readRule(): void {
    const { cursor, builder } = this;
    const name = located(cursor.take('name', 'the name of a rule'));
    cursor.expect(':');
    if (this.rules.has(name.text)) builder.syntax.uses.push(name);
    const { alternatives } = getOrAdd(this.rules, name.text, () => ({ name, alternatives: [] }));
    do {
      const alternative = this.readAlternative();
      const recovery = alternative.terms.find((term) => term.kind === 'name' && term.text === 'error');
      if (recovery)
        builder.warn(
          recovery.span,
          'This alternative recovers from errors, and is left out',
          'Repairs take its place.',
        );
      else alternatives.push(alternative);
      while (cursor.peek(1)?.text === '|' && cursor.accept(';'));
    } while (cursor.accept('|'));
  }

  private readAlternative(): Written {
    const { cursor, builder } = this;
    const from = cursor.next?.from ?? cursor.offset;
    const terms: Term[] = [];
    let [own, declared]: (string | undefined)[] = [];
    while (cursor.next && !cursor.sees('|', ';') && cursor.peek(1)?.text !== ':') {
      const isPredicate = cursor.accept('%?') !== undefined;
      const action = cursor.acceptKind('action');
      if (action)
        builder.warn(
          action,
          isPredicate ? 'This predicate is taken as true' : 'This action is not run',
          'Only the syntax is imported.',
        );
      else if (cursor.accept('%prec')) declared = this.termOf(cursor.advance()).text;
      else if (cursor.sees('%dprec', '%merge')) {
        builder.warn(cursor.advance(), 'This choice between parses does not carry over', 'Both parses are kept.');
        cursor.acceptKind('number');
      } else if (cursor.accept('%expect', '%expect-rr')) cursor.advance();
      else if (!cursor.accept('%empty', '=')) {
        const term = this.termOf(cursor.acceptKind('string') ?? cursor.take('name', 'a symbol'));
        if (term.text !== '') terms.push(term);
        if (term.kind === 'literal' || this.tokens.has(term.text)) own = term.text;
      }
    }
    const span = terms.length > 0 ? { from, to: terms[terms.length - 1].span.to } : cursor.since(from);
    return { terms, span, like: declared ?? own };
  }

  /** A token with an alias may be written either way. Guessed patterns go last, so that they lose to keywords. */
  private addTokens(tokens: readonly Declared[]): void {
    const { builder } = this;
    const guessFor = ({ alias }: Declared) => GUESSES.find(([description]) => description.test(alias?.text ?? ''));
    const whole = (text: string) => quoted(text) + (/\w$/.test(text) ? '\\b' : '');
    for (const token of tokens.toSorted((a, b) => Number(!!guessFor(a)) - Number(!!guessFor(b)))) {
      const { name, alias } = token;
      const guess = guessFor(token);
      if (!alias || (!guess && /^$|\s|<\w+>/.test(alias.text))) {
        builder.spellByName(name);
        continue;
      }
      if (guess)
        builder.warn(
          alias.span,
          `${name.text} has no pattern, so one is guessed from ${alias.text}`,
          'Convert the grammar to give it another.',
        );
      builder.syntax.tokens.push({
        name,
        pattern: { text: `${whole(name.text)}|${guess?.[1] ?? whole(alias.text)}`, flags: '', span: name.span },
      });
      builder.syntax.samples.push({ name, sample: { text: guess?.[2] ?? alias.text, span: alias.span } });
    }
  }
}

function contentOf({ kind, text }: Lexeme): string {
  return kind === 'string' ? unescaped(text.slice(1, -1)) : text;
}

/** Such as <value>, or <std::map<K, V>>. */
function typeTag(source: string, from: number): number | undefined {
  if (source[from] !== '<') return undefined;
  for (let [at, depth] = [from, 0]; at < source.length && !'\r\n'.includes(source[at]); at++) {
    depth += Number(source[at] === '<') - Number(source[at] === '>' && source[at - 1] !== '-');
    if (depth === 0) return at + 1;
  }
  return undefined;
}
