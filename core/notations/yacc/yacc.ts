// Yacc and Bison, and the dialect of grmtools. With no lexer beside it, tokens are spelt by their names.
import type { GrammarSyntax, Includes, Precedence, Production, Settings } from '../../grammar/syntax.ts';
import { choiceOf, sequenceOf, type Expression, type Reference } from '../../grammar/expression.ts';
import { Rulings } from '../../parsers/lr/bans.ts';
import { Builder, quoted } from '../importing/builder.ts';
import { namedBy } from '../importing/files.ts';
import { withoutProse } from '../importing/stand-ins.ts';
import { addLexer, isLexerFile } from './lexer.ts';
import { bisonParserOf, END } from '../../parsers/lr/bison.ts';
import { objectionsTo } from './objections.ts';
import { YaccReader, type Declared, type Written, type YaccFile } from './reader.ts';

/** What a description such as `<Name>` is taken to stand for. */
const GUESSES: [description: RegExp, pattern: string, sample: string][] = [
  [/^<(name|id\w*)>$/i, '[A-Za-z_]\\w*', 'x'],
  [/^<(num|int)\w*>$/i, '0[xX][\\da-fA-F]+|\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?', '1'],
  [/^"?<string>"?$/i, String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`, '""'],
];
const REFUSES = /\bYY(?:ERROR|ABORT)\b/;
const ACCEPTS = /\bYYACCEPT\b/;

/** The names by which a grammar's lexer can be told from another's: its tokens', with and without their prefix. */
export function yaccTokenNames(source: string): { name: string; inCode: string }[] {
  return namedBy(() => {
    const { tokens, options } = new YaccReader(source).read();
    return Array.from(tokens.keys(), (name) => ({ name, inCode: (options.get('api.token.prefix') ?? '') + name }));
  });
}

export function readYacc(source: string, includes: Includes, settings: Settings): GrammarSyntax {
  const builder = new Builder('yacc', settings);
  const file = new YaccReader(source).read();
  const { syntax } = builder;
  const parts = [...file.rules.values()].flatMap(({ alternatives }) => alternatives.flatMap((each) => each.parts));
  const symbols = parts.filter((part): part is Reference => part.kind === 'name' || part.kind === 'literal');
  const used = new Set(symbols.map(({ text }) => text));
  const tokens = [...file.tokens.values()].filter(
    ({ name, isEnd }) => used.has(name.text) && !isEnd && name.text !== 'error',
  );
  const lexer = Object.keys(includes).find(isLexerFile);
  if (lexer !== undefined) addLexer(builder, { text: lexer, span: file.section }, includes, file, tokens, symbols);
  else spellTokens(builder, tokens);

  builder.leaveOut([...file.code, ...parts.filter(({ kind, text }) => kind === 'action' && !REFUSES.test(text))]);
  for (const span of file.choices)
    builder.warn(span, 'This choice between parses does not carry over', 'Both parses are kept.');
  const precedences = new Map<string, Precedence>(
    file.levels.flatMap(({ symbols: own, associativity }, level) =>
      own.map((symbol) => [keyOf(file, symbol), { level, associativity }] as const),
    ),
  );
  const productions = [...file.rules.values()].flatMap(({ name, alternatives }) => {
    const own = alternatives.flatMap((written) => productionsOf(builder, file, name.text, written, precedences));
    syntax.rules.push({ name, alternatives: own.flatMap(({ alternative }) => alternative ?? []) });
    return own;
  });
  syntax.objections.push(...objectionsTo(source, file));
  syntax.start.push(...file.start);
  syntax.uses.push(...file.repeated);
  const start = (file.start.at(0) ?? syntax.rules.at(0)?.name)?.text ?? '';
  if (!file.rules.has(start)) return syntax;
  // Of two reductions Bison takes the one that is written first.
  productions.sort((a, b) => a.span.from - b.span.from);
  const [shiftReduce, reduceReduce] = ['%expect', '%expect-rr'].map((name) =>
    file.options.has(name) ? Number(file.options.get(name)) : undefined,
  );
  const declared = { shiftReduce, reduceReduce, isCanonical: (file.options.get('lr.type') ?? 'lalr') !== 'lalr' };
  syntax.bison = { productions, start, precedences, isGeneral: file.options.has('%glr-parser'), declared };
  if (precedences.size > 0) syntax.bans = new Rulings(bisonParserOf(syntax.bison)).bans();
  return syntax;
}

function keyOf({ tokens }: YaccFile, { kind, text }: Reference): string {
  if (kind === 'literal') return `'${text}'`;
  return text === 'YYEOF' || tokens.get(text)?.isEnd ? END : text;
}

/** An alternative's own, after one for each action in its middle. */
function productionsOf(
  builder: Builder,
  file: YaccFile,
  left: string,
  { parts, like, span }: Written,
  precedences: ReadonlyMap<string, Precedence>,
): Production[] {
  const actions = [] as Production[];
  const right = [] as Production['right'];
  const terms = [] as Expression[];
  let last = like;
  parts.forEach((part, at) => {
    if (part.kind === 'name' || part.kind === 'literal') {
      const name = keyOf(file, part);
      const [term] =
        part.kind === 'literal'
          ? [part]
          : builder.termsOf(name === END ? { kind: 'end', span: part.span } : { ...part, kind: 'name' });
      right.push({ name, term });
      terms.push(term);
      if (!like && !(part.kind === 'name' && file.rules.has(part.text))) last = part;
      return;
    }
    if (at + 1 < parts.length) {
      const name = `$@${part.span.from}`;
      right.push({ name });
      actions.push({ left: name, right: [], span });
    }
    const code = withoutProse(part.text);
    if (ACCEPTS.test(code))
      builder.syntax.caveats.push({ text: `An action of ${left} may accept a text early, and is not run` });
    if (part.kind === 'action' && !REFUSES.test(code)) return;
    // An action that may give up is a predicate, and one that always does is a false one.
    const isSure = part.kind === 'action' && !/\b(?:if|switch|while|for)\b|\?/.test(code);
    terms.push(
      ...(isSure
        ? [choiceOf([], span)]
        : builder.standIns.termsOf({ ...part, text: part.kind === 'action' ? `${left}_passes` : part.text })),
    );
    if (!isSure)
      builder.warn(
        part.span,
        `This code may refuse a ${left}, and is not run, so more texts may be valid than in Bison`,
        'A verdict that hangs on it says so.',
      );
  });
  const recovers = right.some(({ name }) => name === 'error');
  const precedence = last && precedences.get(keyOf(file, last));
  return [...actions, { left, right, span, precedence, alternative: recovers ? undefined : sequenceOf(terms, span) }];
}

/** A token with an alias may be written either way. Guessed patterns go last, so that they lose to keywords. */
function spellTokens(builder: Builder, tokens: readonly Declared[]): void {
  const { syntax } = builder;
  const guessFor = ({ alias }: Declared) => GUESSES.find(([description]) => description.test(alias?.text ?? ''));
  const whole = (text: string) => quoted(text) + (/\w$/.test(text) ? '\\b' : '');
  if (tokens.length > 0)
    syntax.caveats.push({
      text: 'No lexer was found beside the grammar, so its tokens are spelt by their names',
      ofUnknown: true,
    });
  for (const token of tokens.toSorted((a, b) => Number(!!guessFor(a)) - Number(!!guessFor(b)))) {
    const { name, alias } = token;
    const guess = guessFor(token);
    if (!alias || (!guess && /^$|\s|<\w+>/.test(alias.text))) {
      builder.spellByName(name);
      continue;
    }
    if (guess)
      builder.warn(
        alias.span,
        `${name.text} has no pattern, so one is guessed from ${alias.text}`,
        'Keep its lexer beside the grammar.',
      );
    syntax.tokens.push({
      name,
      pattern: { text: `${whole(name.text)}|${guess?.[1] ?? whole(alias.text)}`, flags: '', span: name.span },
    });
    syntax.samples.push({ name, sample: { text: guess?.[2] ?? alias.text, span: alias.span } });
  }
}
