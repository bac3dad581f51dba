// Classic BNF. Where terminals are quoted, brackets and ? * + have their EBNF meanings. Otherwise they are terminals too.
import type { GrammarSyntax } from '../grammar/syntax.ts';
import { Builder } from './importing/builder.ts';
import { unescaped } from '../regular/characters.ts';
import { Cursor, located, scan, type Lexemes } from './importing/cursor.ts';
import { leavesOf, nothing, repeated, type Definition, type Expression } from '../grammar/expression.ts';
import { readChoice, withSuffixes } from './importing/ebnf-parts.ts';

const NAME = /<[\p{L}_][\p{L}\p{M}\p{N}_ '/.-]*>/uy;
const STRING = /"[^"\r\n]*"|'[^'\r\n]*'/y;

const QUOTED: Lexemes = [
  ['comment', /\/\*[^]*?(?:\*\/|$)|\(\*[^]*?(?:\*\)|$)|(?:\/\/|[#;]).*/y],
  ['name', NAME],
  ['string', STRING],
  ['operator', /::=|[|()[\]{}?*+]/y],
  ['string', /[^\s<|()[\]{}?*+"']+/y],
];

const BARE: Lexemes = [
  ['comment', /(?<=^[ \t]*)(?:\/\/|#|;).*/my],
  ['name', NAME],
  ['operator', /::=|\|(?!\|)/y],
  ['string', /(?:(?!<[\p{L}_][\p{L}\p{M}\p{N}_ '/.-]*>)[^\s|])+|\|\|/uy],
];

const BRACKETS: Record<string, [close: string, min: number, max: number]> = {
  '(': [')', 1, 1],
  '[': [']', 0, 1],
  '{': ['}', 0, Infinity],
};
const CUSTOMARY: Record<string, string> = { EOL: '\n', empty: '' };

export function bnfLexemes(source: string): Lexemes {
  return /(?:::=|[|>])[ \t]*(?:"[^"\s]*"|'[^'\s]*')(?=[\s|<]|$)/.test(source) ? QUOTED : BARE;
}

export function readBnf(source: string): GrammarSyntax {
  const builder = new Builder('bnf');
  const lexemes = scan(source, bnfLexemes(source));
  const cursor = new Cursor(lexemes, 'A rule looks like: <list> ::= <item> | <list> "," <item>');
  const isExtended = bnfLexemes(source) === QUOTED;
  const defined = new Set(
    lexemes.filter((_, at) => lexemes[at + 1]?.text === '::=').map(({ text }) => text.slice(1, -1)),
  );

  const readAtom = (): Expression => {
    const open = isExtended ? cursor.accept('(', '[', '{') : undefined;
    if (open) {
      const inner = readChoice(cursor, '|', readItem);
      const [close, min, max] = BRACKETS[open.text];
      cursor.expect(close);
      return min === 1 ? inner : repeated(inner, min, max, cursor.since(open.from));
    }
    const name = cursor.acceptKind('name');
    const { text, span } = located(name ?? cursor.take('string', 'a <name> or a terminal'));
    const inner = text.slice(1, -1);
    if (name && (defined.has(inner) || !Object.hasOwn(CUSTOMARY, inner))) return { kind: 'name', text: inner, span };
    if (name) return { kind: 'literal', text: CUSTOMARY[inner], span };
    if (isExtended && /^["']/.test(text)) return { kind: 'literal', text: inner.replace(/\\[ntr]/g, unescaped), span };
    return text === 'ε' ? nothing(span) : { kind: 'literal', text, span };
  };
  const readItem = (): Expression | undefined => {
    if (
      !cursor.next ||
      cursor.peek(1)?.text === '::=' ||
      cursor.sees('|') ||
      (isExtended && cursor.sees(')', ']', '}'))
    )
      return undefined;
    return isExtended ? withSuffixes(cursor, readAtom()) : readAtom();
  };
  const rules: Definition[] = [];
  while (cursor.next) {
    const { text, span } = located(cursor.take('name', 'a <name>'));
    cursor.expect('::=');
    rules.push({ name: { text: text.slice(1, -1), span }, body: readChoice(cursor, '|', readItem) });
  }

  builder.excuseUndefined(rules, defined);
  builder.syntax.skipWhitespace = !rules.some(({ body }) =>
    leavesOf(body).some((leaf) => leaf.kind === 'literal' && /^ +$/.test(leaf.text)),
  );
  builder.startAtWidest(rules);
  for (const rule of rules) builder.addRule(rule);
  return builder.syntax;
}
