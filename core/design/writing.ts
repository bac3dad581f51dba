// Writes a grammar in one of this tool's own notations.
import { getOrAdd } from '../base/collections.ts';
import { NearmissError } from '../base/errors.ts';
import { chomskyForm } from '../grammar/chomsky.ts';
import { exampleLine, nativeString } from '../grammar/example-lines.ts';
import type { Grammar, RuleSet, SymbolId } from '../grammar/grammar.ts';
import { rulesByLeft } from '../grammar/normalize.ts';
import type { Alternative, PatternSyntax, Reference, Rewriting, Term } from '../grammar/syntax.ts';
import { spellingsOf } from '../lexing/spellings.ts';
import { writtenRules } from './shortest.ts';

export const TARGETS = ['nmg', 'tidy', 'cnf'] as const;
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
  if (target === 'nmg') return { text: asNative(grammar), notes };
  if (grammar.signatures) notes.push('Of the signatures, only the arities carry over');
  const form = writtenRules(grammar);
  const plain =
    target === 'tidy'
      ? asPlain(grammar, form, false)
      : asPlain(grammar, chomskyForm(form), chomskyForm(form).acceptsEmpty);
  return { ...plain, notes: [...plain.notes, ...notes] };
}

/** Gives each name one that the notation can write, and that no other has. */
class Names<Key> {
  private readonly given = new Map<Key, string>();

  constructor(private readonly taken: Set<string>) {}

  of(key: Key, wanted: string): string {
    return getOrAdd(this.given, key, () => {
      let name = wanted;
      for (let count = 2; this.taken.has(name); count++) name = `${wanted}_${count}`;
      this.taken.add(name);
      return name;
    });
  }
}

/** Other tools allow a pattern that matches the empty text, and never take that match. */
function notEmpty(pattern: PatternSyntax, compiled: RegExp): PatternSyntax {
  compiled.lastIndex = 0;
  return compiled.test('') ? { ...pattern, text: `(?=[^])(?:${pattern.text})` } : pattern;
}

function asNative({ syntax, lexicon, root, terminalCount, nonterminals, rules: resolved }: Grammar): string {
  const names = new Names<string>(new Set(['ε']));
  const nameOf = (name: string) =>
    names.of(
      name,
      /^[[/]/.test(name)
        ? 'CHARS'
        : name
            .replace(/^<|>$/g, '')
            .replace(/[^\p{L}\p{M}\p{N}_]/gu, '_')
            .replace(/^(?![\p{L}_])/u, '_'),
    );
  const referenceOf = ({ kind, text }: Reference) => (kind === 'literal' ? nativeString(text) : nameOf(text));
  const patternOf = ({ text, flags }: PatternSyntax) =>
    `/${text.replace(/\\[^]|\[(?:[^\]\\]|\\[^])*\]|\//g, (part) => (part === '/' ? '\\/' : part))}/${flags}`;
  const rewritingOf = ({ changes, unless }: Rewriting) =>
    [
      ...changes.map(({ pattern, replacement }) => `${patternOf(pattern)} -> ${nativeString(replacement)}`),
      ...(unless ? [`unless ${patternOf(unless)}`] : []),
    ].join(' ');
  let needsNever = false;
  const choiceOf = (alternatives: readonly Alternative[]): string[] => {
    needsNever ||= alternatives.length === 0;
    const written = alternatives.map(
      ({ terms, weight }) =>
        (terms.map(termOf).join(' ') || 'ε') +
        (weight === undefined ? '' : ` [${weight.toFixed(6).replace(/\.?0+$/, '')}]`),
    );
    return written.length > 0 ? written : [names.of('', 'never')];
  };
  const termOf = (term: Term): string =>
    'text' in term
      ? referenceOf(term)
      : term.kind === 'group'
        ? `(${choiceOf(term.alternatives).join(' | ')})`
        : termOf(term.term) + term.kind;

  const byName = new Map<string, Alternative[]>();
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
  const starts = nonterminals[root - terminalCount].hidden
    ? resolved.filter(({ left }) => left === root).map(({ right }) => right[0])
    : [root];
  const ruleNames = [...byName.keys()];
  const { layout, brackets } = syntax;
  const sections = [
    [
      `@start ${starts.map((symbol) => nameOf(ruleNames[symbol - terminalCount])).join(' ')}`,
      ...(syntax.model ? [`@model ${syntax.model.text}`] : []),
      ...(syntax.signatures
        ? [`@table ${nativeString(syntax.signatures.file.text)} ${nameOf(syntax.signatures.rule.text)}`]
        : []),
      ...(syntax.ignoreCase ? ['@ignorecase'] : []),
      ...(syntax.skipWhitespace ? [] : ['@keepspaces']),
      ...(syntax.isContextual ? ['@contextual'] : []),
    ],
    rules,
    [
      ...syntax.fragments.map(({ name, pattern }) => `@fragment ${name.text} = ${patternOf(pattern)}`),
      ...syntax.tokens.map(
        ({ name, pattern }, index) =>
          `${nameOf(name.text)} = ${patternOf(notEmpty(pattern, lexicon.tokens[index].pattern))}`,
      ),
      ...syntax.skips.map((pattern, index) => `@skip ${patternOf(notEmpty(pattern, lexicon.skips[index]))}`),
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

function asPlain(grammar: Grammar, form: RuleSet, addsEmpty: boolean): Converted {
  const { terminals, terminalCount, nonterminals, lexicon } = grammar;
  const visible = (text: string) =>
    text.replace(
      /[\s\p{C}]/gu,
      (unit) => `U+${(unit.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`,
    );
  const spelt = terminals.map(({ name }) => visible(name));
  const names = new Names<SymbolId>(new Set([...spelt, 'START', 'ε']));
  const byLeft = rulesByLeft(form);
  const isRootUsed = form.rules.some(({ right }) => right.includes(form.root));
  const nameOf = (symbol: SymbolId): string => {
    if (symbol < terminalCount)
      return /^(\||ε|START|`.*|.*<.*>.*)$/.test(spelt[symbol]) ? `\`${spelt[symbol]}\`` : spelt[symbol];
    const own = nonterminals.at(symbol - terminalCount);
    if (symbol === form.root && own?.name === 'START' && !(addsEmpty && isRootUsed)) return 'START';
    return names.of(symbol, own ? own.name.replace(/[\s<>,|`]|->|→|::=/g, '_') : 'N');
  };
  // The author's names are given out before those of the groups within them.
  nonterminals.forEach(({ hidden }, index) => hidden || nameOf(terminalCount + index));
  const sidesOf = (left: SymbolId) => byLeft[left].map(({ right }) => right.map(nameOf).join(' ') || 'ε');
  const used = new Set(form.rules.flatMap(({ left, right }) => [left, ...right]));
  const lineOf = (name: string, sides: string[]) => `${name} -> ${sides.join(' | ') || name}`;
  const lines = [
    lineOf('START', [
      ...(form === writtenRules(grammar) && nameOf(form.root) !== 'START' ? [nameOf(form.root)] : sidesOf(form.root)),
      ...(addsEmpty ? ['ε'] : []),
    ]),
    ...[...new Set([form.root, ...used])]
      .filter(
        (symbol) =>
          symbol >= terminalCount &&
          nameOf(symbol) !== 'START' &&
          (symbol !== form.root || isRootUsed || form === writtenRules(grammar)),
      )
      .map((symbol) => lineOf(nameOf(symbol), sidesOf(symbol))),
  ];
  const isTextual =
    lexicon.tokens.length > 0 ||
    lexicon.layout !== undefined ||
    terminals.some(({ name }, terminal) => name !== spelt[terminal]);
  const examples = isTextual ? [] : grammar.examples.flatMap((example) => exampleLine('plain', example) ?? []);
  const patterned = terminals.filter(
    ({ name }, terminal) => used.has(terminal) && spellingsOf(grammar)[terminal] !== spelt[terminal] && name,
  );
  const notes = [
    ...(patterned.length > 0
      ? [
          `The plain notation has no patterns or layout, so these are spelt by their names: ${patterned.map(({ name }) => visible(name)).join(' ')}`,
        ]
      : []),
    ...(lexicon.skips.length > 0 || lexicon.ignoreCase || !lexicon.skipWhitespace
      ? ['The plain notation skips spaces and nothing else, and heeds case']
      : []),
    ...(examples.length < grammar.examples.length ? ['The examples are left out'] : []),
  ];
  return { text: `${[...lines, ...(examples.length > 0 ? ['---', ...examples] : [])].join('\n')}\n`, notes };
}
