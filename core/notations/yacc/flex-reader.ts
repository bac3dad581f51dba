// Reads a file of flex or lex into its rules.
import { getOrAdd } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { LexerRule } from '../../grammar/lexer-rules.ts';
import { fail } from '../../grammar/failure.ts';
import { nested } from '../importing/cursor.ts';
import type { Expression } from '../../grammar/expression.ts';
import { FlexPattern, type Flags } from './flex-pattern.ts';

export const FIRST_CONDITION = 'INITIAL';

export interface FlexRule extends Pick<LexerRule, 'name' | 'body' | 'modes' | 'startsLine' | 'trailing'> {
  action: string;
}

export interface FlexFile {
  rules: FlexRule[];
  /** What `{name}` stands for, under each set of flags that it is used with. */
  parts: Record<string, Expression>;
  conditions: string[];
  /** Whether a character that no rule matches is passed over. */
  hasDefaultRule: boolean;
  /** The C before and after the rules. */
  code: string;
}

const HINT = 'A lexer has its definitions, a line with %%, and then its rules.';
const braces = nested('{', '}');

export class FlexReader {
  private readonly scanner: FlexPattern;
  private readonly file: FlexFile = {
    rules: [],
    parts: {},
    conditions: [FIRST_CONDITION],
    hasDefaultRule: true,
    code: '',
  };
  private readonly inclusive = [FIRST_CONDITION];
  /** By name, where its pattern begins. */
  private readonly definitions = new Map<string, number>();
  private readonly parts = new Map<string, Expression>();
  private ignoresCase = false;
  private depth = 0;

  constructor(private readonly source: string) {
    this.scanner = this.patternAt(Number(source.startsWith('\uFEFF')));
  }

  read(): FlexFile {
    const { scanner, file, source } = this;
    while (!scanner.take(/%%.*/y)) this.readDefinition();
    this.readRules([]);
    file.code += source.slice(scanner.at);
    // A rule whose action is | has that of the next.
    file.rules.reduceRight((action, rule) => (rule.action = rule.action === '|' ? action : rule.action), '');
    const ended = new Set(file.rules.flatMap(({ body, modes }) => (body.kind === 'end' ? modes : [])));
    for (const rule of file.rules)
      if (rule.modes.length === 0) rule.modes = file.conditions.filter((each) => !ended.has(each));
    return { ...file, parts: Object.fromEntries(this.parts) };
  }

  private patternAt(offset: number): FlexPattern {
    return new FlexPattern(this.source, offset, (name, flags) => this.define(name, flags));
  }

  private define(name: string, flags: Flags): Expression | undefined {
    const offset = this.definitions.get(name);
    const text = `${name}${flags.ignoresCase ? ' i' : ''}${flags.dotTakesAll ? ' s' : ''}`;
    if (offset === undefined) return undefined;
    enforceLimit('grammarNesting', this.depth++);
    const { span } = getOrAdd(this.parts, text, () => {
      const pattern = this.patternAt(offset);
      const body = pattern.choice({ ...flags, isSpaced: false });
      // Only in a rule itself does a slash begin a trailing context.
      if (!pattern.take(/(?!\S)/y))
        fail(body.span, `The pattern of ${name} cannot be read to its end`, 'Put / and $ in quotes.');
      return body;
    });
    this.depth--;
    return { kind: 'name', text, span };
  }

  private takeCode(): string | undefined {
    const { scanner } = this;
    return scanner.take(/%\{[^]*?(?:%\}|$)|%top\s*\{[^]*?(?:[\r\n]\}|$)|\/\*[^]*?(?:\*\/|$)/y)?.[0];
  }

  private readDefinition(): void {
    const { scanner, file, source } = this;
    if (scanner.at >= source.length) fail({ from: 0, to: 0 }, 'This lexer has no %%', HINT);
    const code = this.takeCode() ?? scanner.take(/[ \t]+(?:\/\*[^]*?\*\/|.)*|\/\/.*|#.*/y)?.[0];
    if (code !== undefined) return void (file.code += `${code}\n`);
    if (scanner.take(/[\r\n]+/y)) return;
    const name = scanner.take(/([a-z_][\w-]*)[ \t]+/iy)?.[1];
    const from = scanner.at;
    const line = scanner.take(/.*/y)?.[0] ?? '';
    const [directive, ...words] = line
      .replace(/\/\*.*/, '')
      .trim()
      .split(/\s+/);
    if (name !== undefined) this.definitions.set(name, from);
    else if (!directive.startsWith('%')) fail({ from, to: scanner.at }, 'This is no definition', HINT);
    else if (/^%[sx]/i.test(directive)) file.conditions.push(...words);
    if (/^%s/i.test(directive) && name === undefined) this.inclusive.push(...words);
    if (directive !== '%option') return;
    this.ignoresCase ||= words.includes('case-insensitive') || words.includes('caseless');
    file.hasDefaultRule &&= !words.includes('nodefault');
  }

  /** `scope` are the conditions of the braces that it is in. Outside them, an indented line is code. */
  private readRules(scope: readonly string[]): void {
    const { scanner, source } = this;
    enforceLimit('grammarNesting', this.depth++);
    while (scanner.at < source.length && !scanner.take(scope.length > 0 ? /\}/y : /%%/y)) {
      if (
        scanner.take(/[\r\n]+/y) ||
        this.takeCode() ||
        scanner.take(scope.length > 0 ? /[ \t]+(?:\/\/.*)?/y : /[ \t]+(?:\/\*[^]*?\*\/|.)*/y)
      )
        continue;
      const named = scanner.take(/<(\*|[\w\s,-]+)>/y)?.[1];
      const own = [...scope, ...(named === '*' ? this.file.conditions : (named?.trim().split(/\s*,\s*/) ?? []))];
      if (named !== undefined && scanner.take(/\s*\{(?![a-z_][\w-]*\})/iy)) this.readRules(own);
      else this.readRule(own);
    }
    this.depth--;
  }

  private readRule(conditions: readonly string[]): void {
    const { scanner, source } = this;
    const from = scanner.at;
    const flags = { ignoresCase: this.ignoresCase };
    const startsLine = scanner.take(/\^/y) !== null;
    const body: Expression = scanner.take(/<<EOF>>/y)
      ? { kind: 'end', span: { from, to: scanner.at } }
      : scanner.choice(flags);
    let trailing = scanner.take(/\//y) ? scanner.choice(flags) : undefined;
    if (scanner.take(/\$/y)) trailing = { kind: 'literal', text: '\n', span: body.span };
    const span = { from, to: scanner.at };
    if (scanner.at === from || !scanner.take(/[ \t]+|(?!.)/y))
      fail({ from, to: scanner.at + 1 }, 'This pattern cannot be read', 'Put / and ) in quotes.');
    const start = scanner.at;
    if (!this.takeCode()?.startsWith('%'))
      while (
        scanner.take(/(?:"(?:[^"\\\r\n]|\\.)*"|'(?:[^\\\r\n]|\\.)'|\/\*[^]*?\*\/|\/\/.*|[^{\r\n])*/y) &&
        source[scanner.at] === '{'
      )
        scanner.at = braces(source, scanner.at, []) as number;
    const action = source
      .slice(start, scanner.at)
      .replace(/^%\{|%\}$/g, '')
      .replace(/^\|.*/, '|');
    const modes = conditions.length > 0 || body.kind === 'end' ? conditions : this.inclusive;
    this.file.rules.push({
      name: { text: source.slice(from, span.to), span },
      body,
      trailing,
      startsLine,
      modes,
      action,
    });
  }
}
