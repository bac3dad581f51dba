// ABNF, as RFC 5234 and RFC 7405 define it.
import type { GrammarSyntax } from '../grammar/syntax.ts';
import { Builder } from './importing/builder.ts';
import { addByCharacters } from './importing/by-characters.ts';
import { normalized } from '../regular/characters.ts';
import { Cursor, located, scan, type Lexemes } from './importing/cursor.ts';
import { mapLeaves, namesIn, placedAt, repeated, type Definition, type Expression } from '../grammar/expression.ts';
import { readChoice } from './importing/ebnf-parts.ts';

export const ABNF: Lexemes = [
  ['comment', /;.*/y],
  ['string', /(?:%[si])?"[^"\r\n]*"/iy],
  ['set', /%[bdx][\da-f]+(?:-[\da-f]+|(?:\.[\da-f]+)*)/iy],
  ['prose', /<[^>\r\n]*>/y],
  ['name', /[a-z][\w-]*/iy],
  ['number', /\d*[*#]\d*|\d+/y],
  ['operator', /=\/|[=/()[\]]/y],
];

const HINT = 'A rule looks like: list = item *( "," item )';
const BASES: Record<string, number> = { b: 2, d: 10, x: 16 };

/** The rules that every grammar may use. */
const CORE = `
  ALPHA = %x41-5A / %x61-7A    BIT = %x30-31      CHAR = %x01-7F    CR = %x0D       CRLF = CR LF
  CTL = %x00-1F / %x7F         DIGIT = %x30-39    DQUOTE = %x22     HTAB = %x09     LF = %x0A
  OCTET = %x00-FF              SP = %x20          VCHAR = %x21-7E   WSP = SP / HTAB
  HEXDIG = %x30-39 / %x41-46 / %x61-66            LWSP = *([CRLF] WSP)`;

export function readAbnf(source: string): GrammarSyntax {
  const builder = new Builder('abnf');
  const written = definitionsIn(source, builder);
  // Rule names are case-insensitive.
  const rules = new Map<string, Definition>();
  for (const { name, body, adds } of written) {
    const known = rules.get(name.text.toLowerCase());
    if (known && !adds)
      builder.warn(name.span, `${name.text} is already defined, and is added to`, 'Write =/ to add to a rule.');
    if (known) builder.syntax.uses.push({ ...name, text: known.name.text });
    const items = [known?.body, body].flatMap((each) => (each?.kind === 'choice' ? each.items : []));
    rules.set(name.text.toLowerCase(), { name: known?.name ?? name, body: { kind: 'choice', items, span: body.span } });
  }
  const own = rules.size;
  const core = new Map(definitionsIn(CORE, builder).map((rule) => [rule.name.text.toLowerCase(), rule]));
  // Adds the core rules that are used, located at their first use. The loop also visits the rules that it adds.
  for (const { body } of rules.values()) {
    for (const { text, span } of namesIn(body)) {
      const rule = core.get(text.toLowerCase());
      if (rule && !rules.has(text.toLowerCase()))
        rules.set(text.toLowerCase(), { name: { ...rule.name, span }, body: placedAt(rule.body, span) });
    }
  }
  const definitions = Array.from(rules.values(), ({ name, body }) => ({
    name,
    body: mapLeaves(body, (leaf) =>
      leaf.kind === 'name' ? { ...leaf, text: rules.get(leaf.text.toLowerCase())?.name.text ?? leaf.text } : leaf,
    ),
  }));
  builder.excuseUndefined(
    definitions,
    definitions.map(({ name }) => name.text),
  );
  builder.syntax.skipWhitespace = false;
  builder.startAtWidest(definitions.slice(0, own));
  addByCharacters(builder, definitions);
  return builder.syntax;
}

function definitionsIn(source: string, builder: Builder): (Definition & { adds: boolean })[] {
  const cursor = new Cursor(scan(source, ABNF), HINT);
  const readItem = (): Expression | undefined => {
    const { next } = cursor;
    if (
      !next ||
      cursor.sees('/', ')', ']') ||
      (next.kind === 'name' && ['=', '=/'].includes(cursor.peek(1)?.text ?? ''))
    )
      return undefined;
    const count = cursor.acceptKind('number')?.text;
    const item = readElement();
    if (count === undefined) return item;
    const span = cursor.since(next.from);
    const [least, most = least] = count.split(/[*#]/);
    const min = Number(least);
    const max = most === '' ? Infinity : Number(most);
    return count.includes('#') ? listOf(item, min, max) : repeated(item, min, max, span);
  };
  const readElement = (): Expression => {
    const open = cursor.accept('(', '[');
    if (open) {
      const inner = readChoice(cursor, '/', readItem);
      cursor.expect(open.text === '(' ? ')' : ']');
      return open.text === '(' ? inner : repeated(inner, 0, 1, cursor.since(open.from));
    }
    const kind = cursor.next?.kind ?? 'stray';
    if (!['name', 'string', 'set', 'prose'].includes(kind)) cursor.unexpected('a name, a string or a value');
    const { text, span } = located(cursor.advance());
    if (kind === 'name') return { kind, text, span };
    if (kind === 'string')
      return { kind: 'literal', text: text.slice(text.indexOf('"') + 1, -1), ignoresCase: !/^%s/i.test(text), span };
    if (kind === 'prose') {
      builder.warn(span, 'Prose cannot be imported, so it stands for itself', 'Replace it with a rule.');
      return { kind: 'literal', text, span };
    }
    const items = text
      .slice(2)
      .split('.')
      .map((value): Expression => {
        const [first, last = first] = value.split('-').map((digits) => parseInt(digits, BASES[text[1].toLowerCase()]));
        return { kind: 'set', ranges: normalized([[first || 0, last || 0]]), span };
      });
    return { kind: 'sequence', items, span };
  };
  const rules = [];
  while (cursor.next) {
    const name = located(cursor.take('name', 'the name of a rule'));
    const adds = (cursor.accept('=/') ?? cursor.expect('=')).text === '=/';
    rules.push({ name, adds, body: readChoice(cursor, '/', readItem) });
  }
  return rules;
}

/** HTTP's `#`: items with commas between them. */
function listOf(item: Expression, min: number, max: number): Expression {
  const { span } = item;
  const blanks = repeated(
    {
      kind: 'set',
      ranges: [
        [9, 9],
        [32, 32],
      ],
      span,
    },
    0,
    Infinity,
    span,
  );
  const more: Expression = {
    kind: 'sequence',
    items: [blanks, { kind: 'literal', text: ',', span }, blanks, item],
    span,
  };
  const list: Expression = {
    kind: 'sequence',
    items: [item, repeated(more, Math.max(min - 1, 0), max - 1, span)],
    span,
  };
  return min > 0 ? list : repeated(list, 0, 1, span);
}
