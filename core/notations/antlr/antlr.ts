// ANTLR 4: a combined grammar, or a parser grammar with its lexer, and what they import.
import { distinctBy, getOrAdd } from '../../base/collections.ts';
import { fail } from '../../grammar/failure.ts';
import type { Bans, GrammarSyntax, Includes, Settings } from '../../grammar/syntax.ts';
import type { Located } from '../../base/text.ts';
import { Builder } from '../importing/builder.ts';
import {
  choiceOf,
  leavesOf,
  namesIn,
  sequenceOf,
  type Expression,
  type Leaf,
  type Reference,
  type Sequence,
} from '../../grammar/expression.ts';
import { namedBy, readIncluded } from '../importing/files.ts';
import { predicateOf } from '../importing/stand-ins.ts';
import { AntlrLexer, literalsIn, type Vocabulary } from './lexer.ts';
import { objectionsTo } from './objections.ts';
import { AntlrReader, bodyOf, isTokenName, type AntlrFile, type AntlrRule } from './reader.ts';

const EXTENSION = '.g4';
const LAYOUT_NAMES = [/^(?:NEWLINE|NL|EOL|LINE_BREAK)$/i, /^INDENT$/i, /^DEDENT$/i];

/** The names of the files that a grammar needs beside it. */
export function antlrIncludes(source: string): string[] {
  return namedBy(() => new AntlrReader(source).read().includes.map(({ text }) => text + EXTENSION));
}

export function readAntlr(source: string, includes: Includes, settings: Settings): GrammarSyntax {
  const builder = new Builder('antlr', settings);
  const files = filesOf(new AntlrReader(source).read(), includes);
  // A rule overrides an imported rule of the same name.
  const all = distinctBy(
    files.flatMap(({ rules }) => rules),
    ({ name }) => name.text,
  );
  const [tokens, rules] = [true, false].map((isToken) => all.filter(({ name }) => isTokenName(name.text) === isToken));
  if (rules.length === 0 && files[0].kind === 'lexer')
    fail(
      files[0].name.span,
      'This is a lexer grammar, with no parser rules',
      `Open the parser grammar whose tokenVocab is ${files[0].name.text}.`,
    );
  Object.assign(builder.syntax, { ignoreCase: files.some((file) => file.ignoresCase), skipWhitespace: false });
  reportCode(builder, files, rules);

  const definitions = rules.map((rule) => ({ name: rule.name, body: bodyOf(rule) }));
  const mentioned = distinctBy(
    definitions.flatMap(({ body }) => namesIn(body)),
    ({ text }) => text,
  );
  const vocabulary = vocabularyOf(
    builder,
    new AntlrLexer(builder, tokens, literalsIn(rules)),
    mentioned.filter(({ text }) => isTokenName(text)),
    tokens,
  );

  const usedByOthers = new Set(
    definitions.flatMap(({ name, body }) => namesIn(body).map(({ text }) => (text === name.text ? '' : text))),
  );
  const start = definitions.find(
    ({ name, body }) => !usedByOthers.has(name.text) && leavesOf(body).some(({ kind }) => kind === 'end'),
  );
  if (start) builder.syntax.start.push(start.name);
  else builder.startAtWidest(definitions);

  const bans = new Map<Expression, Bans>();
  const wildcards = new Map<string, Sequence[]>();
  for (const [index, definition] of definitions.entries()) {
    const { alternatives } = builder.addRule(definition, (leaf) => {
      const { span } = leaf;
      if (leaf.kind === 'predicate' && builder.standIns.truthOf(leaf.text) === undefined)
        builder.warn(
          span,
          `This predicate of ${definition.name.text} is not run, so more texts may be valid than in ANTLR`,
          `To decide it, set ${predicateOf(leaf.text).name} to true or false.`,
        );
      if (leaf.kind === 'set' || leaf.kind === 'except')
        return [choiceOf(anyTokenBut(vocabulary, leaf, wildcards), span)];
      if (leaf.kind !== 'literal' && !(leaf.kind === 'name' && isTokenName(leaf.text))) return builder.termsOf(leaf);
      const token = tokenOf(vocabulary, leaf);
      return [token ? { ...token, span } : choiceOf([], span)];
    });
    addBans(bans, rules[index], alternatives);
  }
  return Object.assign(builder.syntax, { bans, asWritten: definitions, objections: objectionsTo(files, all) });
}

/** Depth first, which is the order of their rules. */
function filesOf(main: AntlrFile, includes: Includes): AntlrFile[] {
  const files = new Map([[main.name.text, main]]);
  const visit = (file: AntlrFile) => {
    for (const { text, span } of file.includes)
      if (!files.has(text))
        visit(
          getOrAdd(files, text, () =>
            readIncluded({ text: text + EXTENSION, span }, includes, (source) => new AntlrReader(source).read()),
          ),
        );
  };
  visit(main);
  return [...files.values()];
}

function reportCode(builder: Builder, files: readonly AntlrFile[], rules: readonly AntlrRule[]): void {
  const actions = rules.flatMap(({ alternatives }) => alternatives.flatMap((each) => each.actions));
  builder.leaveOut([...files.flatMap(({ code }) => code), ...actions]);
  for (const { kind, baseClass, code } of files) {
    const own = code.find(({ text }) => /\b(?:nextToken|emit)\s*\(/i.test(text));
    const [what, place] = own
      ? ["The lexer's own nextToken", own]
      : [`The lexer's base class ${baseClass?.text}`, kind === 'lexer' && baseClass];
    if (!place) continue;
    builder.warn(
      place.span,
      `${what} is not run, so tokens that it adds, drops or changes are as the rules alone have them`,
      'Valid texts may be refused.',
    );
    builder.syntax.caveats.push({ text: `${what} is not run, and may change the tokens` });
  }
}

/** Tokens that the parser names and no rule gives come from code. Indentation is the usual case. */
function vocabularyOf(
  builder: Builder,
  lexer: AntlrLexer,
  used: readonly Located[],
  rules: readonly AntlrRule[],
): Vocabulary {
  const defined = new Set(rules.flatMap(({ name, isFragment }) => (isFragment ? [] : name.text)));
  let ruleless = used.filter(({ text }) => !defined.has(text) && !lexer.gives(text));
  const [newline, indent, dedent] = LAYOUT_NAMES.map((pattern, at) =>
    (at === 0 ? used : ruleless).find(({ text }) => pattern.test(text)),
  );
  const layout =
    newline &&
    indent &&
    dedent &&
    builder.standIns.choose(
      'indentation',
      ['on', 'off'],
      `Whether ${indent.text} and ${dedent.text} are made from indentation`,
    ) === 'on'
      ? [newline, indent, dedent]
      : [];
  if (layout.length > 0) {
    builder.syntax.layout = { newline: layout[0], indent: layout[1], dedent: layout[2], openers: [], blockWords: [] };
    builder.warn(
      layout[1].span,
      `${layout[1].text} and ${layout[2].text} come from code, so they are made from indentation, as in Python`,
      'If that is wrong, set indentation to off.',
    );
    lexer.trust(layout[0].text);
  }
  ruleless = ruleless.filter((name) => !layout.includes(name));
  const options = defined.size > 0 ? ['never', 'names'] : ['names', 'never'];
  const isSpelt =
    ruleless.length > 0 &&
    builder.standIns.choose('ruleless', options, 'How a token with no lexer rule is written') === 'names';
  if (isSpelt) lexer.spellByNames(ruleless);
  for (const { text, span } of ruleless)
    builder.warn(
      span,
      `${text} has no lexer rule, so ${isSpelt ? 'it is spelt by its name' : 'no text is read as it'}`,
      isSpelt ? 'Give it a lexer rule.' : 'Give it a lexer rule, or set ruleless to names.',
    );
  return lexer.vocabulary(ruleless, layout);
}

function tokenOf({ named, quoted }: Vocabulary, leaf: Leaf): Reference | undefined {
  return leaf.kind === 'literal' ? quoted.get(leaf.text) : leaf.kind === 'name' ? named.get(leaf.text) : undefined;
}

/** `.` and `~` in a parser rule. Those of one meaning share their alternatives, and so one nonterminal. */
function anyTokenBut(vocabulary: Vocabulary, leaf: Leaf, known: Map<string, Sequence[]>): Sequence[] {
  const excluded = leaf.kind === 'except' ? leavesOf(leaf.excluded).map((each) => tokenOf(vocabulary, each)) : [];
  return getOrAdd(known, JSON.stringify(excluded.map((each) => each?.text)), () =>
    [...vocabulary.named.values()].flatMap((token) => (excluded.includes(token) ? [] : sequenceOf([token], leaf.span))),
  );
}

/** In a rule that begins with itself, an earlier alternative binds tighter, and each groups to the left unless it says otherwise. */
function addBans(
  bans: Map<Expression, Bans>,
  { name, alternatives: written }: AntlrRule,
  alternatives: readonly Sequence[],
): void {
  const operandAt = (edge: 0 | -1) =>
    alternatives.flatMap((alternative, rank) => {
      const items = alternative.items.filter(({ kind }) => kind !== 'predicate');
      const operand = items.at(edge);
      return items.length > 1 && operand?.kind === 'name' && operand.text === name.text
        ? { alternative, rank, operand }
        : [];
    });
  const leading = operandAt(0);
  const trailing = operandAt(-1);
  const takesIn = (open: number, next: number) => next < open || (next === open && written[open].groupsRight);
  for (const { rank, operand } of leading)
    bans.set(operand, { right: trailing.flatMap((open) => (takesIn(open.rank, rank) ? open.alternative : [])) });
  for (const { rank, operand } of trailing)
    bans.set(operand, { left: leading.flatMap((next) => (takesIn(rank, next.rank) ? [] : next.alternative)) });
}
