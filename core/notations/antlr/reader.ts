// Reads one ANTLR 4 file into its rules. antlr.ts makes a grammar of them.
import { fail } from '../../grammar/failure.ts';
import type { Located, Span } from '../../base/text.ts';
import {
  C_ESCAPE,
  caseless,
  codeOf,
  complement,
  LAST_CODE_POINT,
  normalized,
  rangesOf,
  unescaped,
  type Ranges,
} from '../../regular/characters.ts';
import { C_COMMENT, Cursor, endOf, located, nested, scan, type Lexemes } from '../importing/cursor.ts';
import { repeated, type Expression } from '../../grammar/expression.ts';
import { readChoice } from '../importing/ebnf-parts.ts';
import { propertyRanges } from '../../regular/unicode.ts';

const braces = nested('{', '}');
const SET = /\[(?:[^\]\\]|\\[^])*\]/y;
const LISTS = ['options', 'tokens', 'channels'];
export const FIRST_MODE = 'DEFAULT_MODE';

export const ANTLR: Lexemes = [
  ['comment', C_COMMENT],
  ['string', /'(?:[^'\\\r\n]|\\.)*'/y],
  ['set', (source, from) => endOf(SET, source, from)],
  [
    'action',
    (source, from, before) => (LISTS.includes(before.at(-1)?.text ?? '') ? undefined : braces(source, from, before)),
  ],
  ['directive', /<\s*assoc\s*=\s*right\b[^<>\r\n]*>/y],
  ['comment', /<[^<>\r\n]*>/y],
  ['name', /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy],
  ['number', /\d+/y],
  ['operator', /->|\.\.|\+=|::|[:;|()?*+~.,=#@{}]/y],
];

export interface Command {
  name: string;
  argument?: string;
}

export interface AntlrAlternative {
  body: Expression;
  commands: (Command & { span: Span })[];
  /** One inside brackets runs only on some of the ways through. */
  actions: (Located & { isNested: boolean })[];
  groupsRight: boolean;
  label?: string;
}

export interface AntlrRule {
  name: Located;
  alternatives: AntlrAlternative[];
  isFragment: boolean;
  mode: string;
  /** Absent if the rule inherits the file's option. */
  ignoresCase?: boolean;
}

interface Fault {
  isRefused: boolean;
  span: Span;
  reason: string;
  hint: string;
}

export interface AntlrFile {
  kind: 'lexer' | 'parser' | 'combined';
  name: Located;
  ignoresCase: boolean;
  /** The grammars that it imports, and its token vocabulary. */
  includes: Located[];
  declared: Located[];
  channels: Located[];
  modes: Located[];
  /** What ANTLR objects to in its strings and sets. */
  faults: Fault[];
  rules: AntlrRule[];
  baseClass?: Located;
  /** Such as `@members`. */
  code: Located[];
}

export class AntlrReader {
  private readonly cursor: Cursor;
  private readonly file: AntlrFile = {
    kind: 'combined',
    name: { text: '', span: { from: 0, to: 0 } },
    ignoresCase: false,
    includes: [],
    declared: [],
    channels: [],
    modes: [],
    faults: [],
    rules: [],
    code: [],
  };
  private mode = FIRST_MODE;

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
      if (cursor.sees('options')) file.ignoresCase = this.readOptions() ?? file.ignoresCase;
      else if (cursor.sees('tokens', 'channels')) this.readList();
      else if (cursor.sees('@')) this.readNamedAction();
      else if (cursor.accept('import')) this.readImports();
      else if (cursor.peek(2)?.text === ';' && cursor.peek(1)?.kind === 'name' && cursor.accept('mode')) {
        const name = located(cursor.advance());
        file.modes.push(name);
        this.mode = name.text;
        cursor.advance();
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
      if (option.text === 'superClass') file.baseClass = value;
    }
    return ignoresCase;
  }

  private readList(): void {
    const { cursor, file } = this;
    const isTokens = cursor.advance().text === 'tokens';
    for (cursor.expect('{'); !cursor.accept('}'); cursor.accept(',')) {
      const name = located(cursor.take('name', 'a name'));
      (isTokens ? file.declared : file.channels).push(name);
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
    this.file.code.push(located(cursor.take('action', 'an action')));
  }

  private readRule(): void {
    const { cursor } = this;
    const isFragment = cursor.accept('fragment') !== undefined;
    if (cursor.peek(1)?.kind === 'name') cursor.accept('public', 'private', 'protected');
    const name = located(cursor.take('name', 'the name of a rule'));
    const rule: AntlrRule = { name, alternatives: [], isFragment, mode: this.mode };
    while (!cursor.accept(':')) {
      if (cursor.sees('options')) rule.ignoresCase = this.readOptions();
      else if (cursor.sees('@')) this.readNamedAction();
      else if (cursor.accept('throws'))
        do cursor.take('name', 'an exception');
        while (cursor.accept(',', '.'));
      else if (!cursor.accept('returns', 'locals') && !cursor.acceptKind('set')) cursor.unexpected(':');
    }
    do rule.alternatives.push(this.readAlternative());
    while (cursor.accept('|'));
    cursor.expect(';');
    while (cursor.sees('catch', 'finally') && cursor.peek(1)?.text !== ':') {
      cursor.advance();
      cursor.acceptKind('set');
      this.file.code.push(located(cursor.take('action', 'an action')));
    }
    this.file.rules.push(rule);
  }

  private readAlternative(): AntlrAlternative {
    const { cursor } = this;
    const groupsRight = cursor.acceptKind('directive') !== undefined;
    const from = cursor.next?.from ?? cursor.offset;
    const items = [] as Expression[];
    const own: Omit<AntlrAlternative, 'body'> = { commands: [], actions: [], groupsRight };
    for (let item; (item = this.readItem(own, false));) items.push(item);
    return { ...own, body: { kind: 'sequence', items, label: own.label, span: cursor.since(from) } };
  }

  private readItem(own: Omit<AntlrAlternative, 'body'>, isNested: boolean): Expression | undefined {
    const { cursor } = this;
    // Anywhere but at the start of an alternative, ANTLR ignores an associativity.
    for (let code; (code = cursor.acceptKind('directive') ?? cursor.acceptKind('action'));) {
      if (code.kind === 'directive') continue;
      if (cursor.accept('?')) return { kind: 'predicate', ...located(code) };
      own.actions.push({ ...located(code), isNested });
    }
    if (cursor.accept('->')) this.readCommands(own.commands);
    if (cursor.accept('#')) own.label = cursor.take('name', 'a label').text;
    if (!cursor.next || cursor.sees('|', ')', ';')) return undefined;
    const field = ['=', '+='].includes(cursor.peek(1)?.text ?? '') ? cursor.advance().text : undefined;
    if (field !== undefined) cursor.advance();
    const item = { ...this.readAtom(own), field };
    cursor.acceptKind('directive');
    const mark = cursor.accept('?', '*', '+')?.text;
    if (!mark) return item;
    const isLazy = cursor.accept('?') !== undefined;
    return {
      ...repeated(item, Number(mark === '+'), mark === '?' ? 1 : Infinity, cursor.since(item.span.from)),
      isLazy,
    } as Expression;
  }

  private readCommands(commands: AntlrAlternative['commands']): void {
    const { cursor } = this;
    do {
      const { text: name, from } = cursor.take('name', 'a lexer command');
      const argument = cursor.accept('(') && cursor.advance().text;
      if (argument) cursor.expect(')');
      commands.push({ name, argument, span: cursor.since(from) });
    } while (cursor.accept(','));
  }

  private readAtom(own: Omit<AntlrAlternative, 'body'>): Expression {
    const { cursor } = this;
    const { from } = cursor.next ?? cursor.unexpected('an element');
    const anything = (): Expression => ({ kind: 'set', ranges: [[0, LAST_CODE_POINT]], span: cursor.since(from) });
    if (cursor.accept('.')) return anything();
    if (cursor.accept('~')) {
      const excluded = cursor.inside(() => this.readAtom(own));
      return { kind: 'except', item: anything(), excluded, span: cursor.since(from) };
    }
    if (cursor.accept('(')) {
      if (cursor.sees('options')) this.readOptions();
      cursor.accept(':');
      const inner = readChoice(cursor, '|', () => this.readItem(own, true));
      cursor.expect(')');
      return { ...inner, span: cursor.since(from) };
    }
    const set = cursor.acceptKind('set');
    if (set) return setOf(this.checked(located(set)));
    const name = cursor.acceptKind('name');
    // After a parser rule's name, brackets hold its arguments.
    if (name && !isTokenName(name.text)) cursor.acceptKind('set');
    if (name)
      return name.text === 'EOF' ? { kind: 'end', span: located(name).span } : { kind: 'name', ...located(name) };
    const textOf = () =>
      unescaped(this.checked(located(cursor.take('string', 'a name, a string or a set'))).text.slice(1, -1));
    const text = textOf();
    if (!cursor.accept('..')) return { kind: 'literal', text, span: cursor.since(from) };
    const last = textOf();
    const range: Ranges = [[codeOf(text), codeOf(last)]];
    const span = cursor.since(from);
    if ([...text, ...last].length > 2)
      this.refuse(span, 'an end of a range is several characters', 'Only its first is read here.');
    else if (codeOf(last) < codeOf(text)) this.refuse(span, 'a range runs backwards', 'Put the lesser end first.');
    return { kind: 'set', ranges: normalized(range), caseless: caseless(range), span };
  }

  private refuse(span: Span, reason: string, hint: string): void {
    this.file.faults.push({ isRefused: true, span, reason, hint });
  }

  /** Notes what is wrong with a string or a set. */
  private checked(written: Located): Located {
    const { text, span } = written;
    const isSet = text.startsWith('[');
    const members = text.slice(1, -1).match(MEMBER) ?? [];
    const known = isSet ? /^\\(?:[btnfr\\\]-]|u.|[pP]\{)/ : /^\\(?:[btnfr\\']|u.)/;
    const unknown = members.find((member) => member.startsWith('\\') && !known.test(member));
    if (unknown) this.refuse(span, `there is no escape ${unknown}`, 'Take the backslash away, or write \\uXXXX.');
    if (members.length === 0) this.refuse(span, `a ${isSet ? 'set' : 'string'} is empty`, 'Leave it out.');
    const listed = isSet ? listedIn(members) : [];
    if (listed.some(([first, last]) => last < first))
      this.refuse(span, 'a range runs backwards', 'Put the lesser end first.');
    const sorted = listed.toSorted((a, b) => a[0] - b[0]);
    const twice = sorted.find(([first], at) => at > 0 && first <= sorted[at - 1][1]);
    if (twice) {
      const reason = `${JSON.stringify(String.fromCodePoint(twice[0]))} is in a set twice`;
      this.file.faults.push({
        isRefused: false,
        span,
        reason,
        hint: 'A set lists characters, with nothing between them.',
      });
    }
    return written;
  }
}

export function bodyOf({ name, alternatives }: AntlrRule): Expression {
  return { kind: 'choice', items: alternatives.map(({ body }) => body), span: name.span };
}

export function isTokenName(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

const MEMBER = new RegExp(String.raw`\\p\{[^}]*\}|${C_ESCAPE.source}|[^]`, 'giu');

const isProperty = (member: string) => /^\\p\{/i.test(member);

function listedIn(members: readonly string[]): Ranges {
  return rangesOf(
    members.flatMap((member) => (isProperty(member) ? [] : [member === '-' ? undefined : codeOf(unescaped(member))])),
  );
}

function setOf({ text, span }: Located): Expression {
  const members = text.slice(1, -1).match(MEMBER) ?? [];
  const properties = members.filter(isProperty).flatMap((member) => {
    const ranges = propertyRanges(member.slice(3, -1));
    if (!ranges) return fail(span, `The Unicode property ${member} is not known here`, 'List its characters instead.');
    return member[1] === 'P' ? complement(ranges) : ranges;
  });
  const listed = listedIn(members);
  return {
    kind: 'set',
    ranges: normalized([...listed, ...properties]),
    caseless: normalized([...caseless(listed), ...properties]),
    span,
  };
}
