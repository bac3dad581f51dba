// GBNF, the notation in which llama.cpp constrains a model's output. It has no tokens, and is read by characters.
import { namesIn, repeated, type Definition, type Expression } from '../grammar/expression.ts';
import { fail } from '../grammar/failure.ts';
import { objectionsOf, problems } from '../grammar/problems.ts';
import type { GrammarSyntax } from '../grammar/syntax.ts';
import { codeOf, complement, LAST_CODE_POINT, normalized, rangesOf, unescaped } from '../regular/characters.ts';
import { Builder } from './importing/builder.ts';
import { addByCharacters } from './importing/by-characters.ts';
import { Cursor, located, scan, type Lexemes } from './importing/cursor.ts';
import { readChoice } from './importing/ebnf-parts.ts';

export const GBNF: Lexemes = [
  ['comment', /#.*/y],
  ['string', /"(?:[^"\\]|\\[^])*"/y],
  ['set', /\[(?:[^\]\\]|\\[^])*\]/y],
  ['number', /\{\s*\d+\s*(?:,\s*\d*\s*)?\}/y],
  ['prose', /!?<[^>\r\n]*>/y],
  ['name', /[\w-]+/y],
  ['operator', /::=|[|()?*+.]/y],
];

const { refusal } = objectionsOf('llama.cpp');

const START = 'root';
const HINT = 'A rule looks like: list ::= item ("," item)*';
const CHARACTER = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])|[^]/gu;
const UNKNOWN_ESCAPE = /^\\[^tnr\\"[\]]$/u;

export function readGbnf(source: string): GrammarSyntax {
  const builder = new Builder('gbnf');
  const { syntax } = builder;
  const written = new Reader(source, syntax).read();
  const rules = new Map<string, Definition>();
  for (const rule of written) {
    const earlier = rules.get(rule.name.text)?.name;
    if (earlier)
      builder.warn(earlier.span, `${earlier.text} is defined again, and the later rule counts`, 'Remove one.');
    rules.set(rule.name.text, rule);
  }
  const definitions = [...rules.values()];
  for (const name of definitions.flatMap(({ body }) => namesIn(body)))
    if (!rules.has(name.text)) syntax.problems.push(problems.undefinedName(name, [...rules.keys()]));

  const start = rules.get(START);
  if (start) syntax.start.push(start.name);
  else builder.startAtWidest(definitions);
  if (!start && definitions.length > 0)
    syntax.objections.push(refusal(definitions[0].name.span, `no rule is named ${START}`, `Name the start ${START}.`));
  syntax.asWritten = definitions;
  syntax.skipWhitespace = false;
  addByCharacters(builder, definitions);
  return syntax;
}

class Reader {
  private readonly cursor: Cursor;
  private openGroups = 0;

  constructor(
    source: string,
    private readonly syntax: GrammarSyntax,
  ) {
    this.cursor = new Cursor(scan(source, GBNF), HINT);
  }

  read(): Definition[] {
    const { cursor } = this;
    const rules: Definition[] = [];
    while (cursor.next) {
      const name = located(cursor.take('name', 'the name of a rule'));
      if (name.text.includes('_'))
        this.syntax.objections.push(refusal(name.span, `${name.text} has an underscore`, 'Use a hyphen.'));
      cursor.expect('::=');
      rules.push({ name, body: this.readBody() });
    }
    return rules;
  }

  private readBody(): Expression {
    return readChoice(this.cursor, '|', () => this.readItem());
  }

  private readItem(): Expression | undefined {
    const { cursor } = this;
    const { next } = cursor;
    if (!next || cursor.peek(1)?.text === '::=') return undefined;
    const mayBreak = this.openGroups > 0 || ['|', '::='].includes(cursor.peek(-1)?.text ?? '');
    if (next.startsLine && !mayBreak)
      this.syntax.objections.push(
        refusal(located(next).span, 'the rule ended with the line before', 'Put its right side in round brackets.'),
      );
    return cursor.sees('|', ')') ? undefined : this.withCounts(this.readAtom());
  }

  private withCounts(item: Expression): Expression {
    const { cursor } = this;
    const mark = (cursor.accept('?', '*', '+') ?? cursor.acceptKind('number'))?.text;
    if (mark === undefined) return item;
    const counts = { '?': '0,1', '*': '0,', '+': '1,' }[mark] ?? mark.replace(/[\s{}]/g, '');
    const [least, most = least] = counts.split(',');
    const repeat = repeated(item, Number(least), Number(most || Infinity), cursor.since(item.span.from));
    return cursor.inside(() => this.withCounts(repeat));
  }

  private readAtom(): Expression {
    const { cursor } = this;
    const open = cursor.accept('(');
    if (open) {
      this.openGroups++;
      const inner = this.readBody();
      this.openGroups--;
      cursor.expect(')');
      return { ...inner, span: cursor.since(open.from) };
    }
    const kind = cursor.next?.kind ?? 'stray';
    if (!['name', 'string', 'set', 'prose'].includes(kind) && !cursor.sees('.'))
      cursor.unexpected('a name, a string or a set');
    const { text, span } = located(cursor.advance());
    if (kind === 'name') return { kind, text, span };
    if (kind === 'prose')
      fail(span, `${text} is a token of a model's vocabulary, and is not read`, 'Write its text in quotes.');
    if (text === '.') return { kind: 'set', ranges: [[0, LAST_CODE_POINT]], span };

    const isNegated = text.startsWith('[^');
    const members = text.slice(isNegated ? 2 : 1, -1).match(CHARACTER) ?? [];
    const unknown = members.find((member) => UNKNOWN_ESCAPE.test(member));
    if (unknown) fail(span, `GBNF has no escape ${unknown}`, 'It has \\n \\r \\t \\\\ \\" \\[ \\] \\xXX and \\uXXXX.');
    if (kind === 'string') return { kind: 'literal', text: members.map(unescaped).join(''), span };
    const ranges = rangesOf(members.map((member) => (member === '-' ? undefined : codeOf(unescaped(member)))));
    return { kind: 'set', ranges: isNegated ? complement(ranges) : normalized(ranges), span };
  }
}
