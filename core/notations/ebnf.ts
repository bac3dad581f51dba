// The EBNF of the W3C's specifications, and that of ISO 14977 where a file has no `::=`.
import { reachable } from '../base/collections.ts';
import type { GrammarSyntax } from '../grammar/syntax.ts';
import { Builder } from './importing/builder.ts';
import { addByCharacters } from './importing/by-characters.ts';
import { codeOf, complement, includes, LAST_CODE_POINT, normalized, rangesOf } from '../regular/characters.ts';
import { Cursor, located, scan, type Lexemes } from './importing/cursor.ts';
import { leavesOf, namesIn, nothing, repeated, type Definition, type Expression } from '../grammar/expression.ts';
import { readChoice, withSuffixes } from './importing/ebnf-parts.ts';

/** At the top of a file, it says that nothing is skipped. */
const EXPLICIT_BLANKS = /^\s*\/\*\s*ws:\s*explicit\s*\*\//;
/** It says that a token is read whatever the rules expect there. */
const LONGEST_MATCH = /\/\*\s*tokens:\s*longest match\s*\*\//;
const STRING = /"[^"\r\n]*"|'[^'\r\n]*'/y;

const W3C: Lexemes = [
  ['set', /#x[\da-fA-F]+/y],
  ['directive', /\/\*\s*ws:\s*definition\s*\*\//y],
  ['comment', /\/\*[^]*?(?:\*\/|$)|\/\/.*|#.*/y],
  // A production's number. One that ends a line after other things is a class.
  ['comment', /\[\w+\](?<=(?:^|[\r\n\uFEFF])[ \t]*\[\w+\])(?=[ \t]*[\p{L}_][\p{L}\p{M}\p{N}_.-]*\s*::=)/uy],
  [
    'comment',
    /\[[a-z]?\d+[a-z]?\](?<!(?:::=|\|)\s*\[\w+\])(?:(?<=[\r\n][ \t]*\[\w+\])|(?![ \t]*[\r\n]))(?=\s*[\p{L}_][\p{L}\p{M}\p{N}_.-]*\s*::=)/iuy,
  ],
  ['prose', /\[\s*(?:wfc|vc):[^\]]*\]/iy],
  ['string', STRING],
  ['set', /\[\^?\]?[^\]\r\n]*\]/y],
  ['directive', /@terminals|@pass|<\?\w+\?>/y],
  ['name', /[\p{L}_](?:[\p{L}\p{M}\p{N}_]|[.-](?=[\p{L}\p{M}\p{N}_]))*/uy],
  ['operator', /::=|[|()?*+.;$-]/y],
];

const ISO: Lexemes = [
  ['comment', /\(\*[^]*?(?:\*\)|$)|\/\*[^]*?(?:\*\/|$)|\/\/.*/y],
  ['string', STRING],
  ['prose', /(?<![\w"')\]}])\?[^?\r\n]*\?/y],
  ['name', /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy],
  ['number', /\d+/y],
  ['operator', /\.\.\.?|[=|()[\]{},;.?*+…-]/y],
];

const BRACKETS: Record<string, [close: string, min: number, max: number]> = {
  '(': [')', 1, 1],
  '[': [']', 0, 1],
  '{': ['}', 0, Infinity],
};

export function ebnfLexemes(source: string): Lexemes {
  return source.includes('::=') ? W3C : ISO;
}

export function readEbnf(source: string): GrammarSyntax {
  const builder = new Builder('ebnf');
  const { definitions, firstToken, passed, definesBlanks } = new Reader(source, builder).read();
  for (const { name, body } of definitions) builder.parts.set(name.text, body);
  builder.excuseUndefined(definitions, builder.parts.keys());
  for (const [name, text] of builder.literals)
    builder.parts.set(name, { kind: 'literal', text, span: { from: 0, to: 0 } });

  const tokens = new Set(firstToken === undefined ? tokensByCapitals(definitions) : definitions.slice(firstToken));
  const rules = definitions.filter((rule) => !tokens.has(rule));
  builder.startAtWidest(rules);
  builder.syntax.skipWhitespace = !definesBlanks && !EXPLICIT_BLANKS.test(source);
  if (tokens.size === 0 && !LONGEST_MATCH.test(source)) {
    builder.syntax.skipWhitespace &&= !definitions.some(({ body }) => spellsOutSpaces(body));
    addByCharacters(builder, rules);
    return builder.syntax;
  }
  const used = new Set(rules.flatMap(({ body }) => namesIn(body).map(({ text }) => text)));
  for (const token of tokens) if (used.has(token.name.text)) builder.addToken(token);
  if (passed) builder.syntax.skips.push(builder.patternOf(passed, { text: '', span: passed.span }));
  builder.syntax.isContextual = !LONGEST_MATCH.test(source);
  for (const rule of rules) {
    builder.addRule(rule, (leaf) => {
      if (leaf.kind !== 'except' || builder.rangesOf(leaf)) return builder.termsOf(leaf);
      builder.warnOfDifference(leaf.span);
      return leavesOf(leaf.item).flatMap((kept) => builder.termsOf(kept));
    });
  }
  return builder.syntax;
}

/** Names in capitals are tokens, provided that no other rule uses a character set or spells out spaces. */
function tokensByCapitals(definitions: readonly Definition[]): Definition[] {
  const bodies = new Map(definitions.map(({ name, body }) => [name.text, namesIn(body).map(({ text }) => text)]));
  const isCapital = (name: string) => /^[\p{Lu}\p{N}_]{2,}$/u.test(name);
  const tokens = definitions.filter(({ name }) => {
    const parts = reachable(bodies.get(name.text) ?? [], (part) => bodies.get(part) ?? []);
    return isCapital(name.text) && !parts.has(name.text) && [...parts].every(isCapital);
  });
  const rules = definitions.filter((rule) => !tokens.includes(rule));
  const isLexical = ({ body }: Definition) =>
    spellsOutSpaces(body) || leavesOf(body).some(({ kind }) => kind === 'set');
  return rules.length === 0 || rules.some(isLexical) ? [] : tokens;
}

function spellsOutSpaces(body: Expression): boolean {
  return leavesOf(body).some((leaf) =>
    leaf.kind === 'literal'
      ? /\s/.test(leaf.text)
      : leaf.kind === 'set' && includes(leaf.ranges, 32) && !includes(leaf.ranges, 33),
  );
}

class Reader {
  private readonly cursor: Cursor;
  private readonly isIso: boolean;
  /** In ISO's form a name may have spaces, since commas set items apart. */
  private readonly hasCommas: boolean;

  constructor(
    source: string,
    private readonly builder: Builder,
  ) {
    this.isIso = ebnfLexemes(source) === ISO;
    const lexemes = scan(source, ebnfLexemes(source));
    this.hasCommas = this.isIso && lexemes.some(({ text }) => text === ',');
    this.cursor = new Cursor(
      lexemes,
      `A rule looks like: ${this.isIso ? 'list = item, { ",", item } ;' : "list ::= item (',' item)*"}`,
    );
  }

  read(): { definitions: Definition[]; firstToken?: number; passed?: Expression; definesBlanks: boolean } {
    const { cursor } = this;
    const definitions: Definition[] = [];
    let firstToken: number | undefined;
    let passed: Expression | undefined;
    let definesBlanks = false;
    while (cursor.next) {
      const directive = cursor.acceptKind('directive')?.text;
      if (directive === '@pass') passed = this.readBody();
      else if (directive?.startsWith('/*')) {
        passed = definitions.at(-1)?.body;
        definesBlanks = true;
      } else if (directive) firstToken ??= definitions.length;
      else {
        const name = this.readName();
        cursor.expect(this.isIso ? '=' : '::=');
        definitions.push({ name, body: this.readBody() });
        cursor.accept(';', '.');
      }
    }
    return { definitions, firstToken, passed, definesBlanks };
  }

  private readName() {
    const { cursor } = this;
    const first = cursor.take('name', 'the name of a rule');
    const words = [first.text];
    while (this.hasCommas && cursor.next?.kind === 'name' && !cursor.next.startsLine) words.push(cursor.advance().text);
    return { text: words.join(' '), span: cursor.since(first.from) };
  }

  private readBody(): Expression {
    return readChoice(this.cursor, '|', () => this.readItem());
  }

  private readItem(): Expression | undefined {
    const { cursor } = this;
    cursor.accept(',');
    const { next } = cursor;
    const startsRule = next?.kind === 'name' && ['=', '::='].includes(cursor.peek(1)?.text ?? '');
    if (
      !next ||
      startsRule ||
      next.kind === 'directive' ||
      cursor.sees('|', ')', ']', '}', ';', this.isIso ? '.' : ';')
    )
      return undefined;
    const item = this.readFactor();
    if (!cursor.accept('-')) return item;
    // ISO writes one or more as {item}-.
    if (item.kind === 'repeat' && cursor.sees(',', ';', '|', ')', ']', '}')) return { ...item, min: 1 };
    return { kind: 'except', item, excluded: this.readFactor(), span: cursor.since(next.from) };
  }

  private readFactor(): Expression {
    const { cursor } = this;
    const count = cursor.acceptKind('number');
    if (count) cursor.expect('*');
    const item = withSuffixes(cursor, this.readAtom());
    return count ? repeated(item, Number(count.text), Number(count.text), cursor.since(count.from)) : item;
  }

  private readAtom(): Expression {
    const { cursor } = this;
    if (cursor.next?.kind === 'name') return { kind: 'name', ...this.readName() };
    if (cursor.sees('(', '[', '{')) {
      const open = cursor.advance();
      const inner = this.readBody();
      const [close, min, max] = BRACKETS[open.text];
      cursor.expect(close);
      return min === 1
        ? { ...inner, span: cursor.since(open.from) }
        : repeated(inner, min, max, cursor.since(open.from));
    }
    const kind = cursor.next?.kind;
    if (kind !== 'string' && kind !== 'set' && kind !== 'prose' && !cursor.sees('.', '$'))
      cursor.unexpected('a name, a string or a set');
    const { text, span } = located(cursor.advance());
    if (kind === 'string' && cursor.accept('..', '...', '…')) {
      const last = cursor.take('string', 'the end of the range').text;
      return {
        kind: 'set',
        ranges: normalized([[codeOf(text.slice(1)), codeOf(last.slice(1))]]),
        span: cursor.since(span.from),
      };
    }
    if (kind === 'string') return { kind: 'literal', text: text.slice(1, -1), span };
    if (kind === 'prose')
      this.builder.warn(span, 'This is prose, and is not applied', 'Say it in rules, if it matters.');
    if (kind !== 'set') return text === '.' ? { kind: 'set', ranges: [[0, LAST_CODE_POINT]], span } : nothing(span);
    const members = (text.startsWith('[') ? text.replace(/^\[\^?|\]$/g, '') : text).match(/#x[\da-fA-F]+|[^]/gu) ?? [];
    const ranges = rangesOf(
      members.map((member) =>
        member === '-' ? undefined : member.startsWith('#x') ? parseInt(member.slice(2), 16) : codeOf(member),
      ),
    );
    return { kind: 'set', ranges: text.startsWith('[^') ? complement(ranges) : normalized(ranges), span };
  }
}
