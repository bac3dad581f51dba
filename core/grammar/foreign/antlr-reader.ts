// Reads one ANTLR 4 file into its rules. antlr.ts makes a grammar of them.
import type { Span } from '../../base/text.ts';
import type { Located } from '../syntax.ts';
import { C_ESCAPE, codeOf, LAST_CODE_POINT, normalized, rangesOf, unescaped } from './characters.ts';
import { C_COMMENT, Cursor, endOf, located, nested, scan, type Lexeme, type Lexemes } from './cursor.ts';
import { nothing, readChoice, repeated, type Definition, type Expression } from './expression.ts';

const braces = nested('{', '}');
const SET = /\[(?:[^\]\\]|\\[^])*\]/y;
const LISTS = ['options', 'tokens', 'channels'];

export const ANTLR: Lexemes = [
  ['comment', C_COMMENT],
  ['string', /'(?:[^'\\\r\n]|\\.)*'/y],
  ['set', (source, from) => endOf(SET, source, from)],
  [
    'action',
    (source, from, before) => (LISTS.includes(before.at(-1)?.text ?? '') ? undefined : braces(source, from, before)),
  ],
  ['comment', /<[^<>\r\n]*>/y],
  ['name', /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy],
  ['number', /\d+/y],
  ['operator', /->|\.\.|\+=|::|[:;|()?*+~.,=#@{}]/y],
];

export interface AntlrRule extends Definition {
  isFragment: boolean;
  /** Absent if the rule inherits the file's option. */
  ignoresCase?: boolean;
  isHidden: boolean;
  /** The token that it counts as. */
  type?: string;
}

export interface AntlrFile {
  kind: 'lexer' | 'parser' | 'combined';
  name: Located;
  ignoresCase: boolean;
  /** The grammars that it imports, and its token vocabulary. */
  includes: Located[];
  declared: Located[];
  rules: AntlrRule[];
  hasModes: boolean;
  losses: [span: Span, message: string, hint: string][];
}

const MORE_VALID = 'More texts may be valid here than in the original.';
const BY_CONTEXT = 'The lexer tries the tokens that the parser can take next.';

export class AntlrReader {
  private readonly cursor: Cursor;
  private readonly file: AntlrFile = {
    kind: 'combined',
    name: { text: '', span: { from: 0, to: 0 } },
    ignoresCase: false,
    includes: [],
    declared: [],
    rules: [],
    hasModes: false,
    losses: [],
  };

  constructor(source: string) {
    this.cursor = new Cursor(scan(source, ANTLR), "A rule looks like: list : item (',' item)* ;");
  }

  read(): AntlrFile {
    const { cursor, file } = this;
    file.kind = (cursor.accept('lexer', 'parser')?.text as AntlrFile['kind'] | undefined) ?? 'combined';
    cursor.expect('grammar');
    file.name = located(cursor.take('name', 'the name of the grammar'));
    cursor.expect(';');
    while (cursor.next) {
      const { from } = cursor.next;
      if (cursor.sees('options')) file.ignoresCase = this.readOptions() ?? file.ignoresCase;
      else if (cursor.sees('tokens', 'channels')) this.readList();
      else if (cursor.sees('@')) this.readNamedAction();
      else if (cursor.accept('import')) this.readImports();
      else if (cursor.sees('mode') && cursor.peek(2)?.text === ';') {
        for (let taken = 0; taken < 3; taken++) cursor.advance();
        file.hasModes = true;
        file.losses.push([cursor.since(from), 'Lexer modes do not carry over', BY_CONTEXT]);
      } else this.readRule();
    }
    return file;
  }

  /** Gives `caseInsensitive`, if it is set. */
  private readOptions(): boolean | undefined {
    const { cursor, file } = this;
    let ignoresCase;
    cursor.expect('options');
    for (cursor.expect('{'); !cursor.accept('}');) {
      const option = cursor.take('name', 'an option');
      cursor.expect('=');
      const value = located(cursor.advance());
      while (!cursor.accept(';')) cursor.advance();
      if (option.text === 'caseInsensitive') ignoresCase = value.text === 'true';
      if (option.text === 'tokenVocab') file.includes.push({ ...value, text: value.text.replace(/^.*\/|'/g, '') });
      if (option.text === 'superClass')
        file.losses.push([
          cursor.since(option.from),
          "The superclass's code is not run",
          'Tokens that it adds are missing.',
        ]);
    }
    return ignoresCase;
  }

  private readList(): void {
    const { cursor, file } = this;
    const isTokens = cursor.advance().text === 'tokens';
    for (cursor.expect('{'); !cursor.accept('}'); cursor.accept(',')) {
      const name = located(cursor.take('name', 'a name'));
      if (isTokens) file.declared.push(name);
    }
  }

  private readImports(): void {
    const { cursor, file } = this;
    do {
      const name = cursor.take('name', 'the name of a grammar');
      file.includes.push(located(cursor.accept('=') ? cursor.take('name', 'the name of a grammar') : name));
    } while (cursor.accept(','));
    cursor.expect(';');
  }

  private readNamedAction(): void {
    const { cursor } = this;
    cursor.expect('@');
    do cursor.take('name', 'the name of an action');
    while (cursor.accept('::'));
    this.lose(cursor.take('action', 'an action'));
  }

  private lose({ from, to }: Lexeme): void {
    const isPredicate = this.cursor.accept('?') !== undefined;
    const [message, hint] = isPredicate
      ? ['This predicate is taken as true', MORE_VALID]
      : ['This action is not run', 'Only the syntax is imported.'];
    this.file.losses.push([{ from, to }, message, hint]);
  }

  private readRule(): void {
    const { cursor } = this;
    const isFragment = cursor.accept('fragment') !== undefined;
    if (cursor.peek(1)?.kind === 'name') cursor.accept('public', 'private', 'protected');
    const name = located(cursor.take('name', 'the name of a rule'));
    const rule: AntlrRule = { name, body: nothing(name.span), isFragment, isHidden: false };
    while (!cursor.accept(':')) {
      if (cursor.sees('options')) rule.ignoresCase = this.readOptions();
      else if (cursor.sees('@')) this.readNamedAction();
      else if (cursor.accept('throws'))
        do cursor.take('name', 'an exception');
        while (cursor.accept(',', '.'));
      else if (!cursor.accept('returns', 'locals') && !cursor.acceptKind('set')) cursor.unexpected(':');
    }
    rule.body = readChoice(cursor, '|', () => this.readItem(rule));
    cursor.expect(';');
    while (cursor.sees('catch', 'finally') && cursor.peek(1)?.text !== ':') {
      cursor.advance();
      cursor.acceptKind('set');
      this.lose(cursor.take('action', 'an action'));
    }
    this.file.rules.push(rule);
  }

  private readItem(rule: AntlrRule): Expression | undefined {
    const { cursor } = this;
    for (let action; (action = cursor.acceptKind('action'));) this.lose(action);
    if (cursor.accept('->')) this.readCommands(rule);
    if (cursor.accept('#')) cursor.take('name', 'a label');
    if (!cursor.next || cursor.sees('|', ')', ';')) return undefined;
    if (['=', '+='].includes(cursor.peek(1)?.text ?? '')) for (let taken = 0; taken < 2; taken++) cursor.advance();
    const item = this.readAtom(rule);
    const mark = cursor.accept('?', '*', '+')?.text;
    if (!mark) return item;
    const isLazy = cursor.accept('?') !== undefined;
    return {
      ...repeated(item, Number(mark === '+'), mark === '?' ? 1 : Infinity, cursor.since(item.span.from)),
      isLazy,
    } as Expression;
  }

  private readCommands(rule: AntlrRule): void {
    const { cursor, file } = this;
    do {
      const { text, from } = cursor.take('name', 'a lexer command');
      const argument = cursor.accept('(') && cursor.advance().text;
      if (argument) cursor.expect(')');
      if (text === 'skip' || (text === 'channel' && !['DEFAULT_TOKEN_CHANNEL', '0'].includes(argument ?? '')))
        rule.isHidden = true;
      else if (text === 'type') rule.type = argument;
      else if (text !== 'channel')
        file.losses.push([cursor.since(from), `The command ${text} does not carry over`, BY_CONTEXT]);
      rule.isHidden ||= text === 'more';
    } while (cursor.accept(','));
  }

  private readAtom(rule: AntlrRule): Expression {
    const { cursor } = this;
    const { from } = cursor.next ?? cursor.unexpected('an element');
    const anything = (): Expression => ({ kind: 'set', ranges: [[0, LAST_CODE_POINT]], span: cursor.since(from) });
    if (cursor.accept('.')) return anything();
    if (cursor.accept('~')) {
      const excluded = cursor.inside(() => this.readAtom(rule));
      return { kind: 'except', item: anything(), excluded, span: cursor.since(from) };
    }
    if (cursor.accept('(')) {
      if (cursor.sees('options')) this.readOptions();
      cursor.accept(':');
      const inner = readChoice(cursor, '|', () => this.readItem(rule));
      cursor.expect(')');
      return { ...inner, span: cursor.since(from) };
    }
    const set = cursor.acceptKind('set');
    if (set) return setOf(located(set));
    const name = cursor.acceptKind('name');
    // After a parser rule's name, brackets hold its arguments.
    if (name && !isTokenName(name.text)) cursor.acceptKind('set');
    if (name) return { kind: 'name', ...located(name) };
    const textOf = () => unescaped(cursor.take('string', 'a name, a string or a set').text.slice(1, -1));
    const text = textOf();
    if (!cursor.accept('..')) return { kind: 'text', text, span: cursor.since(from) };
    return { kind: 'set', ranges: normalized([[codeOf(text), codeOf(textOf())]]), span: cursor.since(from) };
  }
}

export function isTokenName(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

const PROPERTY = /\\[pP]\{[^}]*\}/g;

function setOf({ text, span }: Located): Expression {
  const inner = text.slice(1, -1);
  const members = inner.replace(PROPERTY, '').match(new RegExp(`${C_ESCAPE.source}|[^]`, 'giu')) ?? [];
  const listed: Expression = {
    kind: 'set',
    ranges: rangesOf(members.map((member) => (member === '-' ? undefined : codeOf(unescaped(member))))),
    span,
  };
  const properties = (inner.match(PROPERTY) ?? []).map((property): Expression => ({
    kind: 'regex',
    text: knownProperty(property),
    flags: '',
    span,
  }));
  return properties.length === 0 ? listed : { kind: 'choice', items: [...properties, listed], span };
}

/** ANTLR accepts a Unicode script by its bare name, but JavaScript needs `Script=` before it. */
function knownProperty(property: string): string {
  try {
    return new RegExp(property, 'u').source;
  } catch {
    return property.replace('{', '{Script=');
  }
}
