// ANTLR 4: a combined grammar, or a parser grammar with its lexer, and what they import.
import { getOrAdd } from '../../base/collections.ts';
import { fail, StatementError } from '../native-statement.ts';
import type { GrammarSyntax, Includes, Located, Term } from '../syntax.ts';
import { AntlrReader, isTokenName, type AntlrFile, type AntlrRule } from './antlr-reader.ts';
import { Builder } from './builder.ts';
import { bare, leavesOf, mapLeaves, namesIn, nothing, placedAt, type Expression, type Leaf } from './expression.ts';

const EXTENSION = '.g4';
const END = 'EOF';

/** The names of the files that a grammar needs beside it. */
export function antlrIncludes(source: string): string[] {
  try {
    return new AntlrReader(source).read().includes.map(({ text }) => text + EXTENSION);
  } catch (error) {
    if (error instanceof StatementError) return [];
    throw error;
  }
}

export function readAntlr(source: string, includes: Includes): GrammarSyntax {
  const builder = new Builder('antlr');
  const main = new AntlrReader(source).read();
  const files = [main];
  for (const file of files)
    for (const name of file.includes)
      if (!files.some((known) => known.name.text === name.text)) files.push(included(name, includes));
  for (const loss of files.flatMap(({ losses }) => losses)) builder.warn(...loss);

  // A rule overrides an imported rule of the same name.
  const byName = new Map<string, AntlrRule>();
  const ignoresCase = files.some((file) => file.ignoresCase);
  for (const rule of files.flatMap(({ rules }) => rules)) getOrAdd(byName, rule.name.text, () => rule);
  const tokens = [...byName.values()].filter(({ name }) => isTokenName(name.text));
  const rules = [...byName.values()].filter(({ name }) => !isTokenName(name.text));
  if (rules.length === 0 && main.kind === 'lexer')
    fail(
      main.name.span,
      'This is a lexer grammar, with no parser rules',
      `Open the parser grammar whose tokenVocab is ${main.name.text}.`,
    );
  for (const { name, ignoresCase: own } of tokens)
    if (own === false && ignoresCase)
      builder.warn(
        name.span,
        `${name.text} ignores case, like the rest`,
        'More texts are valid here than in the original.',
      );

  Object.assign(builder.syntax, {
    ignoreCase: ignoresCase,
    skipWhitespace: false,
    isContextual: files.some(({ hasModes }) => hasModes),
  });
  addTokens(builder, tokens);
  const defined = new Set([END, ...tokens.flatMap(({ name, type }) => [name.text, type ?? ''])]);
  for (const name of [...files.flatMap(({ declared }) => declared), ...rules.flatMap(({ body }) => namesIn(body))]) {
    if (!isTokenName(name.text) || defined.has(name.text)) continue;
    builder.warn(name.span, `${name.text} has no lexer rule, so it is spelt by its name`, 'Give it a lexer rule.');
    builder.spellByName(name);
    defined.add(name.text);
  }

  const withEnd = rules.filter(({ body }) => namesIn(body).some(({ text }) => text === END));
  const usedByOthers = new Set(
    rules.flatMap(({ name, body }) => namesIn(body).map(({ text }) => (text === name.text ? '' : text))),
  );
  const start = withEnd.find(({ name }) => !usedByOthers.has(name.text));
  if (start) builder.syntax.start.push(start.name);
  else builder.startAtWidest(rules);
  const texts = rules.flatMap(({ body }) => leavesOf(body)).filter(({ kind }) => kind === 'text');
  for (const rule of rules) {
    builder.addRule(rule, (leaf) => {
      if (leaf.kind === 'set' || leaf.kind === 'except') return [anyTokenBut(builder, texts, leaf)];
      return leaf.kind === 'name' && leaf.text === END ? [] : builder.termsOf(leaf);
    });
  }
  return builder.syntax;
}

function included({ text, span }: Located, includes: Includes): AntlrFile {
  const fileName = text + EXTENSION;
  if (!Object.hasOwn(includes, fileName))
    fail(
      span,
      `${fileName} was not found`,
      'Keep it beside this grammar. In a browser, drop both files on the window.',
    );
  try {
    const file = new AntlrReader(includes[fileName]).read();
    const here = (name: Located) => ({ ...name, span });
    return {
      ...file,
      name: { text, span },
      includes: file.includes.map(here),
      declared: file.declared.map(here),
      rules: file.rules.map((rule) => ({ ...rule, name: here(rule.name), body: placedAt(rule.body, span) })),
      losses: file.losses.map(([{ from }, message, hint]) => [
        span,
        `${fileName}:${lineOf(includes[fileName], from)}: ${message}`,
        hint,
      ]),
    };
  } catch (error) {
    if (!(error instanceof StatementError)) throw error;
    const { from, message, hint = '' } = error.problem;
    return fail(span, `${fileName}:${lineOf(includes[fileName], from)}: ${message}`, hint);
  }
}

function lineOf(source: string, offset: number): number {
  return source.slice(0, offset).split('\n').length;
}

function addTokens(builder: Builder, tokens: readonly AntlrRule[]): void {
  for (const { name, body, ignoresCase } of tokens) {
    const leafOf = (leaf: Leaf): Expression => {
      if (leaf.kind === 'name' && leaf.text === END) return { kind: 'regex', text: '$', flags: '', span: leaf.span };
      return leaf.kind === 'text' ? { ...leaf, ignoresCase } : leaf;
    };
    builder.parts.set(name.text, mapLeaves(body, leafOf));
  }
  const types = new Map<string, { name: Located; items: Expression[] }>();
  for (const { name, isFragment, isHidden, type = name.text } of tokens) {
    const body = builder.parts.get(name.text) ?? nothing(name.span);
    if (isFragment) continue;
    if (isHidden) builder.syntax.skips.push(builder.patternOf(body, name));
    else getOrAdd(types, type, () => ({ name: { ...name, text: type }, items: [] })).items.push(body);
    // A parser rule may still refer to a hidden or retyped token, but can never match it.
    if (isHidden || type !== name.text) builder.impossible.add(name.text);
  }
  for (const type of types.keys()) builder.impossible.delete(type);
  for (const { name, items } of types.values()) {
    const distinct = new Map(items.map((item) => [JSON.stringify({ ...bare(item), span: 0 }), item]));
    builder.addToken({ name, body: { kind: 'choice', items: [...distinct.values()], span: name.span } });
  }
}

/** `.` and `~` in a parser rule. */
function anyTokenBut(builder: Builder, texts: readonly Leaf[], leaf: Leaf): Term {
  const { span } = leaf;
  const keyOf = (term: Term) => ('text' in term ? `${term.kind} ${term.text}` : '');
  const termsOf = (leaves: readonly Leaf[]) => leaves.flatMap((each) => builder.termsOf({ ...each, span }));
  const names = [...builder.literals.keys(), ...builder.syntax.tokens.map(({ name }) => name.text)];
  const all = new Map(
    termsOf([...texts, ...names.map((text): Leaf => ({ kind: 'name', text, span }))]).map((term) => [
      keyOf(term),
      term,
    ]),
  );
  if (leaf.kind === 'except') for (const term of termsOf(leavesOf(leaf.excluded))) all.delete(keyOf(term));
  return { kind: 'group', alternatives: Array.from(all.values(), (term) => ({ terms: [term], span })), span };
}
