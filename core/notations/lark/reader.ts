// Reads one file of Lark's into its statements. A regular expression is left as Python writes it.
import type { Located } from '../../base/text.ts';
import { codeOf, normalized, unescaped } from '../../regular/characters.ts';
import { Cursor, located, scan, type Lexemes } from '../importing/cursor.ts';
import { repeated, type Definition, type Expression } from '../../grammar/expression.ts';
import { readChoice, withSuffixes } from '../importing/ebnf-parts.ts';

export const LARK: Lexemes = [
  ['comment', /(?:\/\/|#).*|\\[ \t]*\r?\n[ \t]*/y],
  ['string', /"(?:[^"\\\r\n]|\\.)*"i?/y],
  ['pattern', /\/(?:[^/\\]|\\[^])+\/[imslux]*/y],
  ['directive', /%[a-z]+/y],
  ['name', /[a-z_]\w*/iy],
  ['number', /-?\d+/y],
  ['operator', /->|\.\.|[:|()[\]{}?*+~.,!]/y],
];

/** In a string, a backslash before anything else stays. */
const ESCAPE = /\\(?:[\\"nftr]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/g;

export interface LarkDefinition extends Definition {
  priority: number;
  parameters: string[];
  /** `%override` or `%extend`. */
  change?: string;
  isImported?: boolean;
  /** Whether it has a `?`, by which its one child takes its place. */
  isSpliced?: boolean;
}

export interface LarkFile {
  definitions: LarkDefinition[];
  imports: { module: string; name: Located; alias: Located }[];
  declared: Located[];
  ignored: Expression[];
}

export const isTerminal = (name: string): boolean => /^_*(?:\w+__)?[A-Z]/.test(name);

export class LarkReader {
  private readonly cursor: Cursor;
  private readonly file: LarkFile = { definitions: [], imports: [], declared: [], ignored: [] };

  constructor(source: string) {
    this.cursor = new Cursor(scan(source, LARK), 'A rule looks like: list: item ("," item)*');
  }

  read(): LarkFile {
    while (this.cursor.next) this.readStatement();
    return this.file;
  }

  private get isLineOver(): boolean {
    return this.cursor.next?.startsLine ?? true;
  }

  private readStatement(): void {
    const { cursor } = this;
    if (cursor.accept('%ignore')) this.file.ignored.push(this.readBody());
    else if (cursor.accept('%import')) this.readImport();
    else if (cursor.accept('%declare')) {
      do this.file.declared.push(located(cursor.take('name', 'a terminal')));
      while (!this.isLineOver);
    } else this.readDefinition(cursor.accept('%override', '%extend')?.text);
    if (!this.isLineOver) cursor.unexpected('the end of the line');
  }

  private readImport(): void {
    const { cursor } = this;
    const path: Located[] = [];
    while (cursor.accept('.', '..'));
    do path.push(located(cursor.take('name', 'a name to import')));
    while (!this.isLineOver && cursor.accept('.'));
    const names: Located[] = [];
    if (!this.isLineOver && cursor.accept('(')) {
      do names.push(located(cursor.take('name', 'a name to import')));
      while (cursor.accept(','));
      cursor.expect(')');
    } else names.push(...path.splice(-1));
    const renamed = cursor.accept('->') && located(cursor.take('name', 'a new name'));
    const module = path.map(({ text }) => text).join('.');
    for (const name of names) this.file.imports.push({ module, name, alias: renamed ?? name });
  }

  private readDefinition(change: string | undefined): void {
    const { cursor } = this;
    let isSpliced = false;
    for (let mark; (mark = cursor.accept('?', '!'));) isSpliced ||= mark.text === '?';
    const name = located(cursor.take('name', 'the name of a rule'));
    const parameters: string[] = [];
    if (cursor.accept('{')) {
      do parameters.push(cursor.take('name', 'a parameter').text);
      while (cursor.accept(','));
      cursor.expect('}');
    }
    const priority = cursor.accept('.') ? Number(cursor.take('number', 'a priority').text) : 0;
    cursor.expect(':');
    this.file.definitions.push({ name, body: this.readBody(), priority, parameters, change, isSpliced });
  }

  private readBody(): Expression {
    return readChoice(
      this.cursor,
      '|',
      () => this.readItem(),
      () => this.readAlias(),
    );
  }

  private readAlias(): string | undefined {
    const { cursor } = this;
    return cursor.accept('->') && cursor.take('name', 'an alias').text;
  }

  private readItem(): Expression | undefined {
    const { cursor } = this;
    if (this.isLineOver || cursor.sees('|', ')', ']', '->')) return undefined;
    const atom = this.readAtom();
    // A ? that starts a line belongs to the next rule.
    if (this.isLineOver) return atom;
    if (!cursor.accept('~'))
      return cursor.peek(1)?.startsLine === false ? withSuffixes(cursor, atom) : this.withOneSuffix(atom);
    const min = Number(cursor.take('number', 'a count').text);
    const max = cursor.accept('..') ? Number(cursor.take('number', 'a count').text) : min;
    return repeated(atom, Math.max(min, 0), max, cursor.since(atom.span.from));
  }

  private withOneSuffix(atom: Expression): Expression {
    const mark = this.cursor.accept('?', '*', '+')?.text;
    return mark
      ? repeated(atom, Number(mark === '+'), mark === '?' ? 1 : Infinity, this.cursor.since(atom.span.from))
      : atom;
  }

  private readAtom(): Expression {
    const { cursor } = this;
    const open = cursor.accept('(', '[');
    if (open) {
      const inner = this.readBody();
      cursor.expect(open.text === '(' ? ')' : ']');
      return open.text === '('
        ? { ...inner, span: cursor.since(open.from) }
        : repeated(inner, 0, 1, cursor.since(open.from));
    }
    const pattern = cursor.acceptKind('pattern');
    if (pattern) {
      const end = pattern.text.lastIndexOf('/');
      return {
        kind: 'regex',
        text: pattern.text.slice(1, end),
        flags: pattern.text.slice(end + 1),
        span: located(pattern).span,
      };
    }
    const name = cursor.acceptKind('name');
    if (name && !cursor.accept('{')) return { kind: 'name', ...located(name) };
    if (name) {
      const given: Expression[] = [];
      do given.push(cursor.inside(() => this.readAtom()));
      while (cursor.accept(','));
      cursor.expect('}');
      return { kind: 'name', ...located(name), arguments: given };
    }
    const string = cursor.take('string', 'a name, a string or a pattern');
    const contentOf = (written: string) => written.slice(1, written.lastIndexOf('"')).replace(ESCAPE, unescaped);
    if (!cursor.accept('..'))
      return {
        kind: 'literal',
        text: contentOf(string.text),
        ignoresCase: string.text.endsWith('i'),
        span: located(string).span,
      };
    const last = contentOf(cursor.take('string', 'the end of the range').text);
    return {
      kind: 'set',
      ranges: normalized([[codeOf(contentOf(string.text)), codeOf(last)]]),
      span: cursor.since(string.from),
    };
  }
}
