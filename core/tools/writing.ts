// Writes a grammar in one of this tool's own notations.
import { getOrAdd } from '../base/collections.ts';
import { NearmissError } from '../base/errors.ts';
import { exampleLine, nativeString } from '../notations/example-lines.ts';
import { startsOf, type Grammar, type SymbolId } from '../grammar/grammar.ts';
import { rulesByLeft } from '../grammar/normalize.ts';
import { isForeign, type GrammarSyntax, type PatternSyntax, type Rewriting } from '../grammar/syntax.ts';
import {
  alternativesOf,
  isReference,
  sequenceOf,
  suffixOf,
  type Expression,
  type Reference,
  type Sequence,
} from '../grammar/expression.ts';
import { spellingsOf } from '../lexer/spellings.ts';
import { chomskySteps } from './transforms/chomsky.ts';
import { draftOf, nonterminalsOf, type Draft } from './transforms/draft.ts';
import { asTextbook, exampleLines, isLiteral, Names, visible } from './draft-writing.ts';
import { nativeSyntaxOf } from './native-syntax.ts';

export const TARGETS = ['nmg', 'tidy', 'cnf', 'textbook'] as const;
export type Target = (typeof TARGETS)[number];

export interface Converted {
  text: string;
  /** What the notation cannot say. */
  notes: string[];
}

const LINE_WIDTH = 100;

export function convert(grammar: Grammar, target: Target): Converted {
  if (!TARGETS.includes(target))
    throw new NearmissError(`There is no notation ${target}. Use one of: ${TARGETS.join(', ')}`);
  const notes = grammar.syntax.settings.map(({ name, value }) => `The setting ${name} is fixed at ${value}`);
  if (target === 'nmg') {
    const { syntax, notes: losses } = nativeSyntaxOf(grammar);
    const starts = startsOf(grammar).map((symbol) => grammar.nonterminals[symbol - grammar.terminalCount].name);
    return { text: asNative(syntax, starts), notes: [...losses, ...notes] };
  }
  if (grammar.checker) notes.push('Of the signatures, only the arities carry over');
  const draft = target === 'cnf' ? (chomskySteps(grammar).at(-1)?.draft as Draft) : draftOf(grammar);
  const lines = target === 'textbook' ? asTextbook(draft) : asPlain(draft, target === 'cnf');
  const examples = exampleLines(grammar);
  const losses = lossesOf(grammar, draft, target === 'textbook' ? 'textbook' : 'plain');
  if (Math.max(examples.length - 1, 0) < grammar.examples.length) losses.push('The examples are left out');
  return { text: `${[...lines, ...examples].join('\n')}\n`, notes: [...losses, ...notes] };
}

/** A grammar that is made from another. It is written as in a textbook, unless that would lose its lexer. */
export interface Derived extends Converted {
  notation: 'textbook' | 'native';
}

export function written(grammar: Grammar, draft: Draft): Derived {
  if (isLiteral(grammar) || grammar.checker)
    return {
      notation: 'textbook',
      text: `${asTextbook(draft).join('\n')}\n`,
      notes: lossesOf(grammar, draft, 'textbook'),
    };
  const span = { from: 0, to: 0 };
  const { syntax: native, notes } = nativeSyntaxOf(grammar);
  const named = new Set(native.tokens.map(({ name }) => name.text));
  const termOf = (symbol: SymbolId): Reference => {
    const text =
      symbol < draft.terminalCount && !named.has(draft.names[symbol]) ? grammar.terminals[symbol].text : undefined;
    return { kind: text === undefined ? 'name' : 'literal', text: text ?? draft.names[symbol], span };
  };
  const rules = nonterminalsOf(draft).map((left) => ({
    name: termOf(left),
    alternatives: rulesByLeft(draft)[left].map(({ right }) => sequenceOf(right.map(termOf), span)),
  }));
  // A directive may name only what some rule has.
  const used = new Set(draft.rules.flatMap(({ right }) => right.map((symbol) => termOf(symbol).text)));
  const tokens = new Set(grammar.terminals.flatMap(({ kind, name }) => (kind === 'literal' ? [] : name)));
  const isKept = ({ kind, text }: Reference) => (kind === 'literal' ? used : tokens).has(text);
  const { mends, costs, tight, brackets, layout } = native;
  const syntax: GrammarSyntax = {
    ...native,
    rules,
    examples: [],
    mends: mends.filter(({ terminal }) => isKept(terminal)),
    costs: costs.filter(({ terminal }) => isKept(terminal)),
    tight: tight.filter(({ terminal }) => isKept(terminal)),
    brackets: brackets.filter((pair) => pair.every(isKept)),
    layout: layout && {
      ...layout,
      openers: layout.openers.filter(isKept),
      blockWords: layout.blockWords.filter(isKept),
    },
  };
  return { notation: 'native', text: asNative(syntax, [draft.names[draft.root]]), notes };
}

/** Other tools allow a pattern that matches the empty text, and never take that match. */
function notEmpty(pattern: PatternSyntax, { notation }: GrammarSyntax): PatternSyntax {
  return isForeign(notation) && new RegExp(pattern.text, pattern.flags.replace('l', '')).test('')
    ? { ...pattern, text: `(?=[^])(?:${pattern.text})` }
    : pattern;
}

function asNative(syntax: GrammarSyntax, starts: readonly string[]): string {
  const names = new Names<string>(new Set(['ε']));
  const nameOf = (name: string) =>
    names.of(
      name,
      /^[[/]/.test(name)
        ? 'CHARS'
        : name
            .replace(/^[<⟨]|[>⟩]$/g, '')
            .replace(/[^\p{L}\p{M}\p{N}_]/gu, '_')
            .replace(/^(?![\p{L}_])/u, '_'),
    );
  const referenceOf = ({ kind, text }: Reference) => (kind === 'literal' ? nativeString(text) : nameOf(text));
  const patternOf = ({ text, flags }: PatternSyntax) =>
    `/${text.replace(/\\[^]|\[(?:[^\]\\]|\\[^])*\]|\//g, (part) => (part === '/' ? '\\/' : part))}/${flags}`;
  const rewritingOf = ({ changes, unless, beyond }: Rewriting) =>
    [
      ...changes.map(({ pattern, replacement }) => `${patternOf(pattern)} -> ${nativeString(replacement)}`),
      ...(unless ? [`unless ${patternOf(unless)}`] : []),
      ...(beyond ? [`beyond ${patternOf(beyond)}`] : []),
    ].join(' ');
  let needsNever = false;
  const choiceOf = (alternatives: readonly Sequence[]): string[] => {
    needsNever ||= alternatives.length === 0;
    const written = alternatives.map(
      ({ items, weight }) =>
        (items.map(termOf).join(' ') || 'ε') +
        (weight === undefined ? '' : ` [${weight.toFixed(6).replace(/\.?0+$/, '')}]`),
    );
    return written.length > 0 ? written : [names.of('', 'never')];
  };
  const termOf = (term: Expression): string =>
    isReference(term)
      ? referenceOf(term)
      : term.kind === 'repeat'
        ? termOf(term.item) + suffixOf(term)
        : `(${choiceOf(alternativesOf(term)).join(' | ')})`;

  const byName = new Map<string, Sequence[]>();
  for (const { name, alternatives } of syntax.rules) getOrAdd(byName, name.text, () => []).push(...alternatives);
  // The author's names are given out first, so that they keep them.
  for (const name of [...byName.keys(), ...syntax.tokens.map((token) => token.name.text)])
    if (/^\w+$/.test(name)) nameOf(name);
  const rules = Array.from(byName, ([name, alternatives]) => {
    const written = choiceOf(alternatives);
    const line = `${nameOf(name)} = ${written.join(' | ')}`;
    return line.length <= LINE_WIDTH || written.length === 1
      ? line
      : `${nameOf(name)} =${written.map((each) => `\n  | ${each}`).join('')}`;
  });
  if (needsNever) rules.push(`${names.of('', 'never')} = ${names.of('', 'never')}`);
  const { layout, brackets } = syntax;
  const sections = [
    [
      `@start ${starts.map(nameOf).join(' ')}`,
      ...(syntax.model ? [`@model ${syntax.model.text}`] : []),
      ...(syntax.table ? [`@table ${nativeString(syntax.table.file.text)} ${nameOf(syntax.table.rule.text)}`] : []),
      ...(syntax.ignoreCase ? ['@ignorecase'] : []),
      ...(syntax.skipWhitespace ? [] : ['@keepspaces']),
      ...(syntax.isContextual ? ['@contextual'] : []),
    ],
    rules,
    [
      ...syntax.fragments.map(({ name, pattern }) => `@fragment ${name.text} = ${patternOf(pattern)}`),
      ...syntax.tokens.map(({ name, pattern }) => `${nameOf(name.text)} = ${patternOf(notEmpty(pattern, syntax))}`),
      ...syntax.skips.map((pattern) => `@skip ${patternOf(notEmpty(pattern, syntax))}`),
      ...syntax.samples.map(({ name, sample }) => `@sample ${nameOf(name.text)} ${nativeString(sample.text)}`),
      ...syntax.mends.map((mend) => `@mend ${referenceOf(mend.terminal)} ${rewritingOf({ changes: [mend] })}`),
      ...syntax.rewrites.map(
        (rewrite) =>
          `@rewrite ${rewrite.cost} ${rewrite.reason === undefined ? '' : `${nativeString(rewrite.reason)} `}${rewritingOf(rewrite)}`,
      ),
      ...syntax.gestures.map((gesture) => `@gesture ${nativeString(gesture.summary)} ${rewritingOf(gesture)}`),
      ...(layout
        ? [
            `@layout ${[layout.newline, layout.indent, layout.dedent].map(({ text }) => nameOf(text)).join(' ')}${layout.openers.length > 0 ? ` after ${layout.openers.map(referenceOf).join(' ')}` : ''}${layout.blockWords.length > 0 ? ` for ${layout.blockWords.map(referenceOf).join(' ')}` : ''}`,
          ]
        : []),
      ...(brackets.length > 0 ? [`@brackets ${brackets.flat().map(referenceOf).join(' ')}`] : []),
      ...syntax.tight.map(({ terminal, side }) => `@tight ${side} ${referenceOf(terminal)}`),
      ...(syntax.radius === undefined ? [] : [`@radius ${syntax.radius}`]),
      ...(syntax.evidence === undefined ? [] : [`@evidence ${syntax.evidence}`]),
      ...Object.entries(syntax.discounts).map(([name, amount]) => `@discount ${amount} ${name}`),
      ...syntax.costs.map(
        ({ terminal, cost, only }) => `@cost ${cost} ${only ? `${only} ` : ''}${referenceOf(terminal)}`,
      ),
    ],
    syntax.examples.map((example) =>
      example.expectation === 'none' ? `# ${example.text}` : exampleLine('native', example),
    ),
  ];
  return `${sections
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

/** With `isRenamed`, the start itself is called START, since a normal form has no room for a unit rule. */
function asPlain(draft: Draft, isRenamed: boolean): string[] {
  const { terminalCount, root } = draft;
  const spelt = draft.names.slice(0, terminalCount).map(visible);
  const names = new Names<SymbolId>(new Set([...spelt, 'START', 'ε']));
  const nameOf = (symbol: SymbolId): string => {
    if (symbol < terminalCount)
      return /^(\||ε|START|`.*|.*<.*>.*)$/.test(spelt[symbol]) ? `\`${spelt[symbol]}\`` : spelt[symbol];
    if (symbol === root && (isRenamed || draft.names[root] === 'START')) return 'START';
    return names.of(symbol, draft.names[symbol].replace(/[\s<>,|`]|->|→|::=/g, '_'));
  };
  const sidesOf = (left: SymbolId) => rulesByLeft(draft)[left].map(({ right }) => right.map(nameOf).join(' ') || 'ε');
  const lines = nonterminalsOf(draft).map((left) => `${nameOf(left)} -> ${sidesOf(left).join(' | ') || nameOf(left)}`);
  return nameOf(root) === 'START' ? lines : [`START -> ${nameOf(root)}`, ...lines];
}

/** What a notation of literals alone cannot say. */
function lossesOf(grammar: Grammar, { rules }: Draft, notation: 'plain' | 'textbook'): string[] {
  const { terminals, lexicon } = grammar;
  const used = new Set(rules.flatMap(({ right }) => right));
  const patterned = terminals.flatMap(({ name }, terminal) =>
    used.has(terminal) && spellingsOf(grammar)[terminal] !== visible(name) && name ? visible(name) : [],
  );
  return [
    ...(patterned.length > 0
      ? [
          `The ${notation} notation has no patterns or layout, so these are spelt by their names: ${patterned.join(' ')}`,
        ]
      : []),
    ...(lexicon.skips.length > 0 || lexicon.ignoreCase || !lexicon.skipWhitespace
      ? [`The ${notation} notation skips spaces and nothing else, and heeds case`]
      : []),
  ];
}
