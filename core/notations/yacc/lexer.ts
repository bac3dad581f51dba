// Joins a lexer of flex, lex or grmtools to a Yacc grammar.
import { distinctBy } from '../../base/collections.ts';
import type { LexerRule, LexerSyntax } from '../../grammar/lexer-rules.ts';
import type { Includes } from '../../grammar/syntax.ts';
import type { Located } from '../../base/text.ts';
import type { Builder } from '../importing/builder.ts';
import { codeOf, includes as hasCode, LAST_CODE_POINT, type Ranges } from '../../regular/characters.ts';
import type { Lexemes } from '../importing/cursor.ts';
import type { Expression, Reference } from '../../grammar/expression.ts';
import { onlyTextOf } from '../../grammar/token-bodies.ts';
import { readIncluded } from '../importing/files.ts';
import { FlexActions } from './flex-actions.ts';
import { FIRST_CONDITION, FlexReader, type FlexFile } from './flex-reader.ts';
import { isLrlex, readLrlex } from './lrlex.ts';
import { objectionsToLexer } from './objections.ts';
import type { Declared, YaccFile } from './reader.ts';

/** For colouring only. */
export const LEX: Lexemes = [
  ['comment', /\/\*[^]*?\*\/|(?<=\s)\/\/.*/y],
  ['action', /%\{[^]*?%\}/y],
  ['directive', /^%[%\w]+|^<[\w,*]+>|<<EOF>>/my],
  ['string', /"(?:[^"\\\n]|\\.)*"/y],
  ['set', /\\.|\[\^?(?:\[:\w+:\]|[^\]\\\n]|\\.)+\]/y],
  ['name', /\w+/y],
  ['operator', /[^]/uy],
];

export function isLexerFile(name: string): boolean {
  return /\.(?:l|ll|lex|flex|lpp)$/i.test(name);
}

/** `tokens` are the declared ones that the grammar uses, and `symbols` all that its rules mention. */
export function addLexer(
  builder: Builder,
  file: Located,
  includes: Includes,
  grammar: YaccFile,
  tokens: readonly Declared[],
  symbols: readonly Reference[],
): void {
  const literals = distinctBy(
    symbols.filter(({ kind }) => kind === 'literal'),
    ({ text }) => text,
  );
  const byName = new Map<string, Reference>([
    ...literals.map((literal) => [`'${literal.text}'`, literal] as const),
    ...tokens.map(({ name }) => [name.text, { kind: 'name', ...name }] as const),
  ]);
  const read = readIncluded(file, includes, (source) =>
    isLrlex(source) ? readLrlex(source) : new FlexReader(source).read(),
  );
  const rules = Array.isArray(read)
    ? read.map(({ token, ...rule }): LexerRule => ({
        ...rule,
        fate: token === undefined ? 'skip' : 'token',
        gives: [byName.get(token ?? '') ?? byName.get(`'${token}'`) ?? []].flat(),
      }))
    : flexRules(builder, read, grammar, byName, file);

  const textOf = (name: string) => {
    const own = rules.filter(({ gives }) => gives.includes(byName.get(name) as Reference));
    const texts = new Set(
      own.map(({ body, changes, modes }) =>
        changes.length > 0 && !modes.includes(FIRST_CONDITION)
          ? undefined
          : body.kind === 'regex'
            ? plainTextOf(body.text)
            : onlyTextOf(body, builder.parts),
      ),
    );
    return texts.size === 1 ? [...texts][0] : undefined;
  };
  const lexer: LexerSyntax = {
    tool: Array.isArray(read) ? 'lrlex' : 'flex',
    rules,
    parts: builder.parts,
    tokens: tokens.map(({ name }) => ({ name, text: textOf(name.text) })),
    firstMode: FIRST_CONDITION,
  };
  Object.assign(builder.syntax, { lexer, skipWhitespace: false });
  const given = new Set(rules.flatMap(({ gives }) => gives));
  for (const [name, reference] of byName)
    if (!given.has(reference))
      builder.warn(
        reference.span,
        `No rule of ${file.text} is seen to return ${name}, so no text is read as it`,
        'If code returns it, give it a rule of its own.',
      );
}

/** Where code chooses among characters for a match of one character, it is taken to give that one, or a named token. */
function byCharacter(rule: LexerRule, ranges: Ranges | undefined): LexerRule[] {
  const { gives, fate } = rule;
  const own = gives.filter(({ kind, text }) => ranges && kind === 'literal' && hasCode(ranges, codeOf(text)));
  if (fate !== 'token' || own.length < 2) return [rule];
  const named = gives.filter(({ kind }) => kind === 'name');
  const bodyOf = ({ text }: Reference): Expression => ({ kind: 'literal', text, span: rule.body.span });
  return [...own.map((each) => ({ ...rule, body: bodyOf(each), gives: [each, ...named] })), { ...rule, gives: named }];
}

function plainTextOf(pattern: string): string | undefined {
  return /^(?:\\[^\w]|[^\\^$.*+?()[\]{}|])+$/.test(pattern) ? pattern.replace(/\\(.)/g, '$1') : undefined;
}

function flexRules(
  builder: Builder,
  flex: FlexFile,
  grammar: YaccFile,
  byName: ReadonlyMap<string, Reference>,
  file: Located,
): LexerRule[] {
  for (const [name, body] of Object.entries(flex.parts)) builder.parts.set(name, body);
  builder.syntax.objections.push(...objectionsToLexer(flex));
  const prefix = grammar.options.get('api.token.prefix') ?? '';
  const actions = new FlexActions(flex.code, flex.conditions, (identifier) =>
    [
      identifier,
      identifier.replace(/^make_/, ''),
      identifier.startsWith(prefix) ? identifier.slice(prefix.length) : '',
    ].find((name) => grammar.tokens.has(name)),
  );
  const characters = [...byName.values()].filter(({ kind, text }) => kind === 'literal' && text.length === 1);
  const rules = flex.rules.flatMap(({ action, ...written }): LexerRule[] => {
    const { returns, maySkip, readsOn, isConditional, ...outcome } = actions.outcomeOf(action);
    const { span, text: pattern } = written.name;
    const name = { span, text: returns.length === 1 ? returns[0] : pattern };
    const gives = outcome.fate === 'character' ? characters : returns.flatMap((each) => byName.get(each) ?? []);
    const isEnd = returns.length === 1 && grammar.tokens.get(returns[0])?.isEnd;
    const rule: LexerRule = { ...written, ...outcome, name, gives, ...(isEnd && { fate: 'end' }) };
    if (!readsOn && !isConditional) return [rule];
    const comment =
      readsOn && rule.fate === 'skip'
        ? builder.standIns.commentAfter(pattern, onlyTextOf(rule.body, builder.parts), span)
        : undefined;
    if (comment) rule.body = { kind: 'sequence', items: [rule.body, comment.rest], span };
    const consequence = comment
      ? `it is taken to skip to ${comment.until}`
      : readsOn
        ? 'what it reads or gives back itself is missed'
        : gives.length > 0
          ? `it gives ${returns.slice(0, 4).join(' or ') || 'its character'} as the parser needs`
          : 'its token or its mode is a guess';
    rule.doubt = `its action is not run, so ${consequence}`;
    builder.warn(span, `The action of ${pattern} is not run, so ${consequence}`, 'A verdict that hangs on it says so.');
    if (!maySkip) return byCharacter(rule, builder.rangesOf(rule.body));
    const guarded = {
      kind: 'sequence' as const,
      items: [rule.body, { kind: 'predicate' as const, text: pattern, span }],
      span,
    };
    return [
      { ...rule, body: guarded },
      { ...rule, fate: 'skip', gives: [] },
    ];
  });
  if (!flex.hasDefaultRule) return rules;
  const { span } = file;
  const doubt = 'flex prints a character that no rule matches, and passes over it';
  const body = { kind: 'set' as const, ranges: [[0, LAST_CODE_POINT] as const], span };
  return [
    ...rules,
    {
      name: { text: 'the default rule', span },
      body,
      modes: flex.conditions,
      fate: 'skip',
      gives: [],
      changes: [],
      doubt,
      isImplicit: true,
    },
  ];
}
