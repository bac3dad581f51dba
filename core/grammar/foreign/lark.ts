// Lark. Its lexers try only the terminals that the parser can take next, and so does ours for these grammars.
import { enforceLimit } from '../../base/limits.ts';
import { fail } from '../native-statement.ts';
import type { GrammarSyntax, Located } from '../syntax.ts';
import { Builder } from './builder.ts';
import { codeOf, normalized, unescaped } from './characters.ts';
import { Cursor, located, scan, type Lexemes } from './cursor.ts';
import {
  mapLeaves,
  namesIn,
  readChoice,
  repeated,
  withSuffixes,
  type Definition,
  type Expression,
} from './expression.ts';
import { fromPython, LARK_COMMON } from './lark-common.ts';

export const LARK: Lexemes = [
  ['comment', /(?:\/\/|#).*|\\[ \t]*\r?\n[ \t]*/y],
  ['string', /"(?:[^"\\\r\n]|\\.)*"i?/y],
  ['pattern', /\/(?:[^/\\]|\\[^])+\/[imslux]*/y],
  ['directive', /%[a-z]+/y],
  ['name', /[a-z_]\w*/iy],
  ['number', /-?\d+/y],
  ['operator', /->|\.\.|[:|()[\]{}?*+~.,!]/y],
];

interface LarkDefinition extends Definition {
  priority: number;
  parameters: string[];
}

const MOST_INSTANCES_OF_A_TEMPLATE = 200;

const isTerminal = (name: string) => /^_*[A-Z]/.test(name);

export function readLark(source: string): GrammarSyntax {
  return new Reader(source).read();
}

class Reader {
  private readonly builder = new Builder('lark');
  private readonly cursor: Cursor;
  private readonly definitions = new Map<string, LarkDefinition>();
  private readonly declared: Located[] = [];
  private readonly ignored: Expression[] = [];

  constructor(source: string) {
    this.cursor = new Cursor(scan(source, LARK), 'A rule looks like: list: item ("," item)*');
  }

  read(): GrammarSyntax {
    const { cursor, builder } = this;
    while (cursor.next) this.readStatement();
    const layout = this.takeLayout();
    for (const name of this.declared.filter((each) => each !== layout?.indent && each !== layout?.dedent)) {
      builder.warn(name.span, `${name.text} comes from code, so it is spelt by its name`, 'Give it a definition.');
      builder.spellByName(name);
    }
    const all = [...this.definitions.values()];
    for (const { name, body } of all) if (isTerminal(name.text)) builder.parts.set(name.text, body);
    const rules = this.instantiated(
      all.filter(({ name, parameters }) => !isTerminal(name.text) && parameters.length === 0),
    );
    const used = new Set(rules.flatMap(({ body }) => namesIn(body).map(({ text }) => text)));
    const tokens = all.filter(({ name }) => isTerminal(name.text) && used.has(name.text));
    for (const token of tokens.sort((a, b) => b.priority - a.priority)) builder.addToken(token);
    for (const body of this.ignored) builder.syntax.skips.push(builder.patternOf(body, { text: '', span: body.span }));
    Object.assign(builder.syntax, { layout, skipWhitespace: layout !== undefined, isContextual: !layout });
    const start = this.definitions.get('start');
    if (start) builder.syntax.start.push(start.name);
    else builder.startAtWidest(rules);
    for (const rule of rules) builder.addRule(rule);
    return builder.syntax;
  }

  /**
   * Lark's Indenter is Python code, so layout is detected by the terminals' names. The newline's pattern is dropped.
   */
  private takeLayout(): GrammarSyntax['layout'] {
    const [indent, dedent] = [/^_?INDENT$/, /^_?DEDENT$/].map((pattern) =>
      this.declared.find(({ text }) => pattern.test(text)),
    );
    const newline = ['_NEWLINE', '_NL', 'NEWLINE'].map((name) => this.definitions.get(name)?.name).find(Boolean);
    if (!indent || !dedent || !newline) return undefined;
    this.definitions.delete(newline.text);
    return { newline, indent, dedent, openers: [], blockWords: [] };
  }

  /** The rules, and one more for each way in which a template is used. */
  private instantiated(written: readonly Definition[]): Definition[] {
    const rules = [...written];
    const instances = new Map<string, Map<string, string>>();
    const expand = (body: Expression, bound: ReadonlyMap<string, Expression>): Expression =>
      mapLeaves(body, (leaf) => {
        if (leaf.kind !== 'name') return leaf;
        if (!leaf.arguments) return bound.get(leaf.text) ?? leaf;
        const given = leaf.arguments.map((argument) => expand(argument, bound));
        const passed = bound.get(leaf.text);
        const template = this.definitions.get(passed?.kind === 'name' ? passed.text : leaf.text);
        if (template?.parameters.length !== given.length)
          return fail(
            leaf.span,
            `${leaf.text} is not a template that takes ${given.length}`,
            'Give one argument for each of its parameters.',
          );
        const own = instances.get(template.name.text) ?? new Map<string, string>();
        instances.set(template.name.text, own);
        const key = JSON.stringify(given, (field, value: unknown) => (field === 'span' ? undefined : value));
        if (!own.has(key)) {
          if (own.size === MOST_INSTANCES_OF_A_TEMPLATE)
            fail(leaf.span, `${leaf.text} expands without end`, 'Let it use itself only with the same arguments.');
          const text = own.size === 0 ? template.name.text : `${template.name.text} ${own.size}`;
          own.set(key, text);
          enforceLimit('rules', rules.push({ name: { ...template.name, text }, body: template.body }));
          bindings.push(new Map(template.parameters.map((parameter, index) => [parameter, given[index]])));
        }
        return { kind: 'name', text: own.get(key) as string, span: leaf.span };
      });
    const bindings = written.map(() => new Map<string, Expression>());
    for (const [index, rule] of rules.entries())
      rules[index] = { name: rule.name, body: expand(rule.body, bindings[index]) };
    return rules;
  }

  private get isLineOver(): boolean {
    return this.cursor.next?.startsLine ?? true;
  }

  private readStatement(): void {
    const { cursor } = this;
    if (cursor.accept('%ignore')) this.ignored.push(this.readBody());
    else if (cursor.accept('%import')) this.readImport();
    else if (cursor.accept('%declare')) {
      do this.declared.push(located(cursor.take('name', 'a terminal')));
      while (!this.isLineOver);
    } else this.readDefinition(cursor.accept('%override', '%extend')?.text);
    if (!this.isLineOver) cursor.unexpected('the end of the line');
  }

  private readImport(): void {
    const { cursor, builder } = this;
    const path: Located[] = [];
    cursor.accept('.');
    do path.push(located(cursor.take('name', 'a name to import')));
    while (!this.isLineOver && cursor.accept('.'));
    const names: Located[] = [];
    if (cursor.accept('(')) {
      do names.push(located(cursor.take('name', 'a name to import')));
      while (cursor.accept(','));
      cursor.expect(')');
    } else names.push(...path.splice(-1));
    const renamed = cursor.accept('->') && located(cursor.take('name', 'a new name'));
    const module = path.map(({ text }) => text).join('.');
    for (const { text, span } of names) {
      const name = renamed ?? { text, span };
      const pattern = module === 'common' ? LARK_COMMON.get(text) : undefined;
      const body: Expression = pattern
        ? { kind: 'regex', text: pattern, flags: '', span }
        : { kind: 'text', text: name.text, span };
      if (!pattern)
        builder.warn(
          span,
          `${module}.${text} is not imported, so it is spelt by its name`,
          'Copy its definition into this file.',
        );
      this.definitions.set(name.text, { name, body, priority: 0, parameters: [] });
    }
  }

  private readDefinition(change: string | undefined): void {
    const { cursor } = this;
    while (cursor.accept('?', '!'));
    const name = located(cursor.take('name', 'the name of a rule'));
    const parameters: string[] = [];
    if (cursor.accept('{')) {
      do parameters.push(cursor.take('name', 'a parameter').text);
      while (cursor.accept(','));
      cursor.expect('}');
    }
    const priority = cursor.accept('.') ? Number(cursor.take('number', 'a priority').text) : 0;
    cursor.expect(':');
    if (priority !== 0 && !isTerminal(name.text))
      this.builder.warn(name.span, "A rule's priority does not carry over", 'Every parse is kept.');
    let body = this.readBody();
    const known = this.definitions.get(name.text);
    if (known && !change) fail(name.span, `${name.text} is already defined`, 'Use %override or %extend.');
    if (known && change === '%extend') body = { kind: 'choice', items: [known.body, body], span: body.span };
    this.definitions.set(name.text, { name, body, priority, parameters });
  }

  private readBody(): Expression {
    return readChoice(this.cursor, '|', () => this.readItem());
  }

  private readItem(): Expression | undefined {
    const { cursor } = this;
    if (cursor.accept('->')) cursor.take('name', 'an alias');
    if (this.isLineOver || cursor.sees('|', ')', ']')) return undefined;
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
        ...fromPython(pattern.text.slice(1, end), pattern.text.slice(end + 1)),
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
    const contentOf = (written: string) => unescaped(written.slice(1, written.lastIndexOf('"')));
    if (!cursor.accept('..'))
      return {
        kind: 'text',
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
