// Reads a file of Yacc, of Bison or of grmtools into its declarations and rules.
import { getOrAdd } from '../../base/collections.ts';
import type { Located, Span } from '../../base/text.ts';
import type { Reference } from '../../grammar/expression.ts';
import { unescaped } from '../../regular/characters.ts';
import { C_COMMENT, Cursor, located, nested, scan, type Lexeme, type Lexemes } from '../importing/cursor.ts';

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

export interface Declared {
  name: Located;
  /** Another way to write it, or a description. */
  alias?: Located;
  /** Whether it has the number 0, which is the end of the text. */
  isEnd?: boolean;
}

export type Code = Located & { kind: 'action' | 'predicate' };

export interface Written {
  parts: (Reference | Code)[];
  span: Span;
  /** What `%prec` names. */
  like?: Reference;
  /** Where it has `%empty`. */
  empty?: Span;
}

export interface YaccFile {
  tokens: Map<string, Declared>;
  /** From the loosest to the tightest. */
  levels: { symbols: Reference[]; associativity: string }[];
  rules: Map<string, { name: Located; alternatives: Written[] }>;
  start: Located[];
  /** Further places where a rule's name is defined. */
  repeated: Located[];
  code: Located[];
  /** `%dprec` and `%merge`. */
  choices: Span[];
  /** By directive, its first value. */
  options: Map<string, string>;
  /** Where the rules begin. */
  section: Span;
}

const PRECEDENCES = ['%left', '%right', '%nonassoc', '%precedence', '%binary'];

export class YaccReader {
  private readonly cursor: Cursor;
  private readonly byAlias = new Map<string, string>();
  private readonly levels: { symbols: Lexeme[]; associativity: string }[] = [];
  private readonly file: Omit<YaccFile, 'levels' | 'section'> = {
    tokens: new Map(),
    rules: new Map(),
    start: [],
    repeated: [],
    code: [],
    choices: [],
    options: new Map(),
  };

  constructor(source: string) {
    this.cursor = new Cursor(scan(source, YACC), "After %%, a rule looks like: list : item | list ',' item ;");
  }

  read(): YaccFile {
    const { cursor } = this;
    while (!cursor.sees(SECTION)) this.readDeclaration();
    const { span: section } = located(cursor.advance());
    while (cursor.next) {
      if (cursor.next.kind === 'directive') this.readDeclaration();
      else if (!cursor.accept(';')) this.readRule();
    }
    // Bison lets a precedence be declared before an alias, and even after the rules.
    const levels = this.levels.map((level) => ({
      ...level,
      symbols: level.symbols.map((symbol) => this.termOf(symbol)),
    }));
    return { ...this.file, levels, section };
  }

  private readDeclaration(): void {
    const { cursor, file } = this;
    const code = cursor.acceptKind('action');
    if (code) return void file.code.push(located(code));
    const { text } = cursor.take('directive', `a declaration or ${SECTION}`);
    const symbols: Lexeme[] = [];
    while (cursor.next && cursor.next.kind !== 'directive' && !cursor.next.text.startsWith('%{') && !cursor.accept(';'))
      symbols.push(cursor.advance());
    const [option, value] = text === '%define' ? symbols : [{ text }, ...symbols];
    file.options.set(option?.text, value?.text.replace(/^[{"]\s*|\s*[}"]$/g, '') ?? '');
    const named = symbols.filter(({ kind }) => kind === 'name' || kind === 'string');
    if (text === '%start') file.start.push(...named.map(located));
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
      } else if (symbol.kind === 'name' && symbol.text !== '_')
        this.declare(located(symbol)).isEnd ||= symbols[symbols.indexOf(symbol) + 1]?.text === '0';
    });
  }

  private declare(name: Located): Declared {
    return getOrAdd(this.file.tokens, name.text, () => ({ name }));
  }

  private termOf(symbol: Lexeme): Reference {
    const text = contentOf(symbol);
    const { span } = located(symbol);
    // In grmtools, a token's name is written in quotes.
    const isName = symbol.kind === 'name' || (this.file.tokens.has(text) && text.length > 1);
    const name = isName ? text : this.byAlias.get(text);
    return name === undefined ? { kind: 'literal', text, span } : { kind: 'name', text: name, span };
  }

  private readRule(): void {
    const { cursor, file } = this;
    const name = located(cursor.take('name', 'the name of a rule'));
    cursor.expect(':');
    if (file.rules.has(name.text)) file.repeated.push(name);
    const { alternatives } = getOrAdd(file.rules, name.text, () => ({ name, alternatives: [] }));
    do {
      alternatives.push(this.readAlternative());
      while (cursor.peek(1)?.text === '|' && cursor.accept(';'));
    } while (cursor.accept('|'));
  }

  private readAlternative(): Written {
    const { cursor } = this;
    const from = cursor.next?.from ?? cursor.offset;
    const parts: Written['parts'] = [];
    let like;
    let empty;
    while (cursor.next && !cursor.sees('|', ';') && cursor.peek(1)?.text !== ':') {
      const kind = cursor.accept('%?') ? 'predicate' : 'action';
      const action = cursor.acceptKind('action');
      if (action) parts.push({ kind, ...located(action) });
      else if (cursor.accept('%prec')) like = this.termOf(cursor.advance());
      else if (cursor.sees('%dprec', '%merge')) {
        this.file.choices.push(located(cursor.advance()).span);
        cursor.acceptKind('number');
      } else if (cursor.accept('%expect', '%expect-rr')) cursor.advance();
      else if (cursor.sees('%empty')) empty = located(cursor.advance()).span;
      else if (!cursor.accept('=')) {
        const term = this.termOf(cursor.acceptKind('string') ?? cursor.take('name', 'a symbol'));
        if (term.text !== '') parts.push(term);
      }
    }
    const last = parts.findLast(({ kind }) => kind === 'name' || kind === 'literal');
    return { parts, like, empty, span: last ? { from, to: last.span.to } : cursor.since(from) };
  }
}

function contentOf({ kind, text }: Lexeme): string {
  return kind === 'string' ? unescaped(text.slice(1, -1)) : text;
}

/** Such as <value>, or <std::map<K, V>>. */
function typeTag(source: string, from: number): number | undefined {
  if (source[from] !== '<') return undefined;
  for (let at = from, depth = 0; at < source.length && !'\r\n'.includes(source[at]); at++) {
    depth += Number(source[at] === '<') - Number(source[at] === '>' && source[at - 1] !== '-');
    if (depth === 0) return at + 1;
  }
  return undefined;
}
