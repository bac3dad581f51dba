// nearley. With no `@lexer`, it reads a text by characters.
import { RegExpParser, type AST } from '@eslint-community/regexpp';
import { reachable } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { fail } from '../grammar/failure.ts';
import type { GrammarSyntax, Includes, Settings } from '../grammar/syntax.ts';
import type { Located } from '../base/text.ts';
import { Builder } from './importing/builder.ts';
import { addByCharacters } from './importing/by-characters.ts';
import { complement, normalized, unescaped, type Ranges } from '../regular/characters.ts';
import { Cursor, located, scan, type Lexemes } from './importing/cursor.ts';
import { mapLeaves, namesIn, placedAt, repeated, type Definition, type Expression } from '../grammar/expression.ts';
import { readChoice } from './importing/ebnf-parts.ts';
import { namedBy, readIncluded } from './importing/files.ts';
import { withoutProse } from './importing/stand-ins.ts';

export const NEARLEY: Lexemes = [
  ['comment', /#.*/y],
  ['action', /@?\s*\{%[^]*?(?:%\}|$)/y],
  ['string', /"(?:[^"\\\r\n]|\\.)*"(?:i(?![\w?+]))?|`[^`]*`/y],
  ['directive', /@\w+/y],
  ['operator', /[=-]+>|:[?*+]|(?<=[\w?+])(?<!:[?+])\[/y],
  ['set', /\.|\[(?:\\.|[^\\\r\n])+?\]/y],
  ['name', /[$%]?[\w?+]+/y],
  ['operator', /[|(),\]]/y],
];

/** The languages of the files that come with nearley. */
const BUILTINS: Record<string, string | undefined> = {
  'whitespace.ne': String.raw`wschar -> [\t-\f ]  _ -> null | __  __ -> wschar:+`,
  'number.ne': String.raw`unsigned_int -> [\d]:+  int -> [+-]:? unsigned_int  unsigned_decimal -> unsigned_int ("." unsigned_int):?
    decimal -> "-":? unsigned_decimal  percentage -> decimal "%"  jsonfloat -> decimal ([Ee] int):?`,
  'string.ne': String.raw`strescape -> [bfnrt/"\\] | "u" [\da-fA-F] [\da-fA-F] [\da-fA-F] [\da-fA-F]
    dqstring -> ["] dstrchar:* ["]  dstrchar -> [^"\n\\] | [\\] strescape  btstring -> [\x60] [^\x60]:* [\x60]
    sqstring -> ['] sstrchar:* [']  sstrchar -> [^'\n\\] | [\\] (strescape | ['])`,
  'postprocessors.ne': 'delimited[item, mark] -> $item ($mark $item):*',
};
const HINT = 'A rule looks like: list -> item ("," item):*';
const isArrow = (text = '') => /^[=-]+>$/.test(text);

interface File {
  definitions: (Definition & { parameters?: string[]; isBuiltin?: boolean })[];
  includes: Located[];
  code: Located[];
  lexer?: Located;
}

export function nearleyIncludes(source: string): string[] {
  return namedBy(() => readFile(source).includes.map(({ text }) => text));
}

export function readNearley(source: string, includes: Includes, settings: Settings): GrammarSyntax {
  const builder = new Builder('nearley', settings);
  const files = [readFile(source)];
  const seen = new Set<string>();
  for (const file of files)
    for (const name of file.includes) {
      builder.syntax.uses.push(name);
      if (!seen.has(name.text)) files.push(readIncluded(name, includes, readFile));
      seen.add(name.text);
    }
  const lexer = files.find((file) => file.lexer)?.lexer;
  if (lexer)
    fail(
      lexer.span,
      `This grammar takes its tokens from ${lexer.text}, which is code that is not run`,
      'Only a nearley grammar that reads characters can be opened.',
    );
  builder.leaveOut(files.flatMap(({ code }) => code));

  const all = files.flatMap(({ definitions }) => definitions);
  const macros = new Map(all.flatMap((each) => (each.parameters ? [[each.name.text, each] as const] : [])));
  let size = 0;
  const expanded = (body: Expression, bound: ReadonlyMap<string, Expression>, depth: number): Expression =>
    mapLeaves(body, (leaf) => {
      enforceLimit('lexerStates', size++);
      if (leaf.kind === 'predicate')
        builder.warn(
          leaf.span,
          'This postprocessor may reject a parse, and is not run, so more texts may be valid than in nearley',
          'A verdict that hangs on it says so.',
        );
      if (leaf.kind !== 'name') return leaf;
      if (leaf.text.startsWith('%'))
        fail(leaf.span, `${leaf.text} is a token that code defines, and that is not run`, 'Write it as a rule.');
      if (!leaf.arguments) return bound.get(leaf.text) ?? leaf;
      const macro = macros.get(leaf.text);
      const given = leaf.arguments.map((each) => expanded(each, bound, depth));
      if (macro?.parameters?.length !== given.length)
        return fail(leaf.span, `${leaf.text} is not a macro that takes ${given.length}`, HINT);
      enforceLimit('grammarNesting', depth);
      return expanded(
        macro.body,
        new Map([...bound, ...macro.parameters.map((name, at) => [`$${name}`, given[at]] as const)]),
        depth + 1,
      );
    });
  const rules = new Map<string, Definition>();
  for (const { name, body } of all.filter(({ parameters }) => !parameters)) {
    const known = rules.get(name.text);
    const items = [known?.body, expanded(body, new Map(), 0)].flatMap((each) =>
      each?.kind === 'choice' ? each.items : [],
    );
    rules.set(name.text, { name: known?.name ?? name, body: { kind: 'choice', items, span: body.span } });
  }
  const own = all.flatMap(({ name, parameters, isBuiltin }) =>
    parameters || isBuiltin ? [] : (rules.get(name.text) ?? []),
  );
  const used = reachable(own, ({ body }) => namesIn(body).flatMap(({ text }) => rules.get(text) ?? []));
  builder.syntax.skipWhitespace = false;
  addByCharacters(builder, [...used]);
  return builder.syntax;
}

function readFile(source: string): File {
  const cursor = new Cursor(scan(source, NEARLEY), HINT);
  const file: File = { definitions: [], includes: [], code: [] };
  const startsRule = () => {
    let ahead = 1;
    if (cursor.peek(1)?.text === '[') while (cursor.peek(ahead++)?.text !== ']' && ahead < 50);
    return isArrow(cursor.peek(ahead)?.text);
  };
  const readItem = (): Expression | undefined => {
    for (let code; !cursor.next?.text.startsWith('@') && (code = cursor.acceptKind('action'));) {
      if (/\breject\b/.test(withoutProse(code.text))) return { kind: 'predicate', ...located(code), text: 'accepted' };
      file.code.push(located(code));
    }
    if (
      !cursor.next ||
      cursor.next.text.startsWith('@') ||
      cursor.sees('|', ')', ']', ',') ||
      (cursor.next.kind === 'name' && startsRule())
    )
      return undefined;
    let item = cursor.inside(readAtom);
    for (let mark, marks = 0; (mark = cursor.accept(':?', ':*', ':+')?.text); enforceLimit('grammarNesting', marks++))
      item = repeated(item, Number(mark === ':+'), mark === ':?' ? 1 : Infinity, cursor.since(item.span.from));
    return item;
  };
  const readAtom = (): Expression => {
    if (cursor.accept('(')) return [readChoice(cursor, '|', readItem), cursor.expect(')')][0] as Expression;
    const kind = cursor.next?.kind ?? 'stray';
    if (!['name', 'string', 'set'].includes(kind)) cursor.unexpected('a name, a string or a class');
    const { text, span } = located(cursor.advance());
    if (kind === 'set') return { kind, ranges: classRanges({ text, span }), span };
    if (kind === 'string')
      return {
        kind: 'literal',
        text: text[0] === '`' ? text.slice(1, -1) : unescaped(text.slice(1, text.lastIndexOf('"'))),
        ignoresCase: text.endsWith('i'),
        span,
      };
    if (text === 'null') return { kind: 'sequence', items: [], span };
    if (!cursor.accept('[')) return { kind: 'name', text, span };
    const given: Expression[] = [];
    do given.push(readChoice(cursor, '|', readItem));
    while (cursor.accept(','));
    cursor.expect(']');
    return { kind: 'name', text, span, arguments: given };
  };
  while (cursor.next) {
    const directive = cursor.acceptKind('directive')?.text;
    if (cursor.next?.kind === 'action') file.code.push(located(cursor.advance()));
    else if (directive) {
      const { text: written, span } = located(cursor.advance());
      const text = written.replace(/^"(?:\.\/)?|"$/g, '');
      if (directive === '@lexer') file.lexer = { text, span };
      if (directive === '@include') file.includes.push({ text, span });
      if (directive !== '@builtin') continue;
      const { definitions } = readFile(
        (Object.hasOwn(BUILTINS, text) && BUILTINS[text]) ||
          fail(span, `${text} is not known here`, 'Write its rules into this file.'),
      );
      file.definitions.push(
        ...definitions.map((each) => ({
          ...each,
          name: { ...each.name, span },
          body: placedAt(each.body, span),
          isBuiltin: true,
        })),
      );
    } else {
      const name = located(cursor.take('name', 'the name of a rule'));
      const parameters = cursor.accept('[') && ([] as string[]);
      while (parameters && !cursor.accept(']'))
        if (!cursor.accept(',')) parameters.push(cursor.take('name', 'a parameter').text);
      if (!isArrow(cursor.next?.text)) cursor.unexpected('->');
      cursor.advance();
      file.definitions.push({ name, parameters, body: readChoice(cursor, '|', readItem) });
    }
  }
  return file;
}

/** A class of JavaScript's. nearley tries it on each UTF-16 unit, which for a character beyond those comes to a negated class. */
function classRanges({ text, span }: Located): Ranges {
  const rangesIn = (node: AST.Element | AST.CharacterClassElement): Ranges => {
    if (node.type === 'Character') return [[node.value, node.value]];
    if (node.type === 'CharacterClassRange') return [[node.min.value, node.max.value]];
    if (node.type === 'CharacterClass') return (node.negate ? complement : normalized)(node.elements.flatMap(rangesIn));
    const codes = Array.from({ length: 0x10000 }, (_, code) => code);
    const pattern = new RegExp(node.raw);
    const others = codes.flatMap((code) =>
      pattern.test(String.fromCharCode(code)) === pattern.test('\uD800') ? [] : [[code, code] as const],
    );
    return (pattern.test('\uD800') ? complement : normalized)(others);
  };
  try {
    return rangesIn(new RegExpParser().parsePattern(text).alternatives[0].elements[0]);
  } catch {
    return fail(span, 'This class cannot be read', 'Write it as in JavaScript, such as [a-z].');
  }
}
